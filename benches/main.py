"""Runs the benchmarks that the command line names. Each checks its answers as well as measuring."""

import os
import sys

import area
import baseline
import batch
import devices
import formats
import functions
import hardware
import jobs
import load
import methods
import needs
import proofs
import recurrence
import resources
import stopping
import targets

BENCHMARKS = {
    "batch": batch.batches,
    "summary": batch.summary,
    "rom": batch.deep_rom,
    "accuracy": proofs.accuracy,
    "formats": formats.proofs,
    "search": proofs.searches,
    "target": targets.times,
    "random-needs": needs.times,
    "sweep": jobs.scaling,
    "selection": jobs.selection,
    "turns": jobs.small_behind_long,
    "estimates": jobs.estimates,
    "load": load.downloads_beside_a_sweep,
    "stopping": stopping.after_a_client_leaves,
    "polls": stopping.beside_polls,
    "baseline": baseline.beside_a_baseline,
    "area": area.estimate,
    "weights": area.weights,
    "devices": devices.beside_presets,
    "resources": resources.estimate,
    "resource-weights": resources.weights,
    "smallest": targets.sizes,
    "methods": methods.side_by_side,
    "logic": targets.clocks,
    "every-input": targets.every_input,
    "function-sizes": functions.sizes,
    "function-times": functions.times,
    "function-inputs": functions.every_input,
    "recurrence-sizes": recurrence.sizes,
    "recurrence-clocks": recurrence.clocks,
    "recurrence-times": recurrence.times,
    "recurrence-resources": resources.estimate_of_recurrences,
    "needs": hardware.needs,
    "clocks": hardware.clocks,
    "shared": hardware.shared,
    "cells": hardware.cells,
}

if __name__ == "__main__":
    names = sys.argv[1:] or list(BENCHMARKS)
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"unknown: {', '.join(unknown)}; the benchmarks are {', '.join(BENCHMARKS)}")
    for name in names:
        print(f"== {name} ({os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f})", flush=True)
        BENCHMARKS[name]()
