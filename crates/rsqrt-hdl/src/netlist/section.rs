//! A module in the order in which it is printed.

use super::module::{Module, Place, Signal};
use super::op::Op;

/// One stage, a run of stages that only wait, or some of the logic around the stages.
pub(crate) struct Section<'a> {
    /// It may be empty.
    pub comment: String,
    /// In the order in which they read each other. One output of the module within stands for it.
    pub wires: Vec<&'a Signal>,
    /// In groups that have the same enable and reset.
    pub registers: Vec<Vec<&'a Signal>>,
}

impl Module {
    /// The sections that have anything in them.
    pub fn sections(&self) -> Vec<Section<'_>> {
        let later_ports = Vec::from_iter(self.inner_outputs().skip(1).map(|port| &port.name));
        let mut signals =
            Vec::from_iter(self.declared().filter(|signal| !later_ports.contains(&&signal.name)));
        signals.sort_by_key(|signal| (signal.place, signal.stage));
        let is_busy = |stage| {
            let mut own =
                signals.iter().filter(|signal| (signal.place, signal.stage) == (Place::Stages, stage));
            own.any(|signal| !signal.clocked || !matches!(signal.op, Op::Copy(_)))
        };
        let is_busy = Vec::from_iter((0..self.stages).map(is_busy));
        let belong = |a: &&Signal, b: &&Signal| match (a.place, b.place) {
            (Place::Stages, Place::Stages) => {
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
            _ if signals[0].place != Place::Stages || self.clock.width() == 0 => purpose,
            true => format!("Stage {}. {purpose}", first + 1),
            false => format!("Stages {} to {}. {purpose}", first + 1, last + 1),
        };
        Section { comment: comment.trim_end().into(), wires, registers }
    }
}
