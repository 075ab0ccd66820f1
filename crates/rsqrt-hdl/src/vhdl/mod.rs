//! Prints the unit as VHDL that means the same in 1993 and in 2008.

mod expression;
mod rom;

use std::io::{self, Write};

use rsqrt_core::Unit;

use self::expression::{actual, condition, declaration, element, expression, guarded};
use crate::header::rtl_header;
use crate::logic::Logic;
use crate::memory::Memory;
use crate::netlist::{Module, Op, Port, Section, Signal};
use crate::{RomStyle, RtlOptions};

const GUARD: &str = "  -- Two inversions make no logic. They keep Yosys from packing DSP blocks wrongly.\n";

pub(crate) fn print(out: &mut dyn Write, unit: &Unit, options: &RtlOptions, logic: &Logic) -> io::Result<()> {
    let (file, name) = (File { unit, options, logic }, options.module_name());
    writeln!(out, "{}", rtl_header(unit, options, logic, "--"))?;
    if logic.top.declared().any(|signal| logic.top.may_lose_its_enable(signal)) {
        writeln!(
            out,
            "-- Before Yosys 0.71, give synth_xilinx -nosrl, or its shift registers may lose their enable.\n"
        )?;
    }
    let constant = format!("constant {} : natural := {};", name.latency_constant(), logic.latency);
    writeln!(out, "package {name}_pkg is\n  {constant}\nend package;\n")?;
    file.rom(out)?;
    logic.core.iter().try_for_each(|core| write!(out, "\n{}", file.entity("_core", core)))?;
    write!(out, "\n{}", file.entity("", &logic.top))
}

struct File<'a> {
    unit: &'a Unit,
    options: &'a RtlOptions,
    logic: &'a Logic,
}

fn vector(width: u32) -> String {
    format!("std_logic_vector({} downto 0)", width - 1)
}

impl File<'_> {
    fn entity(&self, suffix: &str, module: &Module) -> String {
        let declare = |direction: &str, Port { name, wires, scalar }: &Port| {
            let subtype = if *scalar { "std_logic".into() } else { vector(wires.width()) };
            let is_ignored = module.clock.width() == 0 && ["clk", "rst"].contains(&name.as_str());
            format!("{name} : {direction} {subtype}{}", if is_ignored { " := '0'" } else { "" })
        };
        let inputs = module.inputs().map(|port| declare("in", &port));
        let ports = Vec::from_iter(inputs.chain(module.outputs.iter().map(|port| declare("out", port))));
        let mut signals = Vec::from_iter(module.declared());
        signals.sort_by_key(|signal| (signal.place, signal.stage, signal.clocked));
        let declarations = String::from_iter(signals.into_iter().map(declaration));
        self.opening(suffix, &ports) + &declarations + &body(self.statements(module).trim_start_matches('\n'))
    }

    /// Something for each file that the ROM loads; none if it loads none.
    fn generics(&self, each: impl Fn(&Memory<'_>) -> String) -> Option<Vec<String>> {
        (self.options.rom() == RomStyle::File).then(|| Memory::all(self.unit).iter().map(each).collect())
    }

    /// An entity, and its architecture up to the declarations.
    fn opening(&self, suffix: &str, ports: &[String]) -> String {
        let name = format!("{}{suffix}", self.options.module_name());
        let generics = self.generics(|memory| {
            format!("{} : string := \"{}\"", memory.parameter(), memory.file_name(self.options))
        });
        let generics = generics.map(|list| format!("  generic ({});\n", list.join("; "))).unwrap_or_default();
        format!(
            "library ieee;\nuse ieee.std_logic_1164.all;\nuse ieee.numeric_std.all;\n\n\
             entity {name} is\n{generics}  port (\n    {}\n  );\nend entity;\n\n\
             architecture rtl of {name} is\n",
            ports.join(";\n    ")
        )
    }

    fn statements(&self, module: &Module) -> String {
        let mut text = String::new();
        for Section { comment, wires, registers } in module.sections() {
            text += &if comment.is_empty() { "\n".into() } else { format!("\n  -- {comment}\n") };
            let is_guarded = |signal: &&Signal| !guarded(module, &signal.op, signal.width()).is_empty();
            text.extend(wires.iter().chain(registers.iter().flatten()).any(is_guarded).then_some(GUARD));
            text.extend(wires.into_iter().map(|wire| match wire.op {
                Op::Inner => self.instance(module),
                _ => format!("  {} <= {};\n", wire.name, expression(module, wire, "    ")),
            }));
            if !registers.is_empty() {
                let updates = Vec::from_iter(registers.iter().flat_map(|group| updates(module, group)));
                text += &process(&element(module, &module.clock), &updates);
            }
        }
        text += "\n";
        text.extend(
            module.outputs.iter().map(|port| format!("  {} <= {};\n", port.name, actual(module, port))),
        );
        text
    }

    fn instance(&self, module: &Module) -> String {
        let instance = &module.instance;
        let generics = self.generics(|memory| format!("{0} => {0}", memory.parameter()));
        let generics = generics.map(|list| format!(" generic map ({})", list.join(", "))).unwrap_or_default();
        let mut ports = Vec::from_iter(
            instance.inputs.iter().map(|port| format!("{} => {}", port.name, actual(module, port))),
        );
        ports.extend(module.inner_outputs().map(|signal| format!("{0} => {0}", signal.name)));
        let (name, part) = (self.options.module_name(), instance.part);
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

/// The lines for registers that have one enable and one reset.
fn updates(module: &Module, group: &[&Signal]) -> Vec<String> {
    let next =
        group.iter().map(|register| format!("{} <= {};", register.name, expression(module, register, "")));
    let mut lines = provided(group[0].enable.as_ref().map(|test| condition(module, test)), next.collect());
    if let Some(reset) = &group[0].reset {
        let clear =
            |it: &&Signal| format!("{} <= {};", it.name, if it.scalar { "'0'" } else { "(others => '0')" });
        lines.extend(provided(Some(condition(module, reset)), group.iter().map(clear).collect()));
    }
    lines
}

/// The lines that do `statements` if any `condition` holds.
fn provided(condition: Option<String>, statements: Vec<String>) -> Vec<String> {
    let Some(condition) = condition else { return statements };
    let indented = statements.into_iter().map(|statement| format!("  {statement}"));
    [format!("if {condition} then")].into_iter().chain(indented).chain(["end if;".into()]).collect()
}

/// Statements that take place on the clock's rising edge.
fn process(clock: &str, statements: &[String]) -> String {
    format!(
        "  process ({clock})\n  begin\n    if rising_edge({clock}) then\n      {}\n    end if;\n  end process;\n",
        statements.join("\n      ")
    )
}
