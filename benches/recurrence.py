"""Digit recurrences: their sizes on an iCE40, their clocks on an ECP5, and their search and proof times."""

import os
import statistics
from concurrent.futures import ThreadPoolExecutor

from flow import ECP5, place
from functions import FUNCTIONS, ROUNDS, search_and_proof
from luts import SCRIPT, kept, renamed
from service import Service, serve

CORRECT = "method=recurrence&target=correct"
SIZED = [
    "format=f16&max_interval=20",
    "format=f16&max_interval=32",
    "format=f32&max_interval=20",
    "format=f32&max_interval=32",
    "format=f32&max_interval=64",
    "format=f64&max_interval=64",
    "format=u16.16&max_interval=64",
    "format=f32&pipeline=full",
    "format=f32&pipeline=none&subnormals=flush",
]
CLOCKED = [
    "format=f16&max_interval=20",
    "format=f32&max_interval=20",
    "format=f32&max_interval=32",
    "format=f64&max_interval=64",
    "format=f32&pipeline=full",
]
# The serial f32 unit for 1/sqrt must reach this many MHz.
LEAST_CLOCK = ("rsqrt", "format=f32&max_interval=32", 150)
# `area` must be within this share of the LUT4s. It is that of the combinational form of a pipeline.
TOLERANCE = 0.2


def verilog(service: Service, function: str, need: str) -> str:
    return renamed(service.fetch(f"/v1/files/rsqrt.v?function={function}&{need}&{CORRECT}").decode())


def sizes() -> None:
    """Whole correctly rounded units."""
    cases = [(need, function) for need in SIZED for function in FUNCTIONS]
    with serve() as service, ThreadPoolExecutor(os.cpu_count()) as pool:
        counts = pool.map(lambda it: kept(verilog(service, it[1], it[0]), SCRIPT), cases)
        misses = []
        for (need, function), found in zip(cases, counts, strict=True):
            cost = service.json(f"/v1/design?function={function}&{need}&{CORRECT}")["cost"]
            print(
                f"{function} {need}: {found['luts']:,} LUT4s, {found['flip_flops']:,} flip-flops, "
                f"latency {cost['latency']}, area {cost['area']:,}",
                flush=True,
            )
            is_near = abs(cost["area"] - found["luts"]) <= TOLERANCE * found["luts"]
            misses += [(function, need)] * ("pipeline=full" not in need and not is_near)
    assert not misses, misses


def clocks() -> None:
    cases = [(function, need) for need in CLOCKED for function in FUNCTIONS]
    with serve() as service, ThreadPoolExecutor(os.cpu_count()) as pool:
        placed = pool.map(lambda it: place(verilog(service, *it), ECP5), cases)
        for case, found in zip(cases, placed, strict=True):
            median = statistics.median(found.megahertz)
            print(*case, f"{found.luts:,} LUT4s, {median:.0f} MHz of {found.megahertz}", flush=True)
            assert case != LEAST_CLOCK[:2] or median >= LEAST_CLOCK[2]


def times() -> None:
    """Each round has a new service, which remembers no search."""
    for need in [
        "format=f32&max_interval=32",
        "format=f64&max_interval=64",
        "format=f64&max_interval=64&device=ecp5",
    ]:
        for function in FUNCTIONS:
            seconds = []
            for _ in range(ROUNDS):
                with serve() as service:
                    seconds.append(search_and_proof(service, f"function={function}&{need}&target=correct"))
            search, proof = (statistics.median(it) * 1000 for it in zip(*seconds, strict=True))
            print(f"{function} {need}: search {search:.0f} ms, proof {proof:.0f} ms", flush=True)
