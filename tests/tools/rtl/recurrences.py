"""Seeded digit recurrences: every function and pairing of formats, serial and unrolled, with options."""

import random
from dataclasses import replace
from urllib.parse import urlencode

from designs import COUNT, SEED, STYLES, is_possible, random_format, random_range, with_options
from units import Unit

FUNCTIONS = ["rsqrt", "sqrt", "reciprocal"]
SHARED = [number for number, (timing, _) in enumerate(STYLES) if timing == "shared"]


def design_of(number, rng):
    """Half are correctly rounded. Ranges and loose targets come up with each function and pairing."""
    source, target = "eus"[number // 3 % 3], "eus"[number // 9 % 3]
    while True:
        design = {"function": FUNCTIONS[number % 3], "method": "recurrence"}
        design |= {"format": random_format(rng, source), "output_format": random_format(rng, target)}
        if source == "e":
            design["subnormals"] = rng.choice(["keep", "keep", "flush"])
        if rng.random() < 0.5:
            design["steps"] = rng.choice([1, rng.randint(1, 12), rng.randint(1, 12), rng.randint(1, 65)])
            design["rounding"] = rng.choice(["truncate", "nearest"])
        if rng.random() < 0.25:
            design["input_range"] = random_range(rng, design["format"])
        if is_possible(unit := Unit(urlencode(design))):
            return unit


def recurrence(number):
    """Every other one is serial."""
    rng = random.Random(f"{SEED} recurrence {number}")
    unit, more = design_of(number, rng), {}
    style = rng.choice(SHARED) if number % 2 else rng.randrange(len(STYLES))
    unit = replace(with_options(style + len(STYLES) * number, unit), rom="inline")
    if unit.pipeline == "shared":
        more["normalizer"] = rng.choice(["barrel", "serial"])
    if unit.pipeline in ("full", "shared") and "latency" not in unit.options:
        more["steps_per_clock"] = rng.choice([1, 1, 2, 3, 7])
    if "steps" not in unit.design and rng.random() < 0.5:
        more["inexact"] = "true"
    return unit.built(unit.pipeline, f"{unit.options}&{urlencode(more)}".rstrip("&"))


RECURRENCES = [recurrence(number) for number in range(COUNT * 54 // 48)]
RECURRENCES += [
    # The widest remainder, the most steps, and the longest serial normaliser.
    Unit("method=recurrence&format=u0.64&output_format=u32.32", "shared"),
    Unit("method=recurrence&format=u64.0&output_format=u0.64&function=reciprocal"),
    Unit("method=recurrence&format=u64.0&output_format=f64", "shared", options="normalizer=serial"),
    # More steps in a clock than there are.
    Unit("method=recurrence&format=bf16&function=sqrt", "shared", options="steps_per_clock=65&inexact=true"),
    # Only a squarer can tell whether this one underflows.
    Unit(
        "method=recurrence&function=sqrt&format=bf16&output_format=e3m6&steps=5",
        "shared",
        options="flags=true",
    ),
]
