"""Seeded units with options of every kind, for each family of devices, and what Yosys makes of them."""

import io
import os
import random
import zipfile
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import cycle
from typing import Any
from urllib.parse import urlencode

from families import adapted, script_of
from luts import designs, kept, others, renamed
from service import Service

# Larger units take Yosys up to a minute each.
MOST_MULTIPLIER_BITS = 2200
MOST_BITS_IN_LOGIC = 700
MOST_ROM_BITS_IN_LOGIC = 9000


@dataclass(frozen=True)
class Sample:
    design: str
    options: str
    estimate: dict[str, Any]
    found: dict[str, int]


def found_designs(service: Service, seed: int) -> Iterator[str]:
    """What a target finds for common needs."""
    rng = random.Random(seed)
    while True:
        form = rng.choice(["f16", "bf16", "f32", "f32", "e7m16", "e6m13", "u8.8", "u2.14", "s4.12", "u6.12"])
        target = rng.choice(["faithful", "faithful", "2ulp", f"{rng.randint(7, 20)}bits"])
        more = rng.choice(["", "", "&minimize=dsp_blocks", "&products=truncated"])
        yield service.json(f"/v1/design?format={form}&target={target}{more}")["query"]


def pool(service: Service, seed: int, size: int, without: Iterable[str] = ()) -> list[tuple[str, Any]]:
    """Different designs of three sources in turn, each with its cost."""
    drawn = [(query for _, query in source(service, seed)) for source in (designs, others)]
    sources = [found_designs(service, seed), *drawn]
    seen, chosen = set(without), list[tuple[str, Any]]()
    for source in cycle(sources):
        query = next(source).partition("&multipliers")[0]
        cost = service.json(f"/v1/design?{query}")["cost"]
        if query not in seen and cost["multiplier_bits"] <= MOST_MULTIPLIER_BITS:
            chosen.append((query, cost))
        seen.add(query)
        if len(chosen) == size:
            break
    return chosen


def options(rng: random.Random, family: str, cost: Any) -> str:
    pipeline = rng.choice(["fast", "fast", "fast", "full", "full", "shared", "none"])
    drawn: dict[str, object] = {"device": family, "pipeline": pipeline}
    if pipeline == "fast" and rng.random() < 0.2:
        drawn["latency"] = rng.randint(2, 12)
    if pipeline != "none":
        drawn["interface"] = rng.choice(["valid"] * 3 * (pipeline != "shared") + ["ready", "axis"])
        drawn |= rng.choice(
            [{}, {}, {}, {"reset": "async_n"}, {"flags": "true", "tag_bits": rng.randint(0, 16)}]
        )
    if cost["multiplier_bits"] <= MOST_BITS_IN_LOGIC and pipeline != "shared":
        drawn |= rng.choice([{}, {}, {}, {"multipliers": "logic"}, {"dsp_limit": rng.randint(1, 2)}])
    if pipeline != "none" and family != "asic":
        drawn |= rng.choice([{}, {}, {"rom_style": "block"}, {"rom_style": "logic"}])
    return urlencode(drawn)


def script_for(service: Service, family: str) -> str:
    bundle = service.fetch(f"/v1/files/bundle.zip?preset=bf16-correct&device={family}")
    return script_of(zipfile.ZipFile(io.BytesIO(bundle)).read("README.md").decode())


def counted(service: Service, query: str, script: str, estimate: Any) -> dict[str, int]:
    """What `script` makes of a unit."""
    verilog = service.fetch(f"/v1/files/rsqrt.v?{query}").decode()
    commands = adapted(script, estimate["device"], estimate["block_rams"] > 0)
    return kept(renamed(verilog), commands)


def samples(service: Service, family: str, drawn: list[tuple[str, Any]]) -> list[Sample]:
    """Each design of a pool once, with options of its own."""
    script = script_for(service, family)

    def sample(design: str, cost: Any) -> Sample | None:
        rng = random.Random(f"{family} {design}")
        for _ in range(3):
            chosen = options(rng, family, cost)
            estimate = service.json(f"/v1/design?{design}&{chosen}")["cost"]["resources"]
            if estimate["block_rams"] > 0 or cost["rom_bits"] <= MOST_ROM_BITS_IN_LOGIC:
                break
        else:
            return None
        return Sample(design, chosen, estimate, counted(service, f"{design}&{chosen}", script, estimate))

    with ThreadPoolExecutor(os.cpu_count()) as workers:
        return [it for it in workers.map(lambda it: sample(*it), drawn) if it]


def recurrences(service: Service, family: str, seed: int, size: int) -> list[Sample]:
    """Recurrences of each function. Two in three are serial, and only those may have wide formats."""
    script = script_for(service, family)

    def sample(number: int) -> Sample:
        rng, is_serial = random.Random(f"{family} {seed} {number}"), number % 9 < 6
        forms = ["bf16", "f16", "e6m13", "u8.8", "s4.12", "u2.14"] + [
            "f32",
            "f32",
            "u16.16",
            "f64",
        ] * is_serial
        design = {"function": ["rsqrt", "sqrt", "reciprocal"][number % 3], "method": "recurrence"}
        design |= {"format": rng.choice(forms)} | rng.choice(
            [{}, {}, {}, {"output_format": rng.choice(forms)}]
        )
        design |= rng.choice([{}, {}, {"steps": str(rng.randint(6, 16))}])
        drawn = {
            "device": family,
            "pipeline": "shared" if is_serial else rng.choice(["full", "fast", "none"]),
        }
        if is_serial:
            drawn |= {"normalizer": rng.choice(["barrel", "serial"]), "steps_per_clock": rng.choice("1112")}
        drawn |= rng.choice([{}, {}, {"flags": "true", "tag_bits": "4"}])
        query = urlencode(design | drawn)
        estimate = service.json(f"/v1/design?{query}")["cost"]["resources"]
        return Sample(
            urlencode(design), urlencode(drawn), estimate, counted(service, query, script, estimate)
        )

    with ThreadPoolExecutor(os.cpu_count()) as workers:
        return list(workers.map(sample, range(size)))
