"""The bundle's own test benches, in both languages."""

import math
import re
from dataclasses import replace

from designs import EXTREME, OPTIONED, OTHER_FUNCTIONS, PAIRED, RANDOM
from recurrences import RECURRENCES
from units import PRESETS, RtlTest, Unit, attempt, commands, run, thin

SMALL = Unit("format=f16&address_bits=6&interpolation_factor=4&word_bits=12&trim_bits=2&iterations=1")


class Benches(RtlTest):
    def check_passes(self, unit, vhdl_vectors=math.inf, verilog_vectors=math.inf):
        """GHDL multiplies bit by bit, so it may take fewer vectors."""
        folder = unit.unpack()
        self.assertGreater(thin(folder, math.inf), min(1000, 2 ** unit.widths()[0] - 1))
        self.check_tool(folder, "iverilog", thin(folder, verilog_vectors))
        self.check_tool(folder, "ghdl", thin(folder, vhdl_vectors))
        self.assertEqual(run(folder, unit.own("ghdl -a --std=93 rsqrt.vhd rsqrt_tb.vhd")), "")

    def check_tool(self, folder, tool, vectors):
        output = run(folder, commands(folder)[tool])
        self.assertIn(f"PASS: {vectors} vectors", output)
        self.assertNotIn("warning", output.lower())

    def check_fails(self, folder, tool, message):
        done = attempt(folder, commands(folder)[tool])
        self.assertNotEqual(done.returncode, 0, tool)
        self.assertRegex(done.stdout, message)
        self.assertNotIn("PASS", done.stdout)

    def check_change_fails(self, unit, tool, name, old, new, message):
        folder = unit.unpack()
        thin(folder, 200)
        self.assertIn(old, text := (folder / name).read_text())
        (folder / name).write_text(text.replace(old, new))
        self.check_fails(folder, tool, message)

    def test_every_preset_passes(self):
        self.check_each(self.check_passes, PRESETS.values())

    def test_random_designs_pass(self):
        self.check_each(lambda unit: self.check_passes(unit, vhdl_vectors=120), RANDOM)

    def test_designs_of_every_kind_of_pairing_pass(self):
        self.check_each(lambda unit: self.check_passes(unit, vhdl_vectors=120), PAIRED)

    def test_units_of_each_function_pass(self):
        self.check_each(
            lambda unit: self.check_passes(unit, vhdl_vectors=100, verilog_vectors=1000), OTHER_FUNCTIONS
        )

    def test_recurrences_pass(self):
        self.check_each(
            lambda unit: self.check_passes(unit, vhdl_vectors=40, verilog_vectors=300), RECURRENCES
        )

    def test_extreme_designs_pass(self):
        self.check_each(lambda unit: self.check_passes(unit, vhdl_vectors=120), EXTREME)

    def test_a_spread_of_designs_and_options_passes(self):
        self.check_each(lambda unit: self.check_passes(unit, vhdl_vectors=60, verilog_vectors=300), OPTIONED)

    def test_every_preset_passes_when_fast_and_when_shared(self):
        styles = [("fast", "flags=true"), ("shared", "dsp=16x16")]
        units = [unit.built(*style) for unit in PRESETS.values() for style in styles]
        self.check_each(lambda unit: self.check_passes(unit, vhdl_vectors=40, verilog_vectors=200), units)

    def test_the_vhdl_also_passes_as_1993(self):
        def check(unit):
            folder = unit.unpack()
            thin(folder, 100)
            self.assertIn("PASS", run(folder, commands(folder)["ghdl"].replace("--std=08", "--std=93")))

        self.check_each(check, [*SMALL.in_every_style(), SMALL.built("shared", "interface=axis&tag_bits=3")])

    def test_each_pipeline_passes_with_each_rom_in_one_bank_and_in_two(self):
        self.check_each(
            self.check_passes, PRESETS["riscv-vfrsqrt7"].in_every_style() + SMALL.in_every_style()
        )

    def test_every_command_of_the_readme_runs_as_written(self):
        unit = replace(SMALL, rom="file", name="inv_root")
        listed = commands(unit.unpack())
        self.assertEqual(list(listed), ["iverilog", "verilator", "ghdl", "fusesoc", "yosys", "ghdl+yosys"])

        def check(command):
            self.assertIn("MULT18X18D" if "yosys" in command else "PASS", run(unit.unpack(), command))

        self.check_each(check, [*listed.values(), listed["fusesoc"].replace(" sim ", " sim_vhdl ")])

    def test_fusesoc_fails_when_the_bench_does(self):
        def check(target):
            folder = SMALL.unpack()
            (folder / "rom_vectors.mem").write_text("000\n" * 16)
            done = attempt(folder, commands(folder)["fusesoc"].replace(" sim ", f" {target} "))
            self.assertEqual((done.returncode != 0, "ROM word" in done.stdout), (True, True), done.stdout)

        self.check_each(check, ["sim", "sim_vhdl"])

    def test_a_fault_in_a_tag_a_flag_a_stall_or_the_reset_fails(self):
        # Each is a change to the Verilog, the same change to the VHDL, and what the bench must say.
        faults = [
            (("in_tag_d2 <= in_tag_d1", "in_tag_d2 <= in_tag"),) * 2 + ("tag",),
            (
                ("invalid = raises_invalid", "invalid = !raises_invalid"),
                ("invalid <= raises", "invalid <= not raises"),
                "flags",
            ),
            ((".ce(advance)", ".ce(1'b1)"), ("ce => advance", "ce => '1'"), "gives"),
            (
                ("if (rst)", "if (rst && ^valid === 1'bx)"),
                ("rst = '1' then", "rst = '1' and valid(0) = 'U' then"),
                "out_valid",
            ),
            (
                ("out_valid = ", "out_valid = out_ready && "),
                ("out_valid <= ", "out_valid <= out_ready and "),
                "out_valid",
            ),
        ]

        unit = SMALL.built("full", "interface=ready&tag_bits=5&flags=true")
        languages = enumerate([("iverilog", "rsqrt.v"), ("ghdl", "rsqrt.vhd")])
        cases = [(*files, *fault[at], fault[2]) for at, files in languages for fault in faults]
        self.check_each(lambda case: self.check_change_fails(unit, *case), cases)

    def test_a_register_that_outlives_a_reset_fails(self):
        # Each starts at 0, and then takes its next value whatever the reset says.
        faults = [
            ("shared", "", "is_done", "will_be_done"),
            ("full", "interface=axis", "is_aside", "waits"),
        ]
        changes = [
            ("iverilog", "rsqrt.v", "{} <= 1'h0;", "{} <= {} === 1'b1;"),
            ("ghdl", "rsqrt.vhd", "{} <= '0';", "{} <= to_stdulogic(to_bit({}));"),
        ]
        cases = [
            (SMALL.built(pipeline, options), tool, name, old.format(register), new.format(register, value))
            for pipeline, options, register, value in faults
            for tool, name, old, new in changes
        ]
        enabled = SMALL.built("full", "interface=enable")
        cases += [
            (enabled, "iverilog", "rsqrt.v", "if (rst)", "if (rst && ce)"),
            (enabled, "ghdl", "rsqrt.vhd", "if rst = '1'", "if rst = '1' and ce = '1'"),
        ]
        # An asynchronous reset that waits for the clock.
        at_once = SMALL.built("full", "reset=async_n")
        cases += [
            (at_once, "iverilog", "rsqrt.v", " or negedge rst_n", ""),
            (at_once, "ghdl", "rsqrt.vhd", "if rst_n = '0' then", "if rst_n = '0' and rising_edge(clk) then"),
        ]
        self.check_each(lambda case: self.check_change_fails(*case, "out_valid"), cases)

    def test_a_flipped_rom_bit_fails_even_where_iterations_hide_it(self):
        # Each pattern ends at the last digit of the word at address 2.
        places = [
            ("inline", "iverilog", "rsqrt.v", r"'d1: even_word <= 20'h\w{5}"),
            ("inline", "ghdl", "rsqrt.vhd", r'even_words : word_array := \(\s+x"\w+", x"\w{5}'),
            ("file", "iverilog", "rom.even.mem", r"\w+\n\w+"),
            ("file", "ghdl", "rom.even.mem", r"\w+\n\w+"),
        ]

        def check(place):
            rom, tool, name, pattern = place
            folder = replace(PRESETS["mlt-b"], rom=rom).unpack()
            text = (folder / name).read_text()
            at = re.search(pattern, text).end() - 1
            (folder / name).write_text(f"{text[:at]}{int(text[at], 16) ^ 1:X}{text[at + 1 :]}")
            self.check_fails(
                folder, tool, "ROM word 2 is" if rom == "inline" else f"{name}.*does not hold the words"
            )

        self.check_each(check, places)

    def test_a_wrong_last_result_fails(self):
        def check(tool):
            folder = SMALL.unpack()
            text = (folder / "vectors.mem").read_text()
            (folder / "vectors.mem").write_text(f"{text[:-2]}{int(text[-2], 16) ^ 1:X}\n")
            self.check_fails(folder, tool, "FAIL: 1 mismatches")

        self.check_each(check, ["iverilog", "ghdl"])

    def test_a_missing_file_fails(self):
        def check(case):
            tool, name = case
            folder = replace(SMALL, rom="file").unpack()
            (folder / name).unlink()
            self.check_fails(folder, tool, re.escape(name))

        names = ["vectors.mem", "rom_vectors.mem", "rom.odd.mem"]
        self.check_each(check, [(tool, name) for tool in ("iverilog", "ghdl") for name in names])
