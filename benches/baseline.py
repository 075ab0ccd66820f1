"""Proofs and batches beside another build, whose binary is in RSQRT_BASELINE."""

import os
import statistics
from collections.abc import Callable
from functools import partial

import numpy as np

from measure import timed
from service import Service, serve

PRESETS = ["mlt-64", "mlt-2k", "mlt-a", "mlt-b", "alt-4k", "alt-2k", "f32-min-logic", "f32-correct"]
PRESETS += ["f32-faithful", "mlt-b&guard_bits=8", "f64-faithful"]


def without_new_fields(new: object, old: object) -> object:
    """An answer may gain fields, at any depth."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {name: without_new_fields(new[name], old[name]) for name in old}
    return new


def ratio(services: list[Service], work: Callable[[Service], object], rounds: int) -> str:
    """The baseline's median time, and ours as a share of it. They run in turn, and must agree."""
    old, new = map(work, services)
    assert old == without_new_fields(new, old)
    times = [[timed(partial(work, service), runs=1)[0] for service in services] for _ in range(rounds)]
    theirs, ours = (statistics.median(column) for column in zip(*times, strict=True))
    return f"{theirs * 1000:6.1f} ms, {ours / theirs:.2f}"


def proof(preset: str, service: Service) -> object:
    return service.json(f"/v1/accuracy?preset={preset}") | {"mean_ulp": None}


def batch(preset: str, body: bytes, service: Service) -> bytes:
    return service.fetch(f"/v1/evaluate?preset={preset}", body, {"Content-Type": "application/octet-stream"})


def beside_a_baseline() -> None:
    if "RSQRT_BASELINE" not in os.environ:
        print("Not run: set RSQRT_BASELINE to the binary to compare with.")
        return
    body = np.random.default_rng(1).integers(0, 0x7F800000, 2**24, dtype=np.uint32).tobytes()
    with serve(binary=os.environ["RSQRT_BASELINE"]) as theirs, serve() as ours:
        for preset in PRESETS:
            proofs = ratio([theirs, ours], partial(proof, preset), 61)
            batches = ratio([theirs, ours], partial(batch, preset, body), 21)
            print(f"{preset:20} a proof {proofs}; 64 MiB packed {batches}", flush=True)
