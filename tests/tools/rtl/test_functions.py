"""What sqrt and 1/x add to the RTL: flags, and names that let all three functions share a project."""

import io
import runpy
import zipfile
from fractions import Fraction

from designs import found
from drive import SOURCES, drive
from units import RtlTest, run

FUNCTIONS = ["rsqrt", "sqrt", "reciprocal"]
FLAGS = ["invalid", "divide_by_zero", "overflow", "underflow", "inexact"]
C_USER = """
#include <math.h>
#include <stdio.h>
#include "rsqrt.h"
#include "sqrt_unit.h"
#include "reciprocal_unit.h"
int main(void) {
    printf("%x %x %x", rsqrt_bits(0x4400), sqrt_unit_bits(0x4400), reciprocal_unit_bits(0x4400));
    return 0;
}
"""
VHDL_USER = """
library ieee;
use ieee.math_real.all, ieee.fixed_pkg.all, ieee.float_pkg.all;
use work.all, work.rsqrt_pkg.all, work.sqrt_unit_pkg.all, work.reciprocal_unit_pkg.all;
entity user is end;
architecture a of user is
  constant clocks : natural := RSQRT_LATENCY + SQRT_UNIT_LATENCY + RECIPROCAL_UNIT_LATENCY;
begin
  assert sqrt(4.0) = 2.0 and to_real(reciprocal(to_ufixed(2, 3, -3))) = 0.5 and clocks > 0 severity failure;
end;
"""


def magnitude(form, pattern):
    """Of a float with these exponent and fraction bits. The exponent of infinity is read like any other."""
    field, fraction = divmod(pattern % (1 << sum(form)), 1 << form[1])
    bias = (1 << form[0] - 1) - 1
    return (fraction + (field > 0) * (1 << form[1])) * Fraction(2) ** (max(field, 1) - bias - form[1])


def ieee_flags(function, source, target, flushes, x, y):
    """The flags that IEEE 754 raises for the input x, whose correctly rounded result is y."""
    infinity, is_negative = (1 << source[0]) - 1 << source[1], x >> sum(source)
    size, value = x % (1 << sum(source)), magnitude(source, x)
    if size > infinity:
        return set() if size >> source[1] - 1 & 1 else {"invalid"}
    if size == 0 or (flushes and size < 1 << source[1]):
        return set() if function == "sqrt" else {"divide_by_zero"}
    if is_negative and function != "reciprocal":
        return {"invalid"}
    if size == infinity:
        return set()
    square = value ** {"rsqrt": -1, "sqrt": 1, "reciprocal": -2}[function]
    if y % (1 << sum(target)) == (1 << target[0]) - 1 << target[1]:
        return {"overflow", "inexact"}
    if magnitude(target, y) ** 2 == square:
        return set()
    return {"inexact", "underflow"} if square < magnitude(target, 1 << target[1]) ** 2 else {"inexact"}


class Functions(RtlTest):
    def test_the_flags_of_a_correct_unit_are_those_of_ieee_754(self):
        def check(case):
            function, method, (source, target), subnormals, language = case
            formats = "format=e{}m{}&output_format=e{}m{}".format(*source, *target)
            need = f"function={function}&method={method}&{formats}&subnormals={subnormals}&target=correct"
            unit = found(need).built("none", "flags=true&inexact=true")
            folder, bits = unit.download(SOURCES[language]), 1 + sum(source)
            inputs, text = range(1 << bits), unit.file("rsqrt.v").decode()
            results = unit.evaluate(inputs)
            expected = [
                (y, ieee_flags(function, source, target, subnormals == "flush", x, y))
                for x, y in zip(inputs, results, strict=True)
            ]
            # A flag that can't occur may have no port.
            flags = [flag for flag in FLAGS if f" {flag}" in text.partition("module ")[2].partition(");")[0]]
            outputs = {"y": 1 + sum(target)} | dict.fromkeys(flags, 1)
            rows = [(1, x) for x in inputs]
            seen = drive(folder, language, unit.module(), {"in_valid": 1, "x": bits}, outputs, rows)
            seen = [
                (y, {flag for flag, bit in zip(flags, raised, strict=True) if bit != 0})
                for y, *raised in seen
            ]
            self.assertEqual(
                [row for row in zip(inputs, seen, expected, strict=True) if row[1] != row[2]][:3], []
            )

        # The second output is too narrow for the results of each function, and the third has ties.
        pairings = [((4, 5), (4, 5)), ((6, 3), (3, 4)), ((4, 6), (4, 2))]
        cases = [
            (function, method, pairing, subnormals)
            for function in FUNCTIONS
            for method in ("polynomial", "direct", "recurrence")
            for pairing in pairings
            for subnormals in ("keep", "flush")
        ]
        self.check_each(check, [(*case, list(SOURCES)[number % 5 == 0]) for number, case in enumerate(cases)])

    def test_units_of_all_three_functions_live_in_one_project(self):
        units = [found(f"function={it}&format=f16&target=correct&rom=file") for it in FUNCTIONS]
        bundles = [zipfile.ZipFile(io.BytesIO(unit.file("bundle.zip"))) for unit in units]
        names = [name for bundle in bundles for name in bundle.namelist()]
        self.assertEqual(len(set(names)), len(names))
        folder = units[0].download()
        for bundle in bundles:
            bundle.extractall(folder)
        modules = [unit.module() for unit in units]
        self.assertEqual(
            run(folder, f"iverilog -g2012 -Wall {' '.join(f'{it}.v {it}_tb.v' for it in modules)}"), ""
        )
        (folder / "user.vhd").write_text(VHDL_USER)
        sources = " ".join(f"{it}.vhd" for it in modules)
        run(folder, f"ghdl -a --std=08 {sources} user.vhd && ghdl --elab-run --std=08 user")
        (folder / "user.c").write_text(C_USER)
        self.assertEqual(run(folder, "gcc -Wall -Werror user.c && ./a.out"), "3800 4000 3400")
        self.assertEqual(
            [runpy.run_path(folder / f"{it}.py")[f"{it}_bits"](0x4400) for it in modules],
            [0x3800, 0x4000, 0x3400],
        )
