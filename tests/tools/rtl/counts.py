"""Prints the counts of LUTs in docs/size.md.

RSQRT_BIN=$PWD/target/release/rsqrt-lut PYTHONPATH=tests/tools python3 tests/tools/rtl/counts.py
"""

from synthesis import core_luts
from units import PRESETS

for top in ("one_octave", "rsqrt_core"):
    print(f"f32-min-logic, {top}: {core_luts(PRESETS['f32-min-logic'], top):,} LUT4")
