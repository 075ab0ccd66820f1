"""Exhaustive proofs and searches, beside a plain C loop over the same datapath."""

import statistics
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from measure import timed
from service import Service, serve

T = TypeVar("T")
ROUNDS = 9
SEARCHES = [
    ({"format": "f32", "iterations": 1}, "storage_bits"),
    ({"format": "f16"}, "storage_bits"),
    ({"format": "f32"}, "storage_bits"),
    ({"format": "f32"}, "area"),
    ({"format": "f64"}, "storage_bits"),
    ({"format": "u16.16"}, "storage_bits"),
]


def c_loop(service: Service, preset: str, rounds: int) -> tuple[float, float]:
    """The median seconds of the C loop and of the service, run in turn."""
    report = service.json(f"/v1/design?preset={preset}&trim_bits=0")
    design = report["design"]
    macros = {
        "N": design["address_bits"],
        "K": design["interpolation_factor"].bit_length() - 1,
        "W": design["word_bits"],
        "AUXILIARY": int(design["table"] == "auxiliary"),
        "ITERATIONS": design["iterations"],
    }
    words = service.fetch(f"/v1/files/rom.mem?{report['query']}").decode()
    words += "\n".join(report["rom"]["end_words"])
    theirs, ours = [], []
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "plain_loop")
        defines = [f"-D{name}={value}" for name, value in macros.items()]
        source = Path(__file__).with_name("plain_loop.c")
        subprocess.run(["gcc", "-O3", "-march=native", *defines, source, "-o", program, "-lm"], check=True)
        for _ in range(rounds):
            seconds, line = timed(lambda: subprocess.check_output([program], input=words, text=True), runs=1)
            theirs.append(seconds)
            seconds, found = timed(lambda: service.json(f"/v1/accuracy?preset={preset}"), runs=1)
            ours.append(seconds)
    max_ulp, mean_ulp, not_faithful = map(float, line.split()[1:4])
    assert abs(max_ulp - found["max_ulp"]) < 1e-6 and abs(mean_ulp - found["mean_ulp"]) < 1e-6
    assert not_faithful == found["not_faithful"]
    return statistics.median(theirs), statistics.median(ours)


def accuracy() -> None:
    for flags in [[], ["--threads=1"]]:
        with serve(*flags) as service:
            for preset in ["mlt-b", "mlt-a", "alt-4k"]:
                theirs, ours = c_loop(service, preset, ROUNDS)
                print(
                    f"{preset}, {'one thread' if flags else 'all cores'}: {ours * 1000:.1f} ms; "
                    f"the C loop {theirs * 1000:.0f} ms, so we are {theirs / ours:.1f} times as fast"
                )
    with serve("--threads=1") as service:
        for preset in ["mlt-b", "alt-4k"]:
            # The same steps, but the hand-tuned kernel needs a fourth guard bit.
            paths = [f"/v1/accuracy?preset={preset}&guard_bits={bits}" for bits in [3, 4]]
            times = [[timed(partial(service.json, path), 1)[0] for path in paths] for _ in range(5 * ROUNDS)]
            general, tuned = (statistics.median(column) for column in zip(*times, strict=True))
            print(f"{preset}: the general kernel takes {general / tuned:.1f} times as long as the tuned one")


def beside_the_loop(work: Callable[[Service], T], rounds: int) -> tuple[str, T]:
    """How long `work` takes, each time in a new process so that nothing is cached, and its last result."""
    seconds, runs = [], []
    for _ in range(rounds):
        with serve() as service:
            before, _ = c_loop(service, "mlt-b", 3)
            taken, result = timed(partial(work, service), 1)
            after, _ = c_loop(service, "mlt-b", 3)
        seconds.append(taken)
        runs.append(2 * taken / (before + after))
    return f"{statistics.median(seconds):.2f} s, or {statistics.median(runs):.1f} runs of the C loop", result


def searches() -> None:
    def front(body: object, service: Service) -> Any:
        job = service.run_job("/v1/searches", body)
        return service.json(f"/v1/jobs/{job['id']}/results?limit=1000")["results"]

    for design, minimize in SEARCHES:
        time, rows = beside_the_loop(
            partial(front, {"design": design, "target": "faithful", "minimize": minimize}), 5
        )
        assert all(row["accuracy"]["faithful"] for row in rows)
        print(
            f"{design}, {minimize}: {time}; {len(rows)} designs, from {rows[0]['cost'][minimize]}", flush=True
        )
