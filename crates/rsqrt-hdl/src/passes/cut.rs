//! The pass that rebuilds a module from operations of a limited size.

use super::adder::add_up;
use crate::device::DspBlock;
use crate::netlist::{Bit, Bits, Builder, Module, Op, Port, Shape};

/// A sum of up to this many bits needs only a few gates and no carry chain, however many terms it has.
pub(super) const MAX_GATE_SUM_BITS: u32 = 2;

impl Module {
    /// Rebuilds the module with no adder longer than `adder_bits`. If a `block` is given, every product fits that
    /// block. Signals that only rename a value are removed.
    pub fn cut(self, block: Option<DspBlock>, adder_bits: u32) -> Self {
        let (old, mut net, mut values) = (self.pruned_with_products(), Builder::default(), Vec::new());
        for (id, signal) in old.signals.iter().enumerate() {
            let (name, mut op) = (signal.name.as_str(), signal.op.clone());
            let shape = Shape { bits: signal.range.clone(), signed: false };
            op.change_operands(|operand| *operand = moved(operand, &values));
            net.note(&signal.note);
            net.step = signal.step;
            let value = net.of_product(&signal.product, |net| match op {
                _ if signal.range.is_empty() => Bits::default(),
                Op::Input if signal.scalar => net.scalar_input(name),
                Op::Input => net.input(name, signal.width()),
                Op::InstanceOutput => {
                    if net.module.instance.inputs.is_empty() {
                        let ports = old.instance.inputs.iter().map(|Port { name, wires, .. }| {
                            Port::vector(name, &net.port(name, &moved(wires, &values)))
                        });
                        let ports = ports.collect();
                        net.instance(old.instance.part, ports);
                    }
                    net.instance_output(name, signal.width())
                }
                Op::Copy(value) => value,
                Op::Not(value) => &net.not(name, &value.field(shape.bits.clone())) << shape.bits.start,
                Op::Sum(terms) if signal.width() <= MAX_GATE_SUM_BITS => net.sum(name, shape, terms),
                Op::Sum(terms) => add_up(net, name, &terms, signal.range.end, adder_bits),
                Op::Product(a, b) => match (block, old.needed(id).end) {
                    (Some(block), end) => {
                        let terms = block.multiply(net, name, &a, &b, end);
                        add_up(net, name, &terms, end, adder_bits)
                    }
                    (None, _) => net.product(name, [a, b].map(|it| (it.clone(), it.shape()))),
                },
                Op::Flag(test) => net.flag(name, test),
                Op::Select(arms, otherwise) => net.select(name, shape, &arms, &otherwise),
                Op::Table(index, bytes) => net.table(name, shape.bits, &index, bytes),
            });
            values.push(value);
        }
        let outputs =
            old.outputs.iter().map(|port| Port { wires: moved(&port.wires, &values), ..port.clone() });
        net.finish(outputs.collect()).pruned_with_products()
    }
}

/// The new wires for `old` ones, given the new value of each old signal.
fn moved(old: &Bits, values: &[Bits]) -> Bits {
    let wires = old.wires.iter().map(|&wire| match wire {
        Bit::Wire(id, index) => values[id].get(index),
        constant => constant,
    });
    Bits { wires: wires.collect(), signed: old.signed }
}
