"""The bundle's own test benches, in both languages."""

import math
import random
import re
from dataclasses import replace

from designs import EXTREME, PAIRED, RANDOM
from units import PRESETS, RtlTest, Unit, attempt, run

SPECIAL_VALUES = 20
SMALL = Unit("format=f16&address_bits=6&interpolation_factor=4&word_bits=12&trim_bits=2&iterations=1")


def commands(folder):
    """The commands of a bundle's README, by the tool that starts each."""
    text = (folder / "README.md").read_text().partition("Run these")[2]
    return {line.split()[0]: line for line in re.findall(r"^    (.+)", text, re.MULTILINE)}


def thin(folder, count):
    """Leaves the VHDL bench `count` vectors from all over its file, as GHDL multiplies bit by bit."""
    lines = (folder / "vectors.mem").read_text().splitlines(keepends=True)
    kept = lines[:SPECIAL_VALUES] + random.Random(1).sample(lines[SPECIAL_VALUES:], count - SPECIAL_VALUES)
    (folder / "vectors.mem").write_text("".join(kept))
    bench = folder / "rsqrt_tb.vhd"
    bench.write_text(re.sub(r"(VECTORS : natural := )\d+", rf"\g<1>{count}", bench.read_text()))
    return count


class Benches(RtlTest):
    def check_passes(self, unit, vhdl_vectors=math.inf):
        folder = unit.unpack()
        vectors = len((folder / "vectors.mem").read_text().splitlines())
        self.assertGreater(vectors, min(1000, 2 ** unit.widths()[0] - 1))
        self.check_tool(folder, "iverilog", vectors)
        self.check_tool(folder, "ghdl", thin(folder, vhdl_vectors) if vectors > vhdl_vectors else vectors)

    def check_tool(self, folder, tool, vectors):
        output = run(folder, commands(folder)[tool])
        self.assertIn(f"PASS: {vectors} vectors", output)
        self.assertNotIn("warning", output.lower())

    def check_fails(self, folder, tool, message):
        done = attempt(folder, commands(folder)[tool])
        self.assertNotEqual(done.returncode, 0, tool)
        self.assertRegex(done.stdout, message)
        self.assertNotIn("PASS", done.stdout)

    def test_every_preset_passes(self):
        self.check_each(self.check_passes, PRESETS.values())

    def test_random_designs_pass(self):
        self.check_each(lambda unit: self.check_passes(unit, vhdl_vectors=120), RANDOM)

    def test_designs_of_every_kind_of_pairing_pass(self):
        self.check_each(lambda unit: self.check_passes(unit, vhdl_vectors=120), PAIRED)

    def test_extreme_designs_pass(self):
        self.check_each(lambda unit: self.check_passes(unit, vhdl_vectors=120), EXTREME)

    def test_each_pipeline_passes_with_each_rom_in_one_bank_and_in_two(self):
        self.check_each(
            self.check_passes, PRESETS["riscv-vfrsqrt7"].in_every_style() + SMALL.in_every_style()
        )

    def test_every_command_of_the_readme_runs_as_written(self):
        unit = replace(SMALL, rom="file", name="inv_root")
        self.assertEqual(list(commands(unit.unpack())), ["iverilog", "verilator", "ghdl", "yosys"])

        def check(tool):
            folder = unit.unpack()
            self.assertIn("DSP48E1" if tool == "yosys" else "PASS", run(folder, commands(folder)[tool]))

        self.check_each(check, ["verilator", "yosys", "iverilog", "ghdl"])

    def test_a_flipped_rom_bit_fails_even_where_iterations_hide_it(self):
        # Each pattern ends at the last digit of the word at address 2.
        places = [
            ("inline", "iverilog", "rsqrt.v", r"'d1: even_word <= 20'h\w{5}"),
            ("inline", "ghdl", "rsqrt.vhd", r'even_words : word_array := \(\s+20x"\w+", 20x"\w{5}'),
            ("file", "iverilog", "rom.even.mem", r"\w+\n\w+"),
            ("file", "ghdl", "rom.even.mem", r"\w+\n\w+"),
        ]

        def check(place):
            rom, tool, name, pattern = place
            folder = replace(PRESETS["mlt-b"], rom=rom).unpack()
            text = (folder / name).read_text()
            at = re.search(pattern, text).end() - 1
            (folder / name).write_text(f"{text[:at]}{int(text[at], 16) ^ 1:X}{text[at + 1 :]}")
            self.check_fails(folder, tool, "ROM word 2 is")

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
