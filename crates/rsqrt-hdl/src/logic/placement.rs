//! Chooses which products are built in logic, and which are left to DSP blocks.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::device::Device;
use crate::netlist::{Netlist, Op, ProductStyle};
use crate::options::{Multipliers, RtlOptions};

/// The style of the products under `options`, and the DSP blocks that a `dsp_limit` saves by moving products into logic.
/// `build` gives the timed netlist for a style.
///
/// The products that take the most blocks get them first, as those would be the largest in logic.
pub(super) fn place<'a>(
    options: &RtlOptions,
    build: impl Fn(&ProductStyle) -> Netlist<'a>,
) -> (ProductStyle, u32) {
    let mut style =
        ProductStyle { all_in_logic: options.multipliers() == Multipliers::Logic, ..ProductStyle::default() };
    let (Some(limit), mut moved) = (options.dsp_limit(), 0) else { return (style, 0) };
    // Moving a product can change the bits that an earlier one must give, so the blocks are counted again.
    loop {
        let mut products = Vec::from_iter(blocks_by_product(&build(&style), &Device::new(options)));
        products.sort_by_key(|&(_, blocks)| Reverse(blocks));
        let (mut left, count) = (limit, style.in_logic.len());
        for (name, blocks) in products {
            match left.checked_sub(blocks) {
                Some(rest) => left = rest,
                None => {
                    style.in_logic.push(name);
                    moved += blocks;
                }
            }
        }
        if style.in_logic.len() == count {
            return (style, moved);
        }
    }
}

fn blocks_by_product(netlist: &Netlist<'_>, device: &Device) -> BTreeMap<String, u32> {
    let mut blocks = BTreeMap::new();
    for signal in netlist.modules().flat_map(|module| &module.signals) {
        if let Op::Product(a, b) = &signal.op {
            *blocks.entry(signal.product.clone()).or_default() +=
                device.dsp.count([a.width(), b.width()], a.signed);
        }
    }
    blocks
}
