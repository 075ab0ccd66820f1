"""Fits the weights of `cost.area` to Yosys, and tries the estimate on designs that it was not fitted to."""

import subprocess
from itertools import islice

import numpy as np

from luts import KINDS, OTHER_KINDS, designs, others, synthesised
from service import Service, serve

# The seed of each set of designs, and its size.
FITTED = (1, 180)
HELD_OUT = (2, 120)
# The designs of the other kinds, which are all held out.
OTHERS = 80
TOLERANCE = 0.2
# So that a table of a few LUTs does not outweigh the rest.
LEAST_WEIGHTED = 30
# How far a count moves with the order of the same signals.
NOISE = 0.03


def counts(queries: list[str]) -> list[dict[str, int]]:
    command = "cargo run --quiet --release --locked --package rsqrt-hdl --example area_counts"
    lines = subprocess.check_output(command.split(), input="\n".join(queries), text=True).splitlines()
    return [{name: int(count) for name, count in (it.split("=") for it in line.split())} for line in lines]


def fit(service: Service) -> None:
    """For the least sum of relative errors, so that the few designs that synthesis collapses count little."""
    queries = [query for _, query in islice(designs(service, FITTED[0]), FITTED[1])]
    rows, luts = counts(queries), np.array(synthesised(service, queries), dtype=float)
    whole = np.array([row.pop("whole_luts") for row in rows])
    scale = np.maximum(luts, LEAST_WEIGHTED)
    matrix = np.array([list(row.values()) for row in rows]) / scale[:, None]
    wanted, errors = (luts - whole) / scale, np.ones(len(luts))
    for _ in range(50):
        emphasis = np.maximum(np.abs(errors), NOISE) ** -0.5
        weights = np.linalg.lstsq(matrix * emphasis[:, None], wanted * emphasis)[0]
        errors = matrix @ weights - wanted
    print(f"WEIGHTS, for {', '.join(rows[0])}:\n[{', '.join(f'{weight:.2f}' for weight in weights)}]")


def held_out(service: Service) -> None:
    """With the weights that the binary has."""
    drawn = [*islice(designs(service, HELD_OUT[0]), HELD_OUT[1]), *islice(others(service, 3), OTHERS)]
    kinds, queries = zip(*drawn, strict=True)
    luts = np.array(synthesised(service, list(queries)))
    areas = np.array([service.json(f"/v1/design?{query}")["cost"]["area"] for query in queries])
    errors = np.abs(areas - luts) / np.maximum(luts, 1)
    for name in [*KINDS, *OTHER_KINDS, "all"]:
        own = np.array([name in (kind, "all") for kind in kinds])
        sizes, misses = luts[own], errors[own]
        print(
            f"{name:14} {sizes.min():5} to {sizes.max():5} LUT4s: {(misses <= TOLERANCE).sum():3} of "
            f"{len(misses):3} within {TOLERANCE:.0%}; median {np.median(misses):.1%}, "
            f"worst {misses.max():.0%}"
        )
    assert (errors <= TOLERANCE).mean() >= 0.9


def weights() -> None:
    with serve() as service:
        fit(service)


def estimate() -> None:
    with serve() as service:
        held_out(service)
