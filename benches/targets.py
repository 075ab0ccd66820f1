"""What a `target` finds with few DSP blocks or none: its size, its clock, its time and its results."""

import os
import shutil
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from flow import ECP5, run
from hardware import lone_multiplier, rtl, table
from luts import synthesised
from proofs import beside_the_loop
from service import Service, serve

IN_LOGIC = "max_dsp_blocks=0"
# The most LUT4s of a faithful unit, and of a correctly rounded one.
MOST_LUTS = {"bf16": (105, 130), "f16": (165, 250), "f32": (1100, 2900), "u16.16": (680, None)}
# FloPoCo 5's best faithful unit on [1,2), by the fraction bits of its input and its result.
FLOPOCO = {8: 38, 10: 73, 12: 217, 16: 742, 20: 1201, 23: 1824}
FEWEST_BLOCKS = "format=f32&target=correct&minimize=dsp_blocks"
# The most runs of the C loop that a search may take, and that its pinned query may take.
MOST_RUNS = [
    *((f"format={form}&target=faithful", 5, 5) for form in ["bf16", "f16", "u8.8", "s4.12", "u2.14"]),
    ("format=f32&target=faithful", 40, 5),
    ("format=f32&target=correct", 150, 30),
    ("format=u16.16&target=faithful", 40, 5),
    ("format=f64&target=faithful", 40, 5),
]


def found(service: Service, need: str) -> Any:
    """The report of a need's unit, which is proven to meet its target."""
    report = service.json(f"/v1/design?{need}")
    target = need.partition("target=")[2].partition("&")[0]
    service.json(f"/v1/accuracy?{report['query']}&require={target}")
    return report


def sizes() -> None:
    """Whole combinational units, all in LUT4s."""
    limits: dict[str, int | None] = {
        f"format={form}&target={target}": most
        for form, pair in [*MOST_LUTS.items(), ("f64", (None, None))]
        for target, most in zip(["faithful", "correct"], pair, strict=True)
    }
    for bits, theirs in FLOPOCO.items():
        limits[f"format=u1.{bits}&target=faithful&range=[1,2)&outside=any"] = theirs // (1 + (bits >= 16))
    with serve() as service:
        reports = [found(service, f"{need}&{IN_LOGIC}") for need in limits]
        counts = synthesised(service, [report["query"] for report in reports])
    for (need, most), report, luts in zip(limits.items(), reports, counts, strict=True):
        print(f"{need}: {luts:,} LUT4s, of at most {most}; area {report['cost']['area']:,}")
        print(f"    {report['query']}", flush=True)
    assert all(most is None or luts <= most for most, luts in zip(limits.values(), counts, strict=True))


def clocks() -> None:
    yardstick = lone_multiplier()
    with serve() as service:
        truncated = f"format=f32&target=faithful&{IN_LOGIC}&pipeline=fast"
        others = [f"format=f32&target=correct&{IN_LOGIC}&pipeline=fast", f"{FEWEST_BLOCKS}&pipeline=fast"]
        megahertz = table(service, [truncated, *others], ECP5, yardstick)
        assert megahertz[0] >= 150
        cost = found(service, FEWEST_BLOCKS)["cost"]
        print(f"{FEWEST_BLOCKS}: {cost['dsp_blocks']} blocks, {cost['rom_bits']:,} ROM bits")
        assert cost["dsp_blocks"] <= 4 and cost["rom_bits"] <= 100_000


def times() -> None:
    def design(query: str, service: Service) -> Any:
        return service.json(f"/v1/design?{query}")

    needs = [(need + more, most, pinned) for need, most, pinned in MOST_RUNS for more in ["", f"&{IN_LOGIC}"]]
    for need, most, most_pinned in [*needs, (FEWEST_BLOCKS, 150, 30)]:
        searching, report = beside_the_loop(partial(design, need), 3)
        loading, _ = beside_the_loop(partial(design, report["query"]), 3)
        print(f"{need}: {searching}, of at most {most}")
        print(f"    pinned: {loading}, of at most {most_pinned}", flush=True)


def every_input() -> None:
    """All 2^32 bit patterns through Verilator. The judge uses exact integers, and not the service's model."""
    parts = os.cpu_count() or 1
    for target in ["faithful", "correct"]:
        with serve() as service, tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(parts) as pool:
            query = found(service, f"format=f32&target={target}&{IN_LOGIC}")["query"]
            Path(folder, "rsqrt.v").write_text(rtl(service, f"{query}&pipeline=none"))
            shutil.copy(Path(__file__).with_name("every_f32.cpp"), folder)
            flags = ["-O3", "-MAKEFLAGS", "OPT_FAST=-O2"]
            run(folder, ["verilator", "--cc", "--exe", "--build", *flags, "rsqrt.v", "every_f32.cpp"])
            commands = [["obj_dir/Vrsqrt", target, str(part), str(parts)] for part in range(parts)]
            passed = sum(map(int, pool.map(partial(run, folder), commands)))
        print(f"{query}: {passed:,} inputs are {target}", flush=True)
        assert passed == 1 << 32
