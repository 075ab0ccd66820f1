"""Exhaustive proofs and searches, beside a plain C loop over the same datapath."""

import statistics
import subprocess
import tempfile
from functools import partial
from pathlib import Path

from measure import timed
from service import Service, serve

ROUNDS = 9
SEARCHES = [
    ({"format": "f32", "iterations": 1}, "faithful"),
    ({"format": "f16"}, "faithful"),
    ({"format": "f32"}, "faithful"),
    ({"format": "f64"}, "faithful"),
    ({"format": "u16.16"}, "faithful"),
]
NEEDS = ["f32", "u16.16", "f16", "bf16", "u8.8", "s4.12", "u2.14", "f64"]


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


def searches() -> None:
    with serve() as service:
        loop, _ = c_loop(service, "mlt-b", ROUNDS)
        for design, target in SEARCHES:
            seconds, job = timed(
                partial(service.run_job, "/v1/searches", {"design": design, "target": target}), 1
            )
            rows = service.json(f"/v1/jobs/{job['id']}/results?limit=1000")["results"]
            assert all(row["accuracy"]["faithful"] for row in rows)
            print(
                f"{design}: {seconds:.2f} s, or {seconds / loop:.0f} runs of the C loop; "
                f"{len(rows)} designs, from {rows[0]['cost']['storage_bits']} storage bits"
            )


def targets() -> None:
    """Each in a new process, so that nothing is cached, and in turn with the C loop."""
    for form in NEEDS:
        times = []
        for _ in range(5):
            with serve() as service:
                loop, _ = c_loop(service, "mlt-b", 3)
                need = f"format={form}&target=faithful"
                times.append((timed(partial(service.json, f"/v1/design?{need}"), 1)[0], loop))
                assert service.json(f"/v1/accuracy?{need}")["faithful"]
        seconds, loop = (statistics.median(column) for column in zip(*times, strict=True))
        print(f"{form}: {seconds:.2f} s, or {seconds / loop:.1f} runs of the C loop", flush=True)
