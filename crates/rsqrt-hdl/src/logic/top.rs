//! Builds the top module: its ports, and the datapath between them.

use rsqrt_core::{Node, Unit};

use super::result::{Core, result};
use super::table;
use super::unpack::{exceptions, unpack};
use crate::netlist::{Bits, Builder, Module, Port, Shape, Test};
use crate::options::{FLAGS, RtlOptions};

/// Builds the top module without timing. It instantiates `core` if one is given, and otherwise holds all the logic. It
/// has every input, but only the data outputs, with the result first. `handshake` adds valid and ready.
pub(super) fn build(unit: &Unit, circuit: &[Node], options: &RtlOptions, core: Option<&Module>) -> Module {
    let design = unit.design();
    with_ports(options, design.input_format().width(), |net, x| {
        let flags = options.flags().then(|| exceptions(net, design, x));
        let y = match design.normalize() {
            true => {
                let input = unpack(net, design, x);
                result(net, &Core { unit, circuit, module: core }, &input)
            }
            false => direct(net, unit, x),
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

/// A direct table: the top bits of x are the address, and the word is the result.
fn direct(net: &mut Builder, unit: &Unit, x: &Bits) -> Bits {
    let bits = unit.design().input_format().magnitude_bits();
    let mut address = x.field(bits - unit.design().address_bits()..bits);
    if bits < x.width() {
        net.note("A negative x reads word 0.");
        let negative = [(Test::nonzero(&x.sign()), Bits::default())];
        address = net.select("address", Shape::unsigned(address.width()), &negative, &address);
    }
    let word = table::read(unit, &address, net).remove(0);
    net.note("The word is the result.");
    net.port("result", &word)
}
