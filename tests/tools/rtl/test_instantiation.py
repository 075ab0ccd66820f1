"""The instantiations in a bundle's README, pasted into a module of the user's."""

import re

from units import RtlTest, Unit, only, run

DESIGN = "format=s4.6&output_format=e4m6&method=recurrence"
OPTIONS = [
    "",
    "&interface=enable&reset=async_n&flags=true&tag_bits=1",
    "&interface=ready&inexact=true&tag_bits=5",
    "&interface=axis&flags=true",
    "&interface=axis&flags=true&tuser_flags=true&tag_bits=3",
]


def pasted(readme, language):
    """The instantiation, and each signal that it connects with the width that its comment states."""
    (text,) = re.findall(rf"```{language}\n(.*?)```", readme, re.DOTALL)
    signals = re.findall(r"(\w+)\)?,? +(?://|--) (?:in|out)(?:, width (\d+))?:", text)
    return text, [(name, width and int(width) - 1) for name, width in signals]


class Instantiation(RtlTest):
    def check_compiles(self, options):
        folder = Unit(DESIGN + options).unpack()
        readme = only(folder, "*README.md").read_text()
        text, signals = pasted(readme, "verilog")
        wires = "".join(f"wire {'' if top == '' else f'[{top}:0]'} {name};\n" for name, top in signals)
        (folder / "top.v").write_text(f"`default_nettype none\nmodule top;\n{wires}{text}endmodule\n")
        # Verilator reports a port that is missing, and one that has another width.
        self.assertEqual(run(folder, "verilator --lint-only --top-module top top.v rsqrt.v"), "")

        text, signals = pasted(readme, "vhdl")
        declared = "".join(
            f"signal {name} : std_logic{'' if top == '' else f'_vector({top} downto 0)'};\n"
            for name, top in signals
        )
        heading = "library ieee; use ieee.std_logic_1164.all;\nentity top is end;\narchitecture own of top is"
        (folder / "top.vhd").write_text(f"{heading}\n{declared}begin\n{text}end;\n")
        run(folder, "ghdl -a --std=08 rsqrt.vhd top.vhd && ghdl --elab-run --std=08 top --stop-time=1ns")

    def test_each_compiles_with_the_stated_widths(self):
        self.check_each(self.check_compiles, OPTIONS)
