//! Builds the top module: its ports, and the datapath between them.

use rsqrt_core::{Node, Unit};

use super::flags::ResultFlags;
use super::result::{Core, result};
use super::unnormalised::unnormalised;
use super::unpack::{exceptions, unpack};
use crate::netlist::{Bits, Builder, Folding, Module, Port, ProductStyle};
use crate::options::RtlOptions;

/// Builds the top module without timing. It instantiates `core` if one is given, and otherwise holds all the logic. It
/// has every input, but only the data outputs, with the result first. `handshake` adds valid and ready.
pub(super) fn build(
    unit: &Unit,
    circuit: &[Node],
    options: &RtlOptions,
    core: Option<&Module>,
    (products, folding): (&ProductStyle, Folding),
) -> Module {
    let (design, flags) = (unit.design(), options.flag_list());
    with_ports(options, design.input_format().width(), |net, x| {
        (net.products, net.folding) = (products.clone(), folding);
        // A unit that doesn't normalise unpacks x only for the flags that depend on its exponent.
        let (input, of_input) = match design.normalize() || flags.iter().copied().any(ResultFlags::has) {
            true => {
                let (input, of_input) = unpack(net, design, x, options.flags());
                (Some(input), of_input)
            }
            false => (None, options.flags().then(|| exceptions(net, design, x))),
        };
        let started = input.as_ref().and_then(|input| ResultFlags::start(net, design, input, &flags));
        let (y, is_exact) = match input.filter(|_| design.normalize()) {
            Some(input) => result(net, &Core { unit, circuit, module: core }, &input),
            None => (unnormalised(net, unit, circuit, x), None),
        };
        let of_result = started.map(|started| started.finish(net, design, &y, is_exact)).unwrap_or_default();
        // The wires are in the order of the variants of `Flag`.
        let wires = Vec::from_iter(of_result.into_iter().chain(of_input.into_iter().flatten()));
        (y, flags.iter().map(|&flag| wires[flag as usize].clone()).collect())
    })
}

/// Declares the ports for an x of `width` bits. `datapath` adds the logic from x to y and to each flag of the options.
pub(super) fn with_ports(
    options: &RtlOptions,
    width: u32,
    datapath: impl FnOnce(&mut Builder, &Bits) -> (Bits, Vec<Bits>),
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
    let tag = match names.user {
        Some(name) => {
            let tag = tag.map(|tag| tag.wires).unwrap_or_default();
            Some(Port::vector(name, &flags.iter().rfold(tag, |low, flag| flag.above(&low))))
        }
        None => tag,
    };
    let flags = names.flags.iter().zip(&flags).map(|(name, wire)| Port::scalar(name, wire));
    net.finish([Port::vector(names.data[1], &y)].into_iter().chain(last).chain(tag).chain(flags).collect())
}
