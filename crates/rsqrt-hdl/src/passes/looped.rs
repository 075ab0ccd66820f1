//! The pass that closes each loop: its state becomes a register, which the body feeds.

use crate::netlist::{Bits, Builder, Loop, Op, Region, Shape, Test};

impl Builder {
    /// Closes the loops of a module that has its stages and its registers. `from_stage` gives a wire that is low before a
    /// stage, and high from that stage until the result leaves. It gets a name for that wire too.
    pub fn close_loops(&mut self, mut from_stage: impl FnMut(&mut Self, &str, u32) -> Bits) {
        for Loop { name, clocks, words, .. } in std::mem::take(&mut self.module.loops) {
            let number = |word: &Bits| word.sources().next().expect("a word has wires");
            let start = self.module.signals[number(&words[0][0])].stage + 1;
            let has_started = from_stage(self, &format!("{name}_started"), start);
            let has_ended = from_stage(self, &format!("{name}_ended"), start + clocks);
            for [state, next] in words {
                let signal = self.module.signals[number(&state)].clone();
                let Op::Copy(first) = &signal.op else {
                    unreachable!("a state is a copy of its first value")
                };
                let (name, running) = (format!("{}_in", signal.name), [(Test::nonzero(&has_started), next)]);
                let input = self.select(&name, Shape::unsigned(state.width()), &running, first);
                self.drive(&state, Op::Copy(input), Some(Test::equal(&has_ended, 0)), None);
                // The register and its multiplexer are printed with the body.
                for id in [number(&state), self.module.signals.len() - 1] {
                    let signal = &mut self.module.signals[id];
                    (signal.region, signal.stage) = (Region::Stages, start);
                }
            }
        }
    }
}
