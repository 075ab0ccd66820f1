//! What a unit costs in storage and multipliers.

use super::node::{Node, exact_step_nodes, nodes};
use crate::arithmetic::Operation;
use crate::cancel::{Cancel, Cancelled};
use crate::design::Design;
use crate::model::Model;

/// The size of a unit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// The ROM's depth times its width.
    pub rom_bits: u64,
    /// `rom_bits`, each end word at full width, the bits of each trim run, and an address for each run but the first.
    pub storage_bits: u64,
    /// Every product, as the generated RTL has it. A truncated product is listed with the whole of both operands.
    pub multipliers: Vec<Multiplier>,
    /// The sum over the products of one operand's width times the other's.
    pub multiplier_bits: u64,
}

/// One product.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Multiplier {
    /// What the product is for.
    pub name: String,
    /// The widths of its operands. If either can be negative, both have a sign bit.
    pub widths: [u32; 2],
}

pub(crate) fn cost(model: &Model, cancel: &Cancel) -> Result<Cost, Cancelled> {
    Ok(cost_of(model, &nodes(model, cancel)?))
}

pub(crate) fn cost_of(model: &Model, nodes: &[Node]) -> Cost {
    let rom = &model.rom;
    let multipliers = Vec::from_iter(products(nodes).chain(products(&exact_step_nodes(model, nodes))));
    Cost {
        rom_bits: rom.depth() as u64 * u64::from(rom.width()),
        storage_bits: storage_bits(&model.design, rom.width(), rom.trim_runs().len()),
        multiplier_bits: multipliers
            .iter()
            .map(|product| u64::from(product.widths[0] * product.widths[1]))
            .sum(),
        multipliers,
    }
}

fn products(nodes: &[Node]) -> impl Iterator<Item = Multiplier> {
    nodes.iter().filter_map(|node| {
        let (Operation::Multiply(a, b) | Operation::TruncatedProduct(a, b, _)) = node.operation else {
            return None;
        };
        let signed = nodes[a].signed || nodes[b].signed;
        let widths = [a, b].map(|at| nodes[at].bits.len() as u32 + u32::from(signed && !nodes[at].signed));
        Some(Multiplier { name: node.purpose.clone(), widths })
    })
}

/// The cost `storage_bits`, if the words of `design` are stored `width` wide, with `runs` trim runs.
pub(crate) fn storage_bits(design: &Design, width: u32, runs: usize) -> u64 {
    let depth = design.rom_depth() as u64;
    let end_words = if design.reads_two_words() { design.rom_shape().tables as u64 } else { 0 };
    depth * u64::from(width)
        + end_words * u64::from(design.full_word_bits())
        + runs as u64 * u64::from(design.full_word_bits() - width)
        + runs.saturating_sub(1) as u64 * u64::from(depth.max(1).ilog2())
}
