"""Prints the tables of docs/rtl.md, for the presets named or else for all.

RSQRT_BIN=$PWD/target/release/rsqrt-lut PYTHONPATH=tests/tools python3 tests/tools/rtl/counts.py [PRESET...]
"""

import re
import sys
from concurrent.futures import ThreadPoolExecutor

from synthesis import ICE40, XILINX, core_luts, tally, workaround
from units import PRESETS, WORKERS

# For each flow, the cells that count as a LUT, a DSP block and a block RAM, with their weights.
COLUMNS = {
    ICE40: [{"SB_LUT4": 1}, {"SB_MAC16": 1}, {"SB_RAM40_4K": 1}],
    XILINX: [{"LUT[1-6]|INV|SRL.*": 1}, {"DSP48E1": 1}, {"RAMB18E1": 1, "RAMB36E1": 2}],
}


def row(name):
    folder = PRESETS[name].download("rsqrt.v")
    figures = [int(re.search(r"Latency: (\d+)", (folder / "rsqrt.v").read_text())[1])]
    for script, columns in COLUMNS.items():
        made = list(tally(folder, workaround(name, script) + script).elements())
        figures += [
            sum(weight for kind in made for pattern, weight in column.items() if re.fullmatch(pattern, kind))
            for column in columns
        ]
    return f"| `{name}` | " + " | ".join(f"{figure:,}" for figure in figures) + " |"


if __name__ == "__main__":
    names = sys.argv[1:] or list(PRESETS)
    print("| preset | latency | iCE40 LUT4 | MAC16 | RAM 4K | Xilinx 7 LUT | DSP48 | RAM 18K |")
    print("|---|" + "--:|" * 7)
    with ThreadPoolExecutor(WORKERS) as pool:
        for line in pool.map(row, names):
            print(line, flush=True)
    if "f32-min-logic" in names:
        for top in ("one_octave", "rsqrt_core"):
            print(f"f32-min-logic, {top}: {core_luts(PRESETS['f32-min-logic'], top):,} LUT4")
