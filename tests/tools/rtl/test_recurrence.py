"""Digit recurrences: their sizes, and correct doubles beside MPFR."""

from drive import SOURCES, drive
from hard_cases import FUNCTIONS, correct, hard_cases, pattern
from synthesis import tally
from units import SERVICE, RtlTest, Unit

# A need for a correct unit, and the most LUT4s that the unit may take on an iCE40.
MOST_LUTS = {
    "format=f32&max_interval=32": 620,
    "format=f16&max_interval=32": 290,
    "format=f32&function=sqrt&max_interval=32": 400,
    "format=f32&function=sqrt&subnormals=flush&pipeline=none": 574,
}


def serial(need):
    """The unit that a search finds, which must be serial, and its interval."""
    report = SERVICE.json(f"/v1/design?{need}&target=correct")
    design, shared, options = report["query"].partition("&pipeline=shared")
    assert shared, report["query"]
    return Unit(design, "shared", options=options.lstrip("&")), report["cost"]["interval"]


def simulated(function, values, language="verilog"):
    """The results of the f64 that max_interval=64 finds, as bit patterns."""
    unit, interval = serial(f"format=f64&function={function}&max_interval=64")
    rows = [(1, 0, 1, 0), (0, 0, 1, 0), *((0, 1, 1, pattern(x)) for x in values for _ in range(interval))]
    inputs, outputs = {"rst": 1, "in_valid": 1, "out_ready": 1, "x": 64}, {"out_valid": 1, "y": 64}
    seen = drive(unit.download(SOURCES[language]), language, unit.module(), inputs, outputs, rows)
    return [y for is_valid, y in seen if is_valid]


class Recurrence(RtlTest):
    def test_a_serial_f64_gives_the_results_of_mpfr_on_hard_cases(self):
        def check(case):
            function, language, stride = case
            values = hard_cases(function)
            self.assertGreater(len(values), 300)
            expected = [pattern(correct(function, x)) for x in values[::stride]]
            self.assertEqual(simulated(function, values[::stride], language), expected)

        languages = [("verilog", 1), ("vhdl", 10)]
        self.check_each(check, [(function, *it) for function in FUNCTIONS for it in languages])

    def test_whole_units_keep_their_sizes(self):
        def check(need):
            query = f"{need}&target=correct"
            folder = Unit("").download()
            (folder / "rsqrt.v").write_bytes(SERVICE.fetch(f"/v1/files/rsqrt.v?{query}&module_name=top"))
            luts = tally(folder, "synth_ice40", "top")["SB_LUT4"]
            self.assertLessEqual(luts, MOST_LUTS[need])
            area = SERVICE.json(f"/v1/design?{query}")["cost"]["area"]
            self.assertAlmostEqual(area, luts, delta=0.2 * luts)

        self.check_each(check, MOST_LUTS)
