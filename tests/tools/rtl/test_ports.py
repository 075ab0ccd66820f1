"""The top module and the core do what the header says, clock by clock."""

import math
import random
import re
import struct
from dataclasses import replace

from designs import PAIRED, RANDOM
from drive import SOURCES, drive
from units import PRESETS, RtlTest, Unit, run

CYCLES = 400
UNITS = [
    *(PRESETS[name] for name in ("riscv-vfrsqrt7", "alt-2k", "f32-min-logic")),
    *PRESETS["mlt-b"].in_every_style(),
]
CASES = [(unit, language) for unit in UNITS for language in SOURCES]
# A user's design that sizes something by the latency, and the command that runs it.
READERS = {
    "verilog": (
        "user.v",
        'module user; localparam N = `RSQRT_LATENCY; initial $display("<%0d>", N); endmodule',
        "iverilog -s user rsqrt.v user.v && vvp a.out",
    ),
    "vhdl": (
        "user.vhd",
        "use work.rsqrt_pkg.all; entity user is end; architecture a of user is begin"
        """ assert false report "<" & integer'image(RSQRT_LATENCY) & ">" severity note; end;""",
        "ghdl -a --std=08 user.vhd && ghdl --elab-run --std=08 user",
    ),
}


def stated(folder, language, pattern):
    return int(re.search(pattern + r" (\d+) clocks", (folder / SOURCES[language]).read_text())[1])


class Ports(RtlTest):
    def check_top(self, unit, language, folder, paths=None):
        latency, rng = stated(folder, language, "Latency:"), random.Random(1)
        self.assertEqual(latency == 0, unit.pipeline == "none")
        resets = {0, 100, 200, 201, 202, 205}
        rows = [(int(at in resets), int(rng.random() < 0.7), rng.getrandbits(31)) for at in range(CYCLES)]
        results = unit.evaluate([x for _, _, x in rows])
        inputs, outputs = {"rst": 1, "in_valid": 1, "x": 32}, {"out_valid": 1, "y": 32}
        seen = drive(folder, language, "rsqrt", inputs, outputs, rows, paths=paths)
        self.assertEqual(len(seen), CYCLES)
        for now in range(1, CYCLES):
            sent = now - latency
            is_due = sent >= 0 and rows[sent][1] and resets.isdisjoint(range(sent, now))
            self.assertEqual(seen[now][0], int(is_due), f"out_valid in cycle {now}")
            if is_due:
                self.assertEqual(seen[now][1], results[sent], f"y in cycle {now}")

    def test_results_come_at_the_stated_latency_through_gaps_and_resets(self):
        self.check_each(lambda case: self.check_top(*case, case[0].download(SOURCES[case[1]])), CASES)

    def test_a_latency_that_is_asked_for_is_that_of_the_cost_the_header_the_constant_and_the_results(self):
        def check(case):
            unit, language = case
            folder, latency = unit.download(SOURCES[language]), unit.report()["cost"]["latency"]
            self.assertIn(unit.options, ("", f"latency={latency}"))
            self.assertEqual(stated(folder, language, "Latency:"), latency)
            self.check_top(unit, language, folder)
            name, text, command = READERS[language]
            (folder / name).write_text(text)
            self.assertIn(f"<{latency}>", run(folder, command))

        asked = [f"latency={clocks}" for clocks in (1, 2, 3, 6, 11, 50)]
        units = [PRESETS["f32-min-logic"].built("full", options) for options in asked]
        units += [PRESETS["f32-faithful"].built(pipeline) for pipeline in ("full", "none", "fast")]
        self.check_each(check, [(unit, language) for unit in units for language in SOURCES])

    def test_the_flags_are_those_of_ieee_754(self):
        def expected(x, flushes):
            value = struct.unpack("<e", x.to_bytes(2, "little"))[0]
            is_zero = value == 0 or (flushes and abs(value) < 2**-14)
            return int((value < 0 and not is_zero) or (math.isnan(value) and not x & 0x200)), int(is_zero)

        def check(case):
            subnormals, language = case
            unit = Unit(f"preset=f16-faithful&subnormals={subnormals}", "none", options="flags=true")
            inputs = [top << 8 | low for top in range(256) for low in (0, 1, 255)]
            folder, outputs = unit.download(SOURCES[language]), {"invalid": 1, "divide_by_zero": 1}
            seen = drive(
                folder, language, "rsqrt", {"in_valid": 1, "x": 16}, outputs, [(1, x) for x in inputs]
            )
            self.assertEqual(seen, [expected(x, subnormals == "flush") for x in inputs])

        self.check_each(check, [(it, language) for it in ("keep", "flush") for language in SOURCES])

    def test_parameters_give_the_images_other_paths(self):
        def check(case):
            preset, files, language = case
            unit = replace(PRESETS[preset], rom="file")
            folder = unit.download(SOURCES[language])
            (folder / "images").mkdir()
            for image in list(folder.glob("*.mem")):
                image.rename(folder / "images" / image.name)
            self.check_top(unit, language, folder, {key: f"images/{name}" for key, name in files.items()})

        layouts = [
            ("mlt-64", {"ROM_FILE": "rom.mem"}),
            ("mlt-a", {"EVEN_FILE": "rom.even.mem", "ODD_FILE": "rom.odd.mem"}),
        ]
        self.check_each(check, [(*layout, language) for layout in layouts for language in SOURCES])

    def test_the_core_works_alone_at_its_stated_latency(self):
        def check(case):
            unit, language = case
            folder, rng = unit.download(SOURCES[language]), random.Random(2)
            latency = stated(folder, language, "Its latency is")
            fractions = [0, 1, (1 << 23) - 1, *(rng.getrandbits(23) for _ in range(CYCLES // 2))]
            rows = [(fraction, odd) for fraction in fractions for odd in (0, 1)]
            results = unit.evaluate([(127 + odd) << 23 | fraction for fraction, odd in rows])
            # The results are in [1/2, 1], where the bit patterns count units of 2^-24.
            expected = [(result - (125 << 23),) for result in results]
            inputs, outputs = {"fraction": 23, "odd": 1}, {"significand": 25}
            rows += [(0, 0)] * latency
            seen = drive(folder, language, "rsqrt_core", inputs, outputs, rows, unit.pipeline == "full")
            self.assertEqual(seen[latency:], expected)

        self.check_each(check, CASES)

    def test_the_latency_is_the_sum_in_the_manual(self):
        def check(unit):
            design, folder = unit.report()["design"], replace(unit, pipeline="full").download("rsqrt.v")
            if not design.get("normalize", True):
                return self.assertEqual(stated(folder, "verilog", "Latency:"), 2)
            linear = design["interpolation"] == "linear" and design["interpolation_factor"] > 1
            interpolation = 4 if design["interpolation"] == "quadratic" else 3 * linear
            auxiliary, scale = design["table"] == "auxiliary", design["odd_exponent"] == "scale"
            interpolation += 2 * design.get("degree", 0)
            rounding = not scale and not design["iterations"] and (auxiliary or not interpolation)
            correction = 4 * (design["rounding"] == "correct")
            core = (
                1 + interpolation + auxiliary + 2 * scale + 5 * design["iterations"] + rounding + correction
            )
            found = [stated(folder, "verilog", words) for words in ("Latency:", "Its latency is")]
            if unit in PAIRED:
                return self.assertLessEqual(found[0], core + 2)
            return self.assertEqual(found, [core + 2, core])

        self.check_each(check, [*PRESETS.values(), *RANDOM, *PAIRED])
