"""Designs beyond the presets: seeded random ones, and those at the limits of the parameters.

RTL_SEED and RTL_DESIGNS in the environment give another spread, or a wider one.
"""

import os
import random
import re
from dataclasses import replace
from urllib.error import HTTPError
from urllib.parse import parse_qs, urlencode

from units import FORMATS, SERVICE, UNIT_NAMES, Unit

from families import FAMILIES

SEED = int(os.environ.get("RTL_SEED", "1"))
COUNT = int(os.environ.get("RTL_DESIGNS", "48"))


def random_unit(number):
    """Formats, kinds of table and roundings go in turn, so 48 designs have every mix of them."""
    form = list(FORMATS)[number % 4]
    return around_a_core(random.Random(f"{SEED} {number}"), number, {"format": form}, FORMATS[form][1])


def around_a_core(rng, number, formats, p):
    def between(low, high):
        """Half of all values are at an end of their range."""
        return rng.choice([low, high, rng.randint(low, high), rng.randint(low, high)])

    kind = ["hold", "linear", "quadratic", "auxiliary"][number // 4 % 4]
    most = p - (kind == "auxiliary")
    least_offset = {"linear": 1, "quadratic": 2}.get(kind, 0)
    index = rng.randint(1, min(8, most - least_offset))
    offset = between(least_offset, most - index)
    word = rng.choice([between(2, 60), max(2, min(60, p + rng.randint(-3, 4)))])
    design = formats | {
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


def random_format(rng, kind):
    """A float (e), or unsigned (u) or signed (s) fixed point."""
    if kind == "e":
        return f"e{rng.randint(2, 11)}m{rng.choice([2, 52, rng.randint(2, 12), rng.randint(2, 52)])}"
    bits = rng.choice([2, 64, rng.randint(2, 20), rng.randint(2, 20), rng.randint(2, 64)])
    point = rng.choice([rng.randint(-64, bits + 64), *(rng.randint(-2, bits + 2) for _ in range(4))])
    return f"{kind}{bits - point}.{point}"


def paired_unit(number):
    """The nine pairings of kinds go in turn, each with each rounding, and then four direct tables."""
    rng, turn = random.Random(f"{SEED} paired {number}"), number % 31
    source, target = (
        ("eus"[turn // 9], "eus"[turn // 3 % 3]) if turn < 27 else ("us"[turn % 2], "us"[turn // 2 % 2])
    )
    while True:
        formats = {"format": random_format(rng, source), "output_format": random_format(rng, target)}
        if source == "e":
            formats["subnormals"] = rng.choice(["keep", "flush"])
        if target != "e":
            formats["on_zero"] = rng.choice(["max", "zero"])
        if turn < 27:
            # A proof of a core of 21 to 26 bits can take seconds.
            p = rng.choice([3, 52, rng.randint(3, 20), rng.randint(3, 20), rng.randint(27, 52)])
            unit = around_a_core(rng, turn, formats | {"core_bits": p}, p)
        else:
            table = {"normalize": "false", "address_bits": rng.randint(1, 9), "trim_bits": rng.randint(0, 4)}
            unit = Unit(
                urlencode(formats | table), rng.choice(["full", "none"]), rng.choice(["inline", "file"])
            )
        if is_possible(unit):
            return unit


def is_possible(unit):
    try:
        unit.report()
    except HTTPError as error:
        # Such as a float output whose exponent is too short.
        if b"impossible_design" not in error.read():
            raise
        return False
    return True


def random_range(rng, form):
    """Some octaves of a format, or a part of one."""
    first, second = map(int, re.findall(r"-?\d+", form))
    bias = 2 ** (first - 1) - 1
    least, most = (1 - bias - second, bias) if form[0] == "e" else (-second, first - 1 - (form[0] == "s"))
    low = rng.randint(least, most)
    high = rng.choice([low, min(low + 1, most), rng.randint(low, most)])
    return f"[0x1p{low},0x1.{rng.choice(['1', '8', 'f'])}p{high}]"


def polynomial_unit(number, function="rsqrt", targets="eu"):
    """Pairings and products go in turn. Many of the widths are too narrow, so that sums wrap around."""
    rng = random.Random(f"{SEED} polynomial {function} {number}")
    source, target = "eus"[number % 3], targets[number // 3 % len(targets)]
    while True:
        index, degree = rng.randint(1, 5), rng.choice([0, 1, 2, 2, 3, 3, 4, 7])
        # A fit for a core of 17 to 26 bits can take seconds.
        p = rng.choice([rng.randint(6, 16), rng.randint(6, 16), rng.randint(27, 52)])
        design = {
            "function": function,
            "format": random_format(rng, source),
            "output_format": random_format(rng, target),
            "core_bits": p,
            "address_bits": index,
            "degree": degree,
            "products": ["truncated", "truncated", "whole"][number // 6 % 3],
            "rounding": rng.choice(["truncate", "nearest", "correct"]),
            "trim_bits": rng.choice([0, 0, 2]),
        }
        if source == "e":
            design["subnormals"] = rng.choice(["keep", "flush"])
        if rng.random() < 0.7:
            least = [term * index + 3 + (function == "sqrt") * min(term, 4) for term in range(degree + 1)]
            sums = [max(it, min(p + rng.randint(-3, 5), 56)) for it in least]
            lists = {
                "sum_bits": sums,
                "coefficient_bits": [max(a, b - rng.randint(0, 4)) for a, b in zip(least, sums, strict=True)],
                "offset_bits": [rng.randint(1, p - index) for _ in range(degree)],
            }
            design |= {name: "-".join(map(str, widths)) for name, widths in lists.items() if widths}
        if number % 4 == 3:
            design["input_range"] = random_range(rng, design["format"])
        unit = Unit(urlencode(design), rng.choice(["full", "none"]), rng.choice(["inline", "file"]))
        if is_possible(unit):
            return unit


def direct_unit(number, function):
    """The nine pairings of kinds go in turn. With a float, each input has a word, so inputs are narrow."""
    rng = random.Random(f"{SEED} direct {function} {number}")
    source, target = "eus"[number % 3], "eus"[number // 3 % 3]
    while True:
        design = {"function": function, "method": "direct", "output_format": random_format(rng, target)}
        if source == "e":
            design |= {
                "format": f"e{rng.randint(2, 5)}m{rng.randint(2, 5)}",
                "subnormals": rng.choice(["keep", "flush"]),
            }
        elif target == "e":
            design["format"] = f"{source}{rng.randint(-2, 6)}.{rng.randint(4, 5)}"
        else:
            design |= {"format": random_format(rng, source), "address_bits": rng.randint(1, 9)}
        design["trim_bits"] = rng.choice([0, 0, 2])
        unit = Unit(urlencode(design), rng.choice(["full", "none"]), rng.choice(["inline", "file"]))
        if is_possible(unit):
            return unit


def found(need):
    """The unit that the search finds."""
    return Unit(SERVICE.json(f"/v1/design?{need}")["query"])


def ranged_unit(number):
    """A unit of Newton's method or a direct table, with an input_range."""
    rng, unit = random.Random(f"{SEED} ranged {number}"), paired_unit(number * 7)
    form = parse_qs(unit.design)["format"][0]
    while True:
        ranged = replace(unit, design=f"{unit.design}&{urlencode({'input_range': random_range(rng, form)})}")
        if is_possible(ranged):
            return ranged


RANDOM = [random_unit(number) for number in range(COUNT)]
PAIRED = [paired_unit(number) for number in range(COUNT * 31 // 48)]
ACCURATE = "address_bits=8&word_bits=10&iterations=2"
USUAL = [
    Unit("format=u16.16&address_bits=10&word_bits=12&iterations=2"),
    Unit(f"format=s8.8&output_format=u4.12&{ACCURATE}&rounding=correct"),
    Unit(f"format=f32&output_format=s8.8&{ACCURATE}&rounding=correct"),
    Unit(f"format=u24.0&output_format=f16&{ACCURATE}&rounding=correct"),
    Unit(f"format=e7m16&subnormals=flush&{ACCURATE}"),
    Unit(f"format=e5m10&output_format=e8m10&core_bits=10&{ACCURATE}"),
    # A tie: the true value for 4 is half an ULP.
    Unit(f"format=u6.2&output_format=u3.0&core_bits=8&{ACCURATE}&rounding=correct"),
]
PAIRED += [
    *USUAL,
    found("format=u16.16&target=faithful"),
    found("format=f32&target=12bits"),
    Unit("format=u12.0&output_format=u1.15&normalize=false"),
    Unit("format=e4m3&output_format=f32&method=direct&trim_bits=2"),
    Unit("format=e3m4&output_format=bf16&subnormals=flush&method=direct", "none"),
    Unit("format=e4m4&output_format=u4.8&on_zero=zero&method=direct"),
    Unit("format=s4.4&output_format=f16&method=direct", rom="file"),
    # A signal has this name too.
    Unit(f"format=u8.8&{ACCURATE}", name="Drop"),
]

POLYNOMIALS = [polynomial_unit(number) for number in range(COUNT * 18 // 48)]
RANGED = [ranged_unit(number) for number in range(COUNT * 6 // 48)]
# A faithful f32 that takes no DSP block.
TRUNCATED_F32 = Unit(
    "address_bits=4&rounding=truncate&degree=4&products=truncated"
    "&sum_bits=28-27-26-25-19&coefficient_bits=28-25-23-21-19&offset_bits=19-18-14-8"
)
PAIRED += [*POLYNOMIALS, *RANGED, TRUNCATED_F32]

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

# Every way to place the registers, with every interface that it can have. A number is the most of a latency.
INTERFACES = ["valid", "enable", "ready", "axis"]
STYLES = [
    *((timing, interface) for timing in ("full", "fast", 3, 40) for interface in INTERFACES),
    *(("shared", interface) for interface in ("ready", "axis") * 3),
    ("none", "ready"),
]


def with_options(number, unit):
    rng, (timing, interface) = random.Random(f"{SEED} options {number}"), STYLES[number % len(STYLES)]
    options = {
        "interface": interface,
        "tag_bits": rng.choice([0, 1, rng.randint(2, 70)]),
        "flags": rng.choice(["false", "true", "true"]),
        "dsp": rng.choice(["18x18", "27x27", "16x16", "25x18", "27x18"]),
    }
    if timing != "shared":
        options |= rng.choice([{}, {}, {"multipliers": "logic"}, {"dsp_limit": rng.randint(1, 4)}])
    if isinstance(timing, int):
        timing, options["latency"] = rng.choice(["full", "fast"]), rng.randint(1, timing)
    options["reset"] = rng.choice(["sync_n", "async_n", *(["sync", "async"] * (interface != "axis"))])
    if interface == "axis":
        options["tuser_flags"] = rng.choice(["false", "true"])
    if rng.random() < 0.5:
        del options["dsp"]
        options["device"] = rng.choice(FAMILIES)
    has_block_ram = timing != "none" and options.get("latency") != 1 and options.get("device") != "asic"
    options |= rng.choice([{}, {"rom_style": "logic"}, {"rom_style": "block" if has_block_ram else "logic"}])
    return replace(unit, rom=rng.choice(["inline", "file", "case"])).built(timing, urlencode(options))


DRAWN = random.Random(f"{SEED} drawn").sample(RANDOM + PAIRED, COUNT * 2 * len(STYLES) // 48)
OPTIONED = [with_options(number, unit) for number, unit in enumerate(DRAWN)]
OPTIONED += [
    EXTREME[0].built("fast", "interface=axis&tag_bits=1024&flags=true"),
    EXTREME[1].built("full", "latency=256&interface=enable"),
    EXTREME[3].built("fast", "dsp=16x16"),
    EXTREME[3].built("shared", "dsp=25x18"),
    replace(EXTREME[5], rom="case").built("full", "interface=ready"),
    replace(EXTREME[6], rom="case"),
    replace(EXTREME[6], rom="file").built("full", "latency=1"),
    TRUNCATED_F32.built("fast"),
    USUAL[1].built("fast", "device=xilinx7&interface=axis&tuser_flags=true&reset=async_n&timescale=1ns/1ps"),
    USUAL[2].built("shared", "interface=axis&tuser_flags=true&tag_bits=3&reset=async_n&rom_style=block"),
    USUAL[3].built("shared", "reset=async&device=asic"),
    USUAL[4].built("full", "reset=sync_n&interface=ready&flags=true"),
    USUAL[5].built("full", "reset=async_n&interface=enable"),
    TRUNCATED_F32.built("shared"),
    USUAL[1].built("none", "multipliers=logic"),
    USUAL[1].built("full", "multipliers=logic"),
    # No product to share, and a port that the interface doesn't have.
    Unit("format=s7.2&normalize=false", "shared", name="ce", options="flags=true"),
]

# sqrt and 1/x. Every other unit has options.
DRAWN_FUNCTIONS = [
    unit
    for function in UNIT_NAMES
    for unit in [
        *(polynomial_unit(number, function, "eus") for number in range(COUNT * 18 // 48)),
        *(direct_unit(number, function) for number in range(COUNT * 9 // 48)),
    ]
]
OTHER_FUNCTIONS = [
    with_options(number // 2, unit) if number % 2 else unit for number, unit in enumerate(DRAWN_FUNCTIONS)
]
OTHER_FUNCTIONS += [
    found(f"function={function}&format={formats}&target=correct&rom=file").built(
        pipeline, f"flags=true&inexact=true&{more}"
    )
    for function in ("rsqrt", *UNIT_NAMES)
    for formats, pipeline, more in [
        ("f32", "fast", "interface=axis&tuser_flags=true"),
        ("f16&subnormals=flush", "shared", ""),
        ("bf16&output_format=e4m9", "none", ""),
        ("s6.8", "full", "interface=ready"),
    ]
]
