"""rom.mem and rom.memb, through $readmemh and $readmemb in simulators and synthesis."""

import json
import re

from roms import ROMS, RomTest, run

TASKS = {"mem": "$readmemh", "memb": "$readmemb"}
MEMORIES = [(f"{rom.name}_{form}", rom, form) for rom in ROMS for form in TASKS]


class Readmem(RomTest):
    def test_icarus_loads_both(self):
        self.write_bench()
        run("iverilog", "-o", "bench", "bench.v", cwd=self.folder)
        self.check_printed(run("vvp", "-n", "bench", cwd=self.folder))

    def test_verilator_loads_both(self):
        self.write_bench()
        unoptimised = ["-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0"]
        run("verilator", "--binary", *unoptimised, "bench.v", cwd=self.folder)
        self.check_printed(run(self.folder / "obj_dir/Vbench", cwd=self.folder))

    def test_yosys_loads_both(self):
        for name, rom, form in MEMORIES:
            (self.folder / "top.v").write_text(
                f"module top(input [31:0] a, output [{rom.width - 1}:0] q);\n"
                f"{self.declare(name, rom)}\n"
                f"initial {self.load(name, rom, form)}\n"
                f"assign q = {name}[a];\nendmodule\n"
            )
            script = "read_verilog top.v; proc; memory_collect; write_json top.json"
            run("yosys", "-q", "-p", script, cwd=self.folder)
            netlist = json.loads((self.folder / "top.json").read_text())
            bits = netlist["modules"]["top"]["cells"][name]["parameters"]["INIT"]
            starts = reversed(range(0, len(bits), rom.width))
            self.assert_words(rom, [int(bits[i : i + rom.width], 2) for i in starts])

    def declare(self, name, rom):
        return f"reg [{rom.width - 1}:0] {name} [0:{rom.depth - 1}];"

    def load(self, name, rom, form):
        return f'{TASKS[form]}("{self.write(rom, form).name}", {name});'

    def write_bench(self):
        lines = ["module bench;", "integer i;"]
        lines += [self.declare(name, rom) for name, rom, _ in MEMORIES]
        lines.append("initial begin")
        for name, rom, form in MEMORIES:
            lines.append(self.load(name, rom, form))
            lines.append(f"for (i = 0; i < {rom.depth}; i = i + 1)")
            lines.append(f'  $display("{name} %0d", {name}[i]);')
        lines += ["$finish;", "end", "endmodule", ""]
        (self.folder / "bench.v").write_text("\n".join(lines))

    def check_printed(self, output):
        text = output.decode()
        self.assertEqual(re.findall(r"(?i)warning.*", text), [])
        rows = [line.split() for line in text.splitlines()]
        for name, rom, _ in MEMORIES:
            self.assert_words(rom, [int(row[1]) for row in rows if row[0] == name])
