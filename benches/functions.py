"""sqrt and 1/x: their sizes, their times beside those of 1/sqrt, and their results beside the processor's."""

import os
import statistics
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path

from flow import run
from luts import synthesised
from measure import timed
from service import Service, serve
from targets import IN_LOGIC, found

FUNCTIONS = ["rsqrt", "sqrt", "reciprocal"]
# The most LUT4s of a faithful unit on [1,2), by the function and the format.
MOST_LUTS = {
    ("sqrt", "u1.10"): 70,
    ("sqrt", "u1.23"): 650,
    ("reciprocal", "u1.10"): 85,
    ("reciprocal", "u1.23"): 800,
}
TIMED = [
    "format=f16&target=faithful",
    "format=f16&target=correct",
    "format=f32&target=faithful",
    "format=f32&target=faithful&subnormals=flush",
    f"format=f32&target=faithful&{IN_LOGIC}",
    "format=f32&target=correct",
    "format=f64&target=40bits",
    "format=u1.23&target=faithful&range=[1,2)&outside=any",
    "format=u16.16&target=faithful",
]
ROUNDS = 5
METHODS = ["polynomial", "recurrence"]


def sizes() -> None:
    """Whole combinational units, all in LUT4s."""
    limits: dict[str, int | None] = {
        f"function={function}&format={form}&target=faithful&range=[1,2)&outside=any": most
        for (function, form), most in MOST_LUTS.items()
    }
    for function in FUNCTIONS[1:]:
        for form in ["bf16", "f16", "f32"]:
            limits |= {
                f"function={function}&format={form}&target={it}": None for it in ["faithful", "correct"]
            }
    with serve() as service:
        reports = [found(service, f"{need}&{IN_LOGIC}") for need in limits]
        counts = synthesised(service, [report["query"] for report in reports])
    for (need, most), report, luts in zip(limits.items(), reports, counts, strict=True):
        print(f"{need}: {luts:,} LUT4s, of at most {most}; area {report['cost']['area']:,}", flush=True)
    assert all(most is None or luts <= most for most, luts in zip(limits.values(), counts, strict=True))


def search_and_proof(service: Service, need: str) -> tuple[float, float]:
    """The seconds of each. The unit is built before its proof is timed."""
    searching, report = timed(lambda: service.json(f"/v1/design?{need}"), 1)
    service.json(f"/v1/design?{report['query']}")
    return searching, timed(lambda: service.json(f"/v1/accuracy?{report['query']}"), 1)[0]


def times() -> None:
    """Times units with a table (rom=file). Each round has a new service, which remembers no search."""
    for need in TIMED:
        seconds: dict[str, list[tuple[float, float]]] = {function: [] for function in FUNCTIONS}
        for function in FUNCTIONS * ROUNDS:
            with serve() as service:
                seconds[function].append(search_and_proof(service, f"function={function}&{need}&rom=file"))
        print(need)
        for at, name in enumerate(["search", "proof"]):
            usual, root, inverse = (statistics.median(it[at] for it in seconds[key]) for key in FUNCTIONS)
            ratios = f"sqrt {root / usual:.2f} and 1/x {inverse / usual:.2f} times that"
            print(f"    {name}: 1/sqrt {usual * 1000:.0f} ms; {ratios}", flush=True)


def every_input() -> None:
    """All 2^32 bit patterns of correct f32 units through Verilator, against the processor."""
    parts, judge = os.cpu_count() or 1, str(Path(__file__).with_name("beside_processor.cpp").resolve())
    for function, method in product(FUNCTIONS[1:], METHODS):
        with serve() as service, tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(parts) as pool:
            query = found(service, f"function={function}&method={method}&format=f32&target=correct")["query"]
            options = "pipeline=none&flags=true&inexact=true&module_name=unit"
            Path(folder, "unit.v").write_bytes(service.fetch(f"/v1/files/rsqrt.v?{query}&{options}"))
            flags = ["-O3", "-MAKEFLAGS", "OPT_FAST=-O2", "-CFLAGS", f"-fno-math-errno -D{function.upper()}"]
            run(folder, ["verilator", "--cc", "--exe", "--build", *flags, "unit.v", judge])
            commands = [["obj_dir/Vunit", str(part), str(parts)] for part in range(parts)]
            passed = sum(map(int, pool.map(partial(run, folder), commands)))
        print(f"{query}: {passed:,} results are the processor's", flush=True)
        assert passed == 1 << 32
