"""Designs beyond the presets: seeded random ones, and those at the limits of the parameters.

RTL_SEED and RTL_DESIGNS in the environment give another spread, or a wider one.
"""

import os
import random
from urllib.parse import urlencode

from units import FORMATS, Unit

SEED = int(os.environ.get("RTL_SEED", "1"))
COUNT = int(os.environ.get("RTL_DESIGNS", "48"))


def random_unit(number):
    """Formats, kinds of table and roundings go in turn, so 48 designs have every mix of them."""
    rng = random.Random(f"{SEED} {number}")

    def between(low, high):
        """Half of all values are at an end of their range."""
        return rng.choice([low, high, rng.randint(low, high), rng.randint(low, high)])

    form = list(FORMATS)[number % 4]
    kind = ["hold", "linear", "quadratic", "auxiliary"][number // 4 % 4]
    most = FORMATS[form][1] - (kind == "auxiliary")
    least_offset = {"linear": 1, "quadratic": 2}.get(kind, 0)
    index = rng.randint(1, min(8, most - least_offset))
    offset = between(least_offset, most - index)
    word = rng.choice([between(2, 60), min(60, FORMATS[form][1] + rng.randint(-3, 4))])
    design = {
        "format": form,
        "table": "auxiliary" if kind == "auxiliary" else "main",
        "interpolation": rng.choice(["hold", "linear"]) if kind == "auxiliary" else kind,
        "rounding": ["truncate", "nearest", "correct"][number % 3],
        "address_bits": index + offset,
        "interpolation_factor": 1 << offset,
        "word_bits": word,
        "integer_bit": rng.choice(["false", "true"]),
        "sampling": rng.choice(["midpoint", "tuned"] + ["left"] * (kind != "auxiliary")),
        "word_rounding": rng.choice(["truncate", "nearest"]),
        "trim_bits": between(0, min(8, word - 1)),
        "odd_exponent": rng.choice(["scale", "table", "table_first"]),
        "seed_bits": between(word, 60),
        "iterations": rng.choice([0, 0, 1, 1, 2, 3]),
        "guard_bits": between(0, 8),
    }
    if kind == "quadratic":
        slope = between(1, 59 - index)
        design["slope_bits"] = slope
        design["curve_bits"] = between(1, min(59 - 2 * index, 127 - word - slope))
        design["curve_operand_bits"] = between(1, offset)
    return Unit(urlencode(design), rng.choice(["full", "none"]), rng.choice(["inline", "file"]))


RANDOM = [random_unit(number) for number in range(COUNT)]

EXTREME = [
    # The least of everything.
    Unit("format=bf16&address_bits=1&word_bits=2&trim_bits=1&iterations=0&guard_bits=0"),
    # Two words, so each bank has one.
    Unit(
        "format=f16&address_bits=2&interpolation_factor=2&word_bits=2&iterations=8&guard_bits=0", rom="file"
    ),
    # Every fraction bit is an address bit.
    Unit(
        "format=f16&address_bits=10&word_bits=60&integer_bit=true&trim_bits=8&iterations=0&rounding=correct"
    ),
    # The widest products.
    Unit(
        "format=f64&table=auxiliary&address_bits=51&interpolation_factor=1125899906842624&word_bits=60"
        "&integer_bit=true&iterations=2&guard_bits=8&rounding=correct"
    ),
    # A word of 128 bits.
    Unit(
        "format=f64&address_bits=52&interpolation_factor=281474976710656&interpolation=quadratic"
        "&word_bits=60&slope_bits=40&curve_bits=28&iterations=0&odd_exponent=table"
    ),
    # Too deep to be written as a case statement.
    Unit("address_bits=14&word_bits=17&iterations=0"),
    Unit("address_bits=16&interpolation_factor=4&word_bits=9&iterations=0&odd_exponent=table", "none"),
    # The longest name.
    Unit("format=bf16&address_bits=4&word_bits=6&iterations=1", name="Unit_" + "x" * 59),
]
