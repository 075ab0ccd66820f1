//! Prints the unit as VHDL-2008.

mod expression;
mod rom;

use std::io::{self, Write};

use rsqrt_core::Unit;

use self::expression::{actual, expression, subtype};
use crate::header::rtl_header;
use crate::logic::Logic;
use crate::memory::Memory;
use crate::netlist::{Module, Section};
use crate::{Options, Output, RomStyle};

/// `rsqrt.vhd`: the ROM, the core and the top entity, in VHDL-2008 with `numeric_std`.
pub fn vhdl(unit: &Unit, options: &Options) -> String {
    Output::Vhdl.text(unit, options)
}

pub(crate) fn print(out: &mut dyn Write, unit: &Unit, options: &Options, logic: &Logic) -> io::Result<()> {
    let file = File { unit, options, logic };
    writeln!(out, "{}", rtl_header(unit, options, logic, "--"))?;
    file.rom(out)?;
    logic.core.iter().try_for_each(|core| write!(out, "\n{}", file.core(core)))?;
    write!(out, "\n{}", file.top())
}

struct File<'a> {
    unit: &'a Unit,
    options: &'a Options,
    logic: &'a Logic,
}

fn vector(width: u32) -> String {
    format!("std_logic_vector({} downto 0)", width - 1)
}

impl File<'_> {
    fn top(&self) -> String {
        let design = self.unit.design();
        let optional = if self.logic.pipelined { "" } else { " := '0'" };
        let ports = [
            format!("clk : in std_logic{optional}"),
            format!("rst : in std_logic{optional}"),
            "in_valid : in std_logic".into(),
            format!("x : in {}", vector(design.input_format().width())),
            "out_valid : out std_logic".into(),
            format!("y : out {}", vector(design.output_format().width())),
        ];
        let (declaration, valid) = match self.logic.latency() {
            0 => (String::new(), "  out_valid <= in_valid;\n".into()),
            clocks => (
                format!("  signal valid : {};\n", vector(clocks)),
                process(&[
                    format!("valid <= valid({} downto 0) & in_valid;", clocks - 2),
                    "if rst = '1' then valid <= (others => '0'); end if;".into(),
                ]) + &format!("  out_valid <= valid({});\n", clocks - 1),
            ),
        };
        let top = &self.logic.top;
        self.entity("", &ports, &(declaration + &declarations(top)), &(valid + &self.statements(top, "y")))
    }

    fn core(&self, core: &Module) -> String {
        let p = self.unit.design().core_bits();
        let mut ports = self.clock_port();
        ports.extend([
            format!("fraction : in {}", vector(p)),
            "odd : in std_logic".into(),
            format!("significand : out {}", vector(core.output.width())),
        ]);
        self.entity(
            "_core",
            &ports,
            &declarations(core),
            self.statements(core, "significand").trim_start_matches('\n'),
        )
    }

    fn clock_port(&self) -> Vec<String> {
        Vec::from_iter(self.logic.pipelined.then(|| "clk : in std_logic".into()))
    }

    /// Something for each file that the ROM loads; none if it loads none.
    fn generics(&self, each: impl Fn(&Memory<'_>) -> String) -> Option<Vec<String>> {
        (self.options.rom == RomStyle::File).then(|| Memory::all(self.unit).iter().map(each).collect())
    }

    fn entity(&self, suffix: &str, ports: &[String], declarations: &str, statements: &str) -> String {
        self.opening(suffix, ports) + declarations + &body(statements)
    }

    /// An entity, and its architecture up to the declarations.
    fn opening(&self, suffix: &str, ports: &[String]) -> String {
        let name = format!("{}{suffix}", self.options.module_name);
        let generics =
            self.generics(|memory| format!("{} : string := \"{}\"", memory.parameter(), memory.file_name()));
        let generics = generics.map(|list| format!("  generic ({});\n", list.join("; "))).unwrap_or_default();
        format!(
            "library ieee;\nuse ieee.std_logic_1164.all;\nuse ieee.numeric_std.all;\n\n\
             entity {name} is\n{generics}  port (\n    {}\n  );\nend entity;\n\n\
             architecture rtl of {name} is\n",
            ports.join(";\n    ")
        )
    }

    fn statements(&self, module: &Module, output: &str) -> String {
        let mut text = String::new();
        for Section { comment, wires, has_instance, registers } in module.sections(self.logic.pipelined) {
            text += &format!("\n  -- {comment}\n");
            text.extend(
                wires
                    .iter()
                    .map(|wire| format!("  {} <= {};\n", wire.name, expression(module, wire, "    "))),
            );
            if has_instance {
                text += &self.instance(module);
            }
            if !registers.is_empty() {
                let updates = registers
                    .iter()
                    .map(|register| format!("{} <= {};", register.name, expression(module, register, "")));
                text += &process(&Vec::from_iter(updates));
            }
        }
        text + &format!("\n  {output} <= {};\n", actual(module, &module.output))
    }

    fn instance(&self, module: &Module) -> String {
        let instance = &module.instance;
        let generics = self.generics(|memory| format!("{0} => {0}", memory.parameter()));
        let generics = generics.map(|list| format!(" generic map ({})", list.join(", "))).unwrap_or_default();
        let mut ports = Vec::from_iter(self.logic.pipelined.then(|| "clk => clk".to_owned()));
        ports
            .extend(instance.inputs.iter().map(|(port, bits)| format!("{port} => {}", actual(module, bits))));
        ports.extend(module.inner_outputs().map(|signal| format!("{0} => {0}", signal.name)));
        let (name, part) = (&self.options.module_name, instance.part);
        format!(
            "  u_{part} : entity work.{name}_{part}{generics} port map (\n    {}\n  );\n",
            ports.join(",\n    ")
        )
    }
}

/// An architecture after its declarations.
fn body(statements: &str) -> String {
    format!("begin\n{statements}end architecture;\n")
}

fn declarations(module: &Module) -> String {
    let mut signals = Vec::from_iter(module.driven().chain(module.inner_outputs()));
    signals.sort_by_key(|signal| (signal.stage, signal.clocked));
    signals.iter().map(|signal| format!("  signal {} : {};\n", signal.name, subtype(signal))).collect()
}

/// Statements that take place on the clock's rising edge.
fn process(statements: &[String]) -> String {
    format!(
        "  process (clk)\n  begin\n    if rising_edge(clk) then\n      {}\n    end if;\n  end process;\n",
        statements.join("\n      ")
    )
}
