"""Seeded designs of every kind, and the LUT4s that Yosys makes of them."""

import hashlib
import json
import os
import random
import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import count, cycle
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlencode

import families
from flow import run
from service import Service

# Counts are kept beside the binary, under a hash of the Verilog, the script and the version of Yosys.
CACHE = Path(os.environ["RSQRT_BIN"]).parent.parent / "luts"
SCRIPT = "hierarchy -top rsqrt; synth_ice40 -nobram"
# Larger units take Yosys minutes each.
MOST_MULTIPLIER_BITS = 3000
MOST_ROM_BITS = 30000
KINDS = ["float", "float to float", "fixed", "fixed to float", "float to fixed", "direct"]
OTHER_KINDS = ["whole", "truncated", "in logic", "input_range"]


def formats(kind: str, rng: random.Random) -> dict[str, object]:
    def floating() -> str:
        odd = [f"e{rng.randint(4, 9)}m{rng.randint(3, 20)}" for _ in range(4)]
        return rng.choice(["bf16", "f16", "f16", "f32", "f32", *odd, "f64"])

    def fixed(most: int) -> str:
        width = rng.randint(6, most)
        point = rng.randint(0, width)
        return f"{rng.choice('us')}{width - point}.{point}"

    if kind == "direct":
        return {"format": fixed(13), "output_format": fixed(16), "normalize": "false"}
    if kind == "float":
        return {"format": floating(), "subnormals": rng.choice(["keep", "keep", "flush"])}
    source, result = (floating() if name == "float" else fixed(32) for name in (kind[:5], kind[-5:]))
    return {"format": source, "output_format": result}


def datapath(core_bits: int, rng: random.Random) -> dict[str, object]:
    """Widths near those of a unit that is good to some number of bits."""
    iterations = rng.choice([0, 0, 0, 0, 1, 1, 2])
    bits = max(min(core_bits + 1, rng.randint(8, 40)) >> iterations, 3)
    degree = rng.choice([0, 1, 1, 2, 2])
    index = max(bits // (degree + 1) + rng.randint(-2, 0), 1)
    address = index if degree == 0 else min(core_bits, bits + rng.randint(-1, 1))
    word = bits + rng.randint(0, 3)
    design: dict[str, object] = {
        "table": "auxiliary" if degree < 2 and rng.random() < 0.15 else "main",
        "address_bits": address,
        "interpolation_factor": 1 << max(address - index, 0),
        "word_bits": word,
        "seed_bits": word + rng.randint(0, 2),
        "integer_bit": rng.choice(["false", "true"]),
        "odd_exponent": rng.choice(["scale", "table", "table", "table_first"]),
        "iterations": iterations,
        "guard_bits": rng.randint(0, 3),
        "rounding": rng.choice(["truncate", "truncate", "nearest", "nearest", "nearest", "correct"]),
    }
    if degree == 2:
        operand = min(address - index, max(word - 2 * index + rng.randint(-2, 3), 1))
        design |= {"interpolation": "quadratic", "curve_operand_bits": operand}
    return design


def designs(service: Service, seed: int) -> Iterator[tuple[str, str]]:
    """Each kind in turn, and a query of that kind."""
    rng, seen = random.Random(seed), set()

    def report(design: dict[str, object]) -> dict[str, object] | None:
        try:
            answer: dict[str, object] = service.json(
                "/v1/design?" + "&".join(f"{name}={value}" for name, value in design.items())
            )
        except HTTPError as error:
            assert error.code == 400, design
            return None
        return answer

    def attempt(kind: str) -> str | None:
        design = formats(kind, rng)
        if kind != "direct":
            if not (least := report(design | {"address_bits": 1, "word_bits": 2, "iterations": 0})):
                return None
            assert isinstance(fields := least["design"], dict)
            usual = {"bf16": 7, "f16": 10, "f32": 23, "f64": 52}.get(fields["format"], 0)
            design |= datapath(fields.get("core_bits", usual), rng)
        design["sampling"] = rng.choice(["midpoint", "tuned", "tuned"])
        design["trim_bits"] = rng.choice([0, rng.randint(1, 8)])
        if not (found := report(design)):
            return None
        assert isinstance(cost := found["cost"], dict)
        is_small = cost["multiplier_bits"] <= MOST_MULTIPLIER_BITS and cost["rom_bits"] <= MOST_ROM_BITS
        return str(found["query"]) if is_small else None

    for number in count():
        kind = KINDS[number % len(KINDS)]
        query = next(query for _ in count() if (query := attempt(kind)) and query not in seen)
        seen.add(query)
        yield kind, query


def others(service: Service, seed: int) -> Iterator[tuple[str, str]]:
    """Polynomials with either kind of product, other units with products in logic, and units for a range."""
    rng, plain = random.Random(seed), (query for kind, query in designs(service, seed) if kind != "direct")

    def attempt(kind: str) -> str | None:
        if kind == "in logic":
            return f"{next(plain)}&multipliers=logic"
        design = formats(rng.choice(KINDS[:-1]), rng) | {
            "address_bits": rng.randint(2, 6),
            "fit": rng.choice(["faithful", f"{rng.randint(6, 20)}bits"]),
            "rounding": rng.choice(["truncate", "truncate", "nearest"]),
            "products": rng.choice(["whole", "truncated"]) if kind == "input_range" else kind,
        }
        if kind == "input_range":
            design["input_range"] = rng.choice(["[1,2)", "[0.5,2)", "[0.25,16)"])
        try:
            found = service.json(f"/v1/design?{urlencode(design)}")
        except HTTPError as error:
            assert error.code == 400, design
            return None
        return str(found["query"]) if found["cost"]["multiplier_bits"] <= MOST_MULTIPLIER_BITS else None

    for kind in cycle(OTHER_KINDS):
        yield kind, next(query for _ in count() if (query := attempt(kind)))


@cache
def yosys_version() -> str:
    return run(".", ["yosys", "-V"])


def kept(verilog: str, script: str) -> dict[str, int]:
    """The resources that `script` makes of the Verilog. The counts are kept for later runs."""
    key = yosys_version() + script + re.sub(r"//.*\n", "", verilog)
    file = CACHE / hashlib.sha256(key.encode()).hexdigest()
    if not file.exists():
        CACHE.mkdir(exist_ok=True)
        file.write_text(json.dumps(families.synthesised(verilog, script)))
    return dict(json.loads(file.read_text()))


def renamed(verilog: str) -> str:
    """The scripts take a module by the name that it has for 1/sqrt."""
    return re.sub(r"\b(sqrt|reciprocal)_unit", "rsqrt", verilog)


def synthesised(service: Service, queries: list[str]) -> list[int]:
    """The LUT4s of each whole combinational unit."""

    def luts(query: str) -> int:
        verilog = service.fetch(f"/v1/files/rsqrt.v?{query}&pipeline=none").decode()
        return kept(renamed(verilog), SCRIPT)["luts"]

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(luts, queries))
