//! A module in the order in which it is printed.

use super::module::{Module, Signal};

/// One stage, or a run of stages that only wait for the module within.
pub(crate) struct Section<'a> {
    pub comment: String,
    pub wires: Vec<&'a Signal>,
    /// Whether the module within goes after the wires.
    pub has_instance: bool,
    pub registers: Vec<&'a Signal>,
}

impl Module {
    /// The sections that have anything in them.
    pub fn sections(&self, pipelined: bool) -> Vec<Section<'_>> {
        let purposes = Vec::from_iter((0..self.stages).map(|stage| {
            let noted = self.signals.iter().filter(|signal| signal.stage == stage && !signal.note.is_empty());
            Vec::from_iter(noted.map(|signal| signal.note.as_str())).join(" ")
        }));
        let (mut sections, mut first) = (Vec::new(), 0);
        for purposes in purposes.chunk_by(|a, b| a.is_empty() && b.is_empty()) {
            let stages = first..first + purposes.len() as u32;
            first = stages.end;
            let (registers, wires): (Vec<_>, Vec<_>) = self
                .driven()
                .filter(|signal| stages.contains(&signal.stage))
                .partition(|signal| signal.clocked);
            let purpose = match purposes[0].as_str() {
                "" if !wires.is_empty() => "Pass the value on.",
                "" if registers.is_empty() => continue,
                "" => &format!("Wait for the {}.", self.instance.part),
                purpose => purpose,
            };
            let comment = match stages.len() {
                _ if !pipelined => purpose.into(),
                1 => format!("Stage {}. {purpose}", stages.end),
                _ => format!("Stages {} to {}. {purpose}", stages.start + 1, stages.end),
            };
            sections.push(Section {
                comment,
                wires,
                has_instance: stages.contains(&self.instance.stages.start),
                registers,
            });
        }
        sections
    }
}
