"""What synthesis makes of the RTL."""

import shutil
from dataclasses import replace
from pathlib import Path

from designs import EXTREME, RANDOM, USUAL
from synthesis import ICE40, XILINX, cells, core_luts, tally, top_luts
from units import PRESETS, SERVICE, RtlTest, Unit, run, thin

SCHEDULED = [
    PRESETS[name].built(pipeline, f"interface={interface}&tag_bits=2&flags=true")
    for name, interface in [("f32-correct", "axis"), ("f16-faithful", "ready")]
    for pipeline in ("fast", "shared")
]


def operand_width(cell, port):
    """Without the zeros or sign bits that Verilog adds, up to the width of the result."""
    bits, is_signed = list(cell["connections"][port]), int(cell["parameters"][f"{port}_SIGNED"], 2)
    while len(bits) > 1 and bits[-1] == (bits[-2] if is_signed else "0"):
        bits.pop()
    return len(bits)


class Synthesis(RtlTest):
    def test_presets_have_no_latch_loop_or_undriven_wire(self):
        # Latches come from the front end. The rest of the flow only breaks words into gates.
        def check(unit):
            made = tally(unit.download("rsqrt.v"), "proc; flatten; check -assert; synth -run :fine")
            self.assertIn("$mux", made)
            self.assertEqual([kind for kind in made if "latch" in kind or kind == "$sr"], [])
            self.assertEqual(any("dff" in kind for kind in made), unit.pipeline != "none")

        self.check_each(
            check,
            [replace(u, pipeline=p) for u in [*PRESETS.values(), *USUAL] for p in ("full", "none")]
            + SCHEDULED,
        )

    def test_ghdl_synthesises_the_presets_without_a_warning(self):
        def check(unit):
            command = "ghdl --synth --std=08 --out=verilog rsqrt.vhd -e rsqrt"
            self.assertNotIn("warning", output := run(unit.download("rsqrt.vhd"), command))
            self.assertIn("module rsqrt_rom", output)

        self.check_each(check, [*PRESETS.values(), *PRESETS["mlt-b"].in_every_style(), *USUAL, *SCHEDULED])

    def test_the_multipliers_are_those_of_the_cost(self):
        def check(unit):
            made = cells(replace(unit, rom="file").download("rsqrt.v"), "proc -noopt; flatten", unit.name)
            widths = [
                sorted(operand_width(cell, port) for port in "AB") for cell in made if cell["type"] == "$mul"
            ]
            self.assertCountEqual(widths, map(sorted, unit.report()["cost"]["multipliers"]))

        self.check_each(check, [*PRESETS.values(), *RANDOM, *EXTREME, *USUAL])

    def test_an_interpolated_rom_is_in_block_ram_once(self):
        # 2,048 words of 16 bits fill eight iCE40 blocks exactly, and two Xilinx ones but for parity.
        unit = Unit("address_bits=13&interpolation_factor=4&word_bits=19&trim_bits=3&iterations=0")
        self.assertEqual(unit.report()["cost"]["rom_bits"], 8 * 4096)

        def check(case):
            rom, script, blocks = case
            made = tally(replace(unit, rom=rom).download("rsqrt.v"), script)
            self.assertEqual({kind: count for kind, count in made.items() if "RAM" in kind}, blocks)

        flows = [(XILINX, {"RAMB18E1": 2}), (ICE40, {"SB_RAM40_4K": 8})]
        self.check_each(check, [(rom, *flow) for flow in flows for rom in ("inline", "file")])

    def test_netlists_pass_the_bench(self):
        def check(case):
            unit, script, library = case
            folder = unit.unpack()
            thin(folder, 400)
            run(folder, f"yosys -q -p 'read_verilog rsqrt.v; {script} -top rsqrt; write_verilog gates.v'")
            models = (
                library and Path(shutil.which("yosys")).parents[1] / "share/yosys" / library / "cells_sim.v"
            )
            flags = "-DNETLIST -DNO_ICE40_DEFAULT_ASSIGNMENTS -s rsqrt_tb"
            self.assertIn("PASS", run(folder, f"iverilog {flags} rsqrt_tb.v gates.v {models} && vvp a.out"))

        # Both an iterate and the rounded result go from an adder to a multiplier and beyond.
        unit = Unit(
            "format=f16&address_bits=4&interpolation_factor=2&word_bits=8&iterations=2&rounding=correct"
        )
        combinational = replace(PRESETS["f16-faithful"], pipeline="none", rom="file")
        fixed = Unit("format=s5.5&address_bits=4&word_bits=8&iterations=1&rounding=correct")
        flows = [(XILINX, "xilinx"), (ICE40, "ice40")]
        cases = [(it, *flow) for it in (unit, fixed) for flow in flows]
        # These have products of several tiles, one of them signed.
        wide = Unit("format=e6m19&address_bits=3&word_bits=5&iterations=2")
        for dsp, flow in zip(("25x18", "16x16"), flows, strict=True):
            cases += [(wide.built(it, f"dsp={dsp}&interface=axis"), *flow) for it in ("fast", "shared")]
        cases.append((fixed.built("full", "interface=enable&tag_bits=2"), *flows[0]))
        self.check_each(check, [*cases, (combinational, "synth -flatten", "")])

    def test_f32_min_logic_is_no_larger_than_flopoco(self):
        unit = PRESETS["f32-min-logic"]
        report = unit.report()
        self.assertEqual(report["design"]["odd_exponent"], "table")
        self.assertLessEqual(report["cost"]["rom_bits"], 2 * 7040)
        self.assertTrue(SERVICE.json(f"/v1/accuracy?{unit.design}")["faithful"])
        self.assertIn(core_luts(unit, "one_octave"), range(1, 1872 + 1))

    def test_trimming_leaves_f16_faithful_within_280_luts(self):
        self.assertEqual(PRESETS["f16-faithful"].report()["design"]["trim_bits"], 8)
        self.assertIn(top_luts(PRESETS["f16-faithful"]), range(1, 280 + 1))

    def test_a_target_gives_a_unit_no_larger_than_a_preset_and_near_its_area(self):
        limits = {"bf16-faithful": 160, "f16-faithful": 270, "f32-min-logic": 2280}

        def check(preset):
            found = Unit(f"format={preset.split('-')[0]}&target=faithful")
            luts = top_luts(found)
            self.assertLessEqual(luts, min(limits[preset], top_luts(PRESETS[preset])))
            self.assertAlmostEqual(found.report()["cost"]["area"] / luts, 1, delta=0.2)

        self.check_each(check, list(limits))
