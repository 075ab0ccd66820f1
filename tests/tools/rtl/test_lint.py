"""Linters find nothing in the Verilog, and both languages keep to what every flow takes."""

import re
from dataclasses import replace

from designs import EXTREME, OPTIONED, OTHER_FUNCTIONS, PAIRED, RANDOM
from pyslang.driver import Driver
from recurrences import RECURRENCES
from units import PRESETS, RtlTest, Unit, run

DEEP = Unit("address_bits=17&word_bits=7&iterations=0")


def slang_passes(folder, files, *flags):
    """Whether slang compiles the files with no error and no warning. One wire is unused on purpose."""
    driver = Driver()
    driver.addStandardArgs()
    paths = [str(folder / name) for name in files.split()]
    assert driver.parseCommandLine(
        " ".join(["slang", "-Weverything", "-Wno-unused-net", "-Werror", *flags, *paths])
    )
    return driver.processOptions() and driver.parseAllSources() and driver.runFullCompilation(quiet=True)


class Lint(RtlTest):
    maxDiff = None

    def test_verilator_and_slang_find_nothing(self):
        def check(unit):
            folder = unit.download("rsqrt.v")
            self.assertEqual(run(folder, "verilator --lint-only -Wall rsqrt.v"), "")
            self.assertTrue(slang_passes(folder, "rsqrt.v"))

        others = [replace(unit, pipeline="none", rom="file") for unit in PRESETS.values()]
        others += [unit.built(pipeline) for unit in PRESETS.values() for pipeline in ("fast", "shared")]
        others += RECURRENCES
        self.check_each(
            check, [*PRESETS.values(), *others, *RANDOM, *EXTREME, *PAIRED, *OPTIONED, *OTHER_FUNCTIONS]
        )

    def test_a_file_with_or_without_a_timescale_may_come_before_or_after_ours(self):
        for theirs, ours in [
            ("", ""),
            ("`timescale 1ns/1ps", "timescale=1ns/1ps"),
            ("`timescale 1ns/1ps", ""),
        ]:
            folder = PRESETS["f16-faithful"].built("full", ours).download("rsqrt.v")
            (folder / "other.v").write_text(f"{theirs}\nmodule other;\nendmodule\n")
            # slang refuses any mix of modules with and without a timescale, unless it has a default.
            flags = ["--timescale=1ns/1ps"] if theirs and not ours else []
            for files in ("rsqrt.v other.v", "other.v rsqrt.v"):
                self.assertEqual(run(folder, f"verilator --lint-only -Wall -Wno-MULTITOP {files}"), "")
                self.assertTrue(slang_passes(folder, files, *flags))
                self.assertTrue(slang_passes(folder, files, "--single-unit", *flags))

    def test_a_deep_rom_needs_no_initial_block(self):
        for rom, has_initial in [("inline", True), ("case", False)]:
            self.assertEqual(b"initial" in replace(DEEP, rom=rom).file("rsqrt.v"), has_initial)

    def test_no_vhdl_loop_passes_the_limit_of_vivado(self):
        text = replace(DEEP, rom="file").file("rsqrt.vhd").decode()
        turns = [int(count) for count in re.findall(r"for \w+ in 1 to (\d+) loop", text)]
        self.assertEqual(len(turns), text.count("end loop"))
        self.assertEqual(turns[0] * turns[1], 1 << 17)
        self.assertLessEqual(max(turns), 65536)
