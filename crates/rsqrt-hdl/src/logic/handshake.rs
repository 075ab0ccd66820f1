//! Connects the clock and the reset, and adds the valid and ready handshake.

use crate::netlist::{Bits, Builder, Module, Op, Port, Region, Shape, Term, Test};
use crate::options::{Interface, PortNames, RtlOptions};

/// Clocks the core. The core has no handshake, but it has a clock enable if the pipeline `stalls`.
pub(super) fn of_core(mut core: Module, stalls: bool) -> Module {
    let (clock, enable) = (core.input("clk"), stalls.then(|| core.input("ce")));
    connect(&mut core, clock, enable.as_ref());
    core
}

/// Wires valid and ready straight through a unit that has no registers.
pub(super) fn combinational(top: Module, options: &RtlOptions) -> Module {
    let top = Top::new(top, options);
    let (valid, ready) = (top.in_valid.clone(), top.out_ready.clone());
    top.finish(&valid, ready)
}

/// Adds the handshake of a pipeline. All stages advance together, or all stall.
pub(super) fn pipelined(top: Module, options: &RtlOptions) -> Module {
    let (stages, mut top) = (top.stages, Top::new(top, options));
    top.net.note("Which stages hold a value.");
    let valid = top.net.register("valid", stages);
    let (mut out_valid, reset) = (valid.sign(), Some(top.reset.clone()));
    let advance = match (options.interface(), &top.out_ready) {
        (Interface::Axis, _) => {
            let advance;
            (advance, out_valid) = top.skid_buffer(&out_valid);
            Some(advance)
        }
        (_, Some(out_ready)) => {
            Some(top.net.flag("advance", Test::any(&[(&out_valid, false), (out_ready, true)])))
        }
        _ => top.names.enable.map(|name| top.net.module.input(name)),
    };
    top.net.drive(&valid, Op::Copy(valid.above(&top.in_valid)), advance.as_ref().map(Test::nonzero), reset);
    top.connect(advance.as_ref());
    top.finish(&out_valid, advance)
}

/// Adds the handshake of a unit that holds one input at a time. Also returns the one-hot state register, which has a
/// bit for each stage after the first.
pub(super) fn one_at_a_time(top: Module, options: &RtlOptions) -> (Module, Bits) {
    let (stages, mut top) = (top.stages, Top::new(top, options));
    top.net
        .note("One input at a time. It is held until its result leaves, and each stage settles in its step.");
    let step = top.net.register("step", stages - 1);
    let holder = top.hold_one_input(|_, _| step.sign());
    top.net.drive(&step, Op::Copy(step.above(&holder.enters)), None, Some(top.reset.clone()));
    (top.finish(&holder.is_done, Some(holder.is_idle)), step)
}

/// The same for a unit with loops, which this closes. Its stages are many, so a counter stands for the one-hot register.
pub(super) fn with_loops(top: Module, options: &RtlOptions) -> Module {
    let (stages, mut top) = (top.stages, Top::new(top, options));
    top.net.note("One input at a time. It is held until its result leaves, and a counter times the stages.");
    let count = top.net.register("clocks", (stages - 2).max(1).ilog2() + 1);
    // The count is 0 in stage 1. It first has all the ones of a number when it is that number.
    let ends_before = |stage: u32| {
        let ones = (0..count.width()).filter(|bit| (stage - 2) >> bit & 1 == 1);
        let subject = Bits::unsigned(ones.map(|bit| count.get(bit)));
        Test::equal(&subject, (1 << subject.width()) - 1)
    };
    let holder = top.hold_one_input(|net, stays| {
        let is_due = net.flag("is_due", ends_before(stages));
        net.flag("finishes", Test::all(&[(&is_due, true), (stays, true)]))
    });
    let (net, shape) = (&mut top.net, Shape::unsigned(count.width()));
    let later = net.sum("clocks_plus_one", shape.clone(), [Term::Plus(count.clone()), Term::constant(1)]);
    let next = net.select("clocks_in", shape, &[(Test::nonzero(&holder.is_busy), later)], &Bits::default());
    net.drive(&count, Op::Copy(next), None, None);
    net.close_loops(|net, name, stage| {
        if stage == 1 {
            return holder.is_busy.clone();
        }
        let (flag, is_due) = (net.register(name, 1), net.flag(&format!("{name}_is_due"), ends_before(stage)));
        let is_reached = net.any(&format!("{name}_or_due"), &flag.above(&is_due));
        let next = net.flag(&format!("{name}_in"), Test::all(&[(&holder.stays, true), (&is_reached, true)]));
        net.drive(&flag, Op::Copy(next), None, None);
        flag
    });
    top.finish(&holder.is_done, Some(holder.is_idle))
}

/// The state of a unit that holds one input at a time.
struct Holder {
    enters: Bits,
    is_idle: Bits,
    is_busy: Bits,
    /// Whether it is busy, and its result does not leave in this clock.
    stays: Bits,
    is_done: Bits,
}

/// Connects the clock and any enable to the stages' registers, and to the submodule if that takes any stage.
fn connect(module: &mut Module, clock: Bits, enable: Option<&Bits>) {
    let registers =
        module.signals.iter_mut().filter(|signal| signal.clocked && signal.region == Region::Stages);
    registers.for_each(|register| register.enable = enable.map(Test::nonzero));
    if !module.instance.stages.is_empty() {
        let ports =
            [Port::scalar("clk", &clock)].into_iter().chain(enable.map(|wire| Port::scalar("ce", wire)));
        module.instance.inputs.splice(0..0, ports);
    }
    module.clock = clock;
}

/// The top module, while its handshake is being added.
struct Top {
    net: Builder,
    interface: Interface,
    names: PortNames,
    reset: Test,
    in_valid: Bits,
    out_ready: Option<Bits>,
}

impl Top {
    fn new(module: Module, options: &RtlOptions) -> Self {
        let names = options.ports();
        Self {
            reset: Test::all(&[(&module.input(names.reset), !options.reset().is_active_low())]),
            in_valid: module.input(names.valid[0]),
            out_ready: names.ready.map(|[_, name]| module.input(name)),
            net: Builder::extending(
                Module { has_async_reset: options.reset().is_async(), ..module },
                Region::Front,
            ),
            interface: options.interface(),
            names,
        }
    }

    fn connect(&mut self, enable: Option<&Bits>) {
        let clock = self.net.module.input(self.names.clock);
        connect(&mut self.net.module, clock, enable);
    }

    /// Adds a [`Holder`], and connects the clock. `is_last_stage` gives the wire that is high in the clock before a result,
    /// from the wire `stays`. It may stay high while the result waits.
    fn hold_one_input(&mut self, is_last_stage: impl FnOnce(&mut Builder, &Bits) -> Bits) -> Holder {
        let (net, out_ready) = (&mut self.net, self.out_ready.as_ref().expect("a shared unit has a ready"));
        let [is_idle, is_busy, is_done] = ["is_idle", "is_busy", "is_done"].map(|name| net.register(name, 1));
        let enters = net.flag("enters", Test::all(&[(&self.in_valid, true), (&is_idle, true)]));
        let leaves = net.flag("leaves", Test::all(&[(&is_done, true), (out_ready, true)]));
        let stays = net.flag("stays", Test::all(&[(&is_busy, true), (&leaves, false)]));
        let waits = net.flag("waits", Test::all(&[(&is_done, true), (out_ready, false)]));
        let busy = net.flag("will_be_busy", Test::any(&[(&enters, true), (&stays, true)]));
        let idle = net.flag("will_be_idle", Test::equal(&busy, 0));
        let is_last = is_last_stage(net, &stays);
        let done = net.flag("will_be_done", Test::any(&[(&is_last, true), (&waits, true)]));
        for (register, next) in [(&is_idle, idle), (&is_busy, busy), (&is_done, done)] {
            net.drive(register, Op::Copy(next), None, Some(self.reset.clone()));
        }
        self.connect(None);
        for signal in &mut self.net.module.signals {
            if signal.clocked && (signal.region, signal.stage) == (Region::Stages, 0) {
                signal.enable = Some(Test::nonzero(&enters));
            }
        }
        Holder { enters, is_idle, is_busy, stays, is_done }
    }

    /// Adds a one-entry skid buffer. The stages' enable is then a register, so they stall one clock late, and the
    /// buffer holds the result of that clock. Returns the enable, and the valid signal of the outputs.
    fn skid_buffer(&mut self, last_valid: &Bits) -> (Bits, Bits) {
        let (net, out_ready) = (&mut self.net, self.out_ready.as_ref().expect("a stream has a ready"));
        net.region = Region::Back;
        net.note("A result that is not taken at once steps aside, and the stages stop until it has gone.");
        let [advance, is_aside] = ["advance", "is_aside"].map(|name| net.register(name, 1));
        let has_result = net.flag("has_result", Test::any(&[(&is_aside, true), (last_valid, true)]));
        let waits = net.flag("waits", Test::all(&[(&has_result, true), (out_ready, false)]));
        let moves = net.flag("moves", Test::equal(&waits, 0));
        net.drive(&is_aside, Op::Copy(waits), None, Some(self.reset.clone()));
        net.drive(&advance, Op::Copy(moves), None, Some(self.reset.clone()));
        for at in 0..net.module.outputs.len() {
            let Port { name, wires, .. } = net.module.outputs[at].clone();
            let aside = net.register(&format!("{name}_aside"), wires.width());
            net.drive(&aside, Op::Copy(wires.clone()), Some(Test::nonzero(&advance)), None);
            let arm = [(Test::nonzero(&is_aside), aside)];
            net.module.outputs[at].wires =
                net.select(&format!("{name}_now"), Shape::unsigned(wires.width()), &arm, &wires);
        }
        (advance, has_result)
    }

    fn finish(mut self, out_valid: &Bits, mut in_ready: Option<Bits>) -> Module {
        // A reset would drop the input, so `in_ready` is low during a reset. AXI-Stream's ready must come from a
        // register and can't do that, but an AXI reset also resets the source.
        if let Some(can_take) = &in_ready
            && self.interface == Interface::Ready
            && self.net.module.clock.width() > 0
        {
            let is_running = (&self.reset.subject, self.reset.constant == 0);
            in_ready = Some(self.net.flag("is_open", Test::all(&[(can_take, true), is_running])));
        }
        let (mut module, names) = (self.net.module, self.names);
        let result = &mut module.outputs[0].wires;
        *result = result.field(0..result.width().next_multiple_of(names.data_step));
        let ready = names.ready.zip(in_ready).map(|([name, _], wire)| Port::scalar(name, &wire));
        module.outputs.splice(0..0, ready.into_iter().chain([Port::scalar(names.valid[1], out_valid)]));
        module
    }
}
