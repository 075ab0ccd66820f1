"""Proofs of other formats, beside an f32 proof and a loop over all 2^32 inputs."""

import statistics
import subprocess
import tempfile
from functools import partial
from pathlib import Path

from measure import timed
from service import Service, serve

ROUNDS = 7
TABLE = "address_bits=10&word_bits=12"
CORE = f"{TABLE}&iterations=2"
DESIGNS = [
    f"format=u16.16&{CORE}",
    f"format=u48.16&output_format=u16.16&{CORE}",
    f"format=u32.32&output_format=u16.16&core_bits=26&{CORE}",
    f"format=u16.16&output_format=f32&{CORE}",
    f"format=f32&output_format=u16.16&{CORE}",
]
SLOW_DESIGNS = [f"format=u64&output_format=f32&{CORE}", f"format=u32.32&core_bits=26&{CORE}"]


def brute_force(service: Service, iterations: int) -> None:
    query = f"format=u16.16&{TABLE}&iterations={iterations}"
    words = service.fetch(f"/v1/files/rom.mem?{query}").decode()
    with tempfile.TemporaryDirectory() as folder:
        program, source = Path(folder, "fixed_loop"), Path(__file__).with_name("fixed_loop.c")
        defines = ["-DN=10", "-DW=12", f"-DITERATIONS={iterations}"]
        subprocess.run(["gcc", "-O3", "-march=native", *defines, source, "-o", program, "-lm"], check=True)
        seconds, line = timed(lambda: subprocess.check_output([program], input=words, text=True), runs=1)
    max_ulp, mean_ulp, *counts = line.split()
    found = service.json(f"/v1/accuracy?{query}")
    assert [found["inputs"], found["not_faithful"], found["not_correctly_rounded"]] == [
        2**32 - 1,
        *map(int, counts),
    ]
    assert abs(float(max_ulp) - found["max_ulp"]) < 1e-8 and abs(float(mean_ulp) - found["mean_ulp"]) < 1e-7
    print(f"{query}: the C loop takes {seconds:.0f} s and agrees: {line.strip()}")


def proofs() -> None:
    with serve() as service:
        for query in DESIGNS + SLOW_DESIGNS:
            ours, f32 = (partial(service.json, f"/v1/accuracy?{it}") for it in (query, "preset=mlt-b"))
            assert query in SLOW_DESIGNS or ours()["method"] == "exhaustive"
            rounds = [(timed(ours, 1)[0], timed(f32)[0]) for _ in range(ROUNDS if query in DESIGNS else 1)]
            seconds, unit = (statistics.median(column) for column in zip(*rounds, strict=True))
            print(f"{query}: {seconds:.3f} s, or {seconds / unit:.1f} f32 proofs", flush=True)
        # The first has results that are not faithful, and so counts of both kinds.
        for iterations in [1, 2]:
            brute_force(service, iterations)
