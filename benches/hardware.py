"""The RTL's clock rate and size, on two FPGAs and in standard cells."""

import os
import statistics
from concurrent.futures import ThreadPoolExecutor

from flow import ECP5, UP5K, Part, cell_area, place
from service import Service, serve

MULTIPLIER = """
module rsqrt (input wire clk, input wire [17:0] a, input wire [17:0] b, output reg [35:0] p);
  always @(posedge clk) p <= a * b;
endmodule
"""
FIXED = "format=u16.16&address_bits=10&word_bits=12&iterations=2"
# Other options, to set beside pipeline=fast.
VARIANTS = [
    "preset=f32-min-logic&pipeline=fast&interface=axis",
    "preset=f32-min-logic&latency=7",
    "preset=f32-min-logic&latency=4",
    "preset=f32-min-logic&pipeline=full",
    "preset=f16-faithful&pipeline=full",
    "preset=f64-faithful&pipeline=full",
]
NEEDS = [
    "format=f16&target=faithful",
    "format=u16.16&target=faithful",
    "format=f32&target=faithful",
    "format=f32&target=correct",
    "format=f64&target=faithful",
]
SHARED = ["f32-min-logic", "mlt-b", "f64-faithful"]
IN_CELLS = [
    "bf16-faithful",
    "f16-faithful",
    "f32-min-logic",
    "f32-faithful",
    "f32-min-rom",
    "mlt-b",
    "f64-faithful",
]


def rtl(service: Service, query: str) -> str:
    return service.fetch(f"/v1/files/rsqrt.v?{query}").decode()


def table(service: Service, queries: list[str], part: Part, yardstick: float | None = None) -> list[float]:
    """Prints a row for each query, and returns each median clock rate in MHz."""
    medians = []
    print("| unit | latency | LUT4 | FF | DSP | RAM | MHz | of a multiplier | each seed |")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for query, found in zip(
            queries, pool.map(lambda it: place(rtl(service, it), part), queries), strict=True
        ):
            cost, median = service.json(f"/v1/design?{query}")["cost"], statistics.median(found.megahertz)
            assert found.dsp_blocks <= cost["dsp_blocks"], f"{query} takes {found.dsp_blocks} DSP blocks"
            counts = [
                cost["latency"],
                found.luts,
                found.registers,
                found.dsp_blocks,
                found.ram_blocks,
                round(median),
            ]
            share = f"{median / yardstick:.0%}" if yardstick else ""
            figures = " | ".join([*(f"{count:,}" for count in counts), share, str(found.megahertz)])
            print(f"| `{query}` | {figures} |", flush=True)
            medians.append(median)
    return medians


def lone_multiplier() -> float:
    megahertz = statistics.median(place(MULTIPLIER, ECP5).megahertz)
    print(f"a lone multiplier: {megahertz:.0f} MHz")
    return megahertz


def clocks() -> None:
    yardstick = lone_multiplier()
    with serve() as service:
        designs = [f"preset={preset['name']}" for preset in service.json("/v1/presets")["presets"]]
        table(
            service, [f"{design}&pipeline=fast" for design in [*designs, FIXED]] + VARIANTS, ECP5, yardstick
        )


def needs() -> None:
    yardstick = lone_multiplier()
    with serve() as service:
        table(service, [f"{need}&pipeline=fast" for need in NEEDS], ECP5, yardstick)


def shared() -> None:
    with serve() as service:
        table(service, [f"preset={name}&pipeline=shared&dsp=16x16" for name in SHARED], UP5K)


def cells() -> None:
    print("| preset | none | full | shared |")
    with serve() as service, ThreadPoolExecutor(os.cpu_count()) as pool:
        for name in IN_CELLS:
            texts = [
                rtl(service, f"preset={name}&rom=case&pipeline={it}") for it in ("none", "full", "shared")
            ]
            print(
                f"| `{name}` | " + " | ".join(f"{area:.3f}" for area in pool.map(cell_area, texts)) + " |",
                flush=True,
            )
