//! Divides a module into sections, in the order in which they are printed.

use super::module::{Module, Region, Signal};
use super::op::Op;

/// One stage, several stages that only delay values, or some of the logic around the stages.
pub(crate) struct Section<'a> {
    /// The section's heading. It may be empty.
    pub comment: String,
    /// The combinational signals, each after those that it reads. The submodule's first output stands for the whole
    /// instance.
    pub wires: Vec<&'a Signal>,
    /// The registers, in groups that have the same enable and reset.
    pub registers: Vec<Vec<&'a Signal>>,
}

impl Module {
    /// The sections that have anything in them.
    pub fn sections(&self) -> Vec<Section<'_>> {
        let later_ports = Vec::from_iter(self.instance_outputs().skip(1).map(|port| &port.name));
        let mut signals =
            Vec::from_iter(self.declared().filter(|signal| !later_ports.contains(&&signal.name)));
        signals.sort_by_key(|signal| (signal.region, signal.stage));
        let is_busy = |stage| {
            let mut own =
                signals.iter().filter(|signal| (signal.region, signal.stage) == (Region::Stages, stage));
            own.any(|signal| !signal.clocked || !matches!(signal.op, Op::Copy(_)))
        };
        let is_busy = Vec::from_iter((0..self.stages).map(is_busy));
        let belong = |a: &&Signal, b: &&Signal| match (a.region, b.region) {
            (Region::Stages, Region::Stages) => {
                a.stage == b.stage || !is_busy[a.stage as usize] && !is_busy[b.stage as usize]
            }
            (first, second) => first == second && b.note.is_empty(),
        };
        signals.chunk_by(belong).map(|signals| self.section(signals)).collect()
    }

    fn section<'a>(&self, signals: &[&'a Signal]) -> Section<'a> {
        let (clocked, wires): (Vec<&Signal>, Vec<_>) = signals.iter().partition(|signal| signal.clocked);
        let mut registers = Vec::<Vec<&Signal>>::new();
        for register in clocked {
            let controls = (&register.enable, &register.reset);
            match registers.iter_mut().find(|group| (&group[0].enable, &group[0].reset) == controls) {
                Some(group) => group.push(register),
                None => registers.push(vec![register]),
            }
        }
        let mut notes =
            Vec::from_iter(signals.iter().map(|signal| &*signal.note).filter(|note| !note.is_empty()));
        notes.dedup();
        let (first, last) = (signals[0].stage, signals[signals.len() - 1].stage);
        let purpose = match notes.is_empty() && wires.is_empty() && self.instance.stages.contains(&first) {
            true => format!("Wait for the {}.", self.instance.part),
            false => notes.join(" "),
        };
        let comment = match first == last {
            _ if signals[0].region != Region::Stages || self.clock.width() == 0 => purpose,
            true => format!("Stage {}. {purpose}", first + 1),
            false => format!("Stages {} to {}. {purpose}", first + 1, last + 1),
        };
        Section { comment: comment.trim_end().into(), wires, registers }
    }
}
