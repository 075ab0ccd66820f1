//! Builds the top module: its ports, and the datapath between them.

use rsqrt_core::{Node, Unit};

use super::core::lower;
use super::result::{Core, result};
use super::unpack::{exceptions, unpack};
use crate::netlist::{Bits, Builder, Module, Port, ProductStyle, Shape, Test};
use crate::options::{FLAGS, RtlOptions};

/// Builds the top module without timing. It instantiates `core` if one is given, and otherwise holds all the logic. It
/// has every input, but only the data outputs, with the result first. `handshake` adds valid and ready.
pub(super) fn build(
    unit: &Unit,
    circuit: &[Node],
    options: &RtlOptions,
    core: Option<&Module>,
    products: &ProductStyle,
) -> Module {
    let design = unit.design();
    with_ports(options, design.input_format().width(), |net, x| {
        net.products = products.clone();
        let flags = options.flags().then(|| exceptions(net, design, x));
        let y = match design.normalize() {
            true => {
                let input = unpack(net, design, x);
                result(net, &Core { unit, circuit, module: core }, &input)
            }
            false => unnormalised(net, unit, circuit, x),
        };
        (y, flags)
    })
}

/// Declares the ports for an x of `width` bits. `datapath` adds the logic from x to y and to any exception flags.
pub(super) fn with_ports(
    options: &RtlOptions,
    width: u32,
    datapath: impl FnOnce(&mut Builder, &Bits) -> (Bits, Option<[Bits; 2]>),
) -> Module {
    let (names, mut net) = (options.ports(), Builder::default());
    for name in [names.clock, names.reset].into_iter().chain(names.enable).chain([names.valid[0]]) {
        net.scalar_input(name);
    }
    let x = net.input(names.data[0], width.next_multiple_of(names.data_step)).field(0..width);
    let last = names.last.map(|[from, to]| Port::scalar(to, &net.scalar_input(from)));
    let tag = names.tag.map(|[from, to]| Port::vector(to, &net.input(from, options.tag_bits())));
    if let Some([_, name]) = names.ready {
        net.scalar_input(name);
    }

    let (y, flags) = datapath(&mut net, &x);
    let flags =
        FLAGS.into_iter().zip(flags.into_iter().flatten()).map(|(name, wire)| Port::scalar(name, &wire));
    net.finish([Port::vector(names.data[1], &y)].into_iter().chain(last).chain(tag).chain(flags).collect())
}

/// The datapath of a unit that doesn't normalise. Its circuit takes the top bits of x, and gives the result. A negative
/// x counts as zero.
fn unnormalised(net: &mut Builder, unit: &Unit, circuit: &[Node], x: &Bits) -> Bits {
    let (bits, first) = (unit.design().input_format().magnitude_bits(), &circuit[0]);
    let window = unit.design().input_window();
    let mut top = x.field(0..window.map_or(bits, |window| window.top + 1)).field(bits - first.bits.end..bits);
    if bits < x.width() && window.is_none() {
        net.note(&first.note);
        let negative = [(Test::nonzero(&x.sign()), Bits::default())];
        top = net.select(&first.name, Shape::unsigned(top.width()), &negative, &top);
    }
    let result = lower(net, unit, circuit, &[top]).pop().expect("a circuit has a last node");
    result.field(0..unit.design().output_format().width())
}
