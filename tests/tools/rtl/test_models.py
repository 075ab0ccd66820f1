"""The C and Python models against the library."""

import random
import runpy
from dataclasses import replace

from designs import EXTREME, OTHER_FUNCTIONS, PAIRED, RANDOM
from recurrences import RECURRENCES
from units import PRESETS, RtlTest, Unit, run

WARNINGS = "-pedantic -Wall -Wextra -Wconversion -Wshadow -Werror"
PROGRAM = """
#include <stdio.h>
#include "rsqrt.h"
#include "rsqrt.h"
int main(void) {{
    unsigned long long x;
    while (scanf("%llx", &x) == 1) printf("%llx\\n", (unsigned long long){name}_bits(({kind})x));
    return 0;
}}
"""
DPI = """
module user;
  import "DPI-C" function int unsigned inv_root_bits(input int unsigned x);
  import "DPI-C" function longint unsigned wide_bits(input longint unsigned x);
  initial begin
    $display("%h %h", inv_root_bits(32'h40800000), wide_bits(64'h4010000000000000));
    $finish;
  end
endmodule
"""
# The exact step has values of several hundred bits, and shifts them.
WIDE = [
    Unit(f"format={pairing}&address_bits=8&word_bits=10&iterations=3&rounding=correct")
    for pairing in ("f64&output_format=u32.32", "u64&output_format=f64", "s20.44")
]


def inputs(unit, folder):
    """Those of the bundle, and either all the others or random ones of every length."""
    bits, rng = unit.widths()[0], random.Random(1)
    listed = [
        int(line.split()[0], 16) for line in (folder / unit.own("vectors.mem")).read_text().splitlines()
    ]
    return listed + (
        list(range(1 << bits)) if bits <= 16 else [rng.getrandbits(rng.randint(1, bits)) for _ in range(4000)]
    )


class Models(RtlTest):
    def check_same(self, given, found, expected):
        wrong = [row for row in zip(given, found, expected, strict=True) if row[1] != row[2]]
        self.assertEqual(["x = {:X} gives {:X}, expected {:X}".format(*row) for row in wrong[:3]], [])

    def test_both_models_match_the_library(self):
        def check(unit):
            folder = unit.unpack()
            given = inputs(unit, folder)
            expected = unit.evaluate(given)
            kind = "uint32_t" if unit.widths()[0] <= 32 else "uint64_t"
            (folder / "main.c").write_text(unit.own(PROGRAM).format(name=unit.module(), kind=kind))
            (folder / "inputs").write_text("".join(f"{x:x}\n" for x in given))
            run(folder, f"g++ -std=c++11 {WARNINGS} -fsyntax-only -x c++ main.c")
            sanitise = "-fsanitize=undefined -fsanitize-undefined-trap-on-error"
            printed = run(folder, f"gcc -std=c99 {WARNINGS} {sanitise} main.c && ./a.out <inputs")
            self.check_same(given, [int(line, 16) for line in printed.split()], expected)
            python = folder / unit.own("rsqrt.py")
            self.assertNotRegex(python.read_text(), r"(?m)^\s*(import|from) ")
            self.check_same(given, map(runpy.run_path(python)[f"{unit.module()}_bits"], given), expected)

        others = [*OTHER_FUNCTIONS, *RECURRENCES]
        self.check_each(check, [*PRESETS.values(), *RANDOM, *PAIRED, *EXTREME, *WIDE, *others])

    def test_the_python_model_refuses_what_is_no_bit_pattern(self):
        model = runpy.run_path(PRESETS["f16-faithful"].download("rsqrt.py") / "rsqrt.py")["rsqrt_bits"]
        self.assertEqual(model(0x4400), 0x3800)
        for value, error in [(-1, ValueError), (1 << 16, ValueError), (4.0, TypeError)]:
            self.assertRaisesRegex(error, "must be a bit pattern", model, value)

    def test_several_headers_share_a_file_and_systemverilog_calls_them(self):
        folder = replace(PRESETS["f32-correct"], name="inv_root").download("rsqrt.h")
        (folder / "other.h").write_bytes(PRESETS["f16-faithful"].file("rsqrt.h"))
        (folder / "wide.h").write_bytes(replace(PRESETS["f64-correct"], name="wide").file("rsqrt.h"))
        # The first header has the prototypes that the simulator makes of the imports.
        headers = "".join(f'#include "{name}.h"\n' for name in ("Vuser__Dpi", "rsqrt", "other", "wide"))
        (folder / "model.cpp").write_text(f"#define INV_ROOT_EXPORT\n#define WIDE_EXPORT\n{headers}")
        (folder / "user.sv").write_text(DPI)
        build = "verilator --binary -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' user.sv model.cpp >build.log"
        self.assertEqual(
            run(folder, f"{build} && obj_dir/Vuser").split()[:2], ["3f000000", "3fe0000000000000"]
        )
