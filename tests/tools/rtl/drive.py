"""Drives any module cycle by cycle, in either language, with nothing from the bundle."""

from units import run

SOURCES = {"verilog": "rsqrt.v", "vhdl": "rsqrt.vhd"}
COMMANDS = {
    "verilog": "iverilog -g2005 -s driver driver.v rsqrt.v && vvp a.out",
    "vhdl": "ghdl -a --std=08 rsqrt.vhd driver.vhd && ghdl --elab-run --std=08 driver --ieee-asserts=disable",
}

VERILOG = """
module driver;
  reg clk = 0;
  reg [{inputs}-1:0] inputs, rows [0:{cycles}-1];
  wire [{outputs}-1:0] outputs;
  integer i;
  {module} {parameters} unit ({ports});
  initial begin
    $readmemb("rows.txt", rows);
    for (i = 0; i < {cycles}; i = i + 1) begin
      inputs = rows[i];
      #1 $display("%b", outputs);
      clk = 1;
      #1 clk = 0;
    end
  end
endmodule
"""

VHDL = """
library ieee;
use ieee.std_logic_1164.all;
use std.textio.all;
entity driver is end;
architecture bench of driver is
  signal clk : std_logic := '0';
  signal inputs : std_logic_vector({inputs}-1 downto 0);
  signal outputs : std_logic_vector({outputs}-1 downto 0);
begin
  unit : entity work.{module} {parameters} port map ({ports});
  process
    file rows : text open read_mode is "rows.txt";
    variable row : line;
    variable bits : std_logic_vector(inputs'range);
  begin
    while not endfile(rows) loop
      readline(rows, row);
      read(row, bits);
      inputs <= bits;
      wait for 1 ns;
      write(output, to_string(outputs) & LF);
      clk <= '1';
      wait for 1 ns;
      clk <= '0';
    end loop;
    wait;
  end process;
end;
"""


def fields(ports):
    """Each port's name, and its lowest and highest bit when they lie side by side."""
    low = 0
    for name, width in ports.items():
        yield name, low, low + width - 1
        low += width


def drive(folder, language, module, inputs, outputs, rows, clocked=True, paths=None):
    """The outputs just before each rising edge, None where unknown, for each row of input values.

    `inputs` and `outputs` give each port's width, and `paths` the parameters that name files.
    """
    verilog = language == "verilog"
    connect = (".{}({})" if verilog else "{} => {}").format
    part = ("{}[{}:{}]" if verilog else "{}({} downto {})").format
    bit = ("{}[{}]" if verilog else "{}({})").format
    ports = [connect("clk", "clk")] * clocked + [
        connect(name, bit(bus, low) if low == high else part(bus, high, low))
        for bus, widths in (("inputs", inputs), ("outputs", outputs))
        for name, low, high in fields(widths)
    ]
    parameters = ", ".join(connect(name, f'"{path}"') for name, path in (paths or {}).items())
    bench = (VERILOG if verilog else VHDL).format(
        module=module,
        parameters=parameters and f"{'#' if verilog else 'generic map '}({parameters})",
        ports=", ".join(ports),
        inputs=sum(inputs.values()),
        outputs=sum(outputs.values()),
        cycles=len(rows),
    )
    (folder / ("driver.v" if verilog else "driver.vhd")).write_text(bench)
    lines = (
        "".join(reversed([f"{value:0{width}b}" for value, width in zip(row, inputs.values(), strict=True)]))
        for row in rows
    )
    (folder / "rows.txt").write_text("\n".join(lines) + "\n")
    printed = run(folder, COMMANDS[language])
    return [
        tuple(number(line[::-1][low : high + 1][::-1]) for _, low, high in fields(outputs))
        for line in printed.splitlines()
    ]


def number(bits):
    return int(bits, 2) if set(bits) <= {"0", "1"} else None
