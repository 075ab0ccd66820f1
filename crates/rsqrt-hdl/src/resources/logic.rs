//! Counts the cells that become LUTs or gates.

use rsqrt_core::{Cancel, Cancelled};

use super::counts::{Count, Counts};
use super::survey::Survey;
use crate::cells::{Column, Factors, Kind, Packer, TableSize};

pub(super) fn count(survey: &Survey<'_>, counts: &mut Counts, cancel: &Cancel) -> Result<(), Cancelled> {
    let Survey { netlist, readers, family, .. } = survey;
    let is_reset = reset_masks(survey);
    let is_gate = |cell: usize| {
        matches!(survey.kind(cell), Some(Kind::Gate | Kind::Mask))
            && !is_reset[cell]
            && !netlist.cells[cell].is_of_step
    };
    let mut packers = [0, 1].map(|more| Packer::new(netlist.cells.len(), family.lut_inputs + more));
    for (id, cell) in survey.live() {
        match cell.kind {
            Kind::Sum(column) if cell.is_of_step => {
                counts.add(if column.wires > 1 { Count::StepColumns } else { Count::StepCarryColumns }, 1u8)
            }
            Kind::Gate | Kind::Mask if cell.is_of_step => {
                let is_registered =
                    readers[id].iter().all(|&it| survey.is_register(it) || is_reset.get(it) == Some(&true));
                counts.add(if is_registered { Count::RegisteredRestorers } else { Count::Restorers }, 1u8)
            }
            _ if cell.is_of_step => {}
            Kind::Register(register) => counts.add(Count::StateRegisters, register.is_state),
            Kind::Gate => counts.add(Count::GateWires, cell.inputs.len() as u64 - 1),
            Kind::Mask => counts.add(if is_reset[id] { Count::ResetMasks } else { Count::Masks }, 1u8),
            // The LUT of a gate that nothing else reads gives the inverse for free.
            Kind::Inverter => {
                counts.add(Count::Inverters, !is_gate(cell.inputs[0]) || readers[cell.inputs[0]].len() > 1)
            }
            Kind::Sum(column) => add_column(column, counts),
            Kind::SumBit => counts.add(Count::SumBits, 1u8),
            Kind::RowBit => {
                counts.add(Count::RowBits, 1u8);
                counts.add(
                    Count::AddedRowBits,
                    readers[id].iter().all(|&it| matches!(survey.kind(it), Some(Kind::Sum(_)))),
                );
            }
            Kind::Product(Factors::Different, height, adders) => {
                counts.add(Count::ProductBits, height);
                counts.add(Count::ProductAdders, adders);
            }
            Kind::Product(Factors::Same, _, adders) => counts.add(Count::SquareAdders, adders),
            Kind::Product(Factors::OneConstant, _, adders) => counts.add(Count::ScaleAdders, adders),
            Kind::Input | Kind::Table(..) | Kind::BlockBit(..) => {}
        }
        if is_gate(id) {
            let may_share = matches!(readers[id][..], [only] if is_gate(only));
            let is_inner = readers[id].len() == 2 && readers[id].iter().all(|&it| is_gate(it));
            counts.add(Count::InnerGates, is_inner);
            packers.iter_mut().for_each(|packer| packer.add(id, &cell.inputs, may_share));
        }
    }
    counts.add(Count::Gates, packers[0].luts);
    counts.add(Count::WideGates, packers[1].luts);
    add_tables(survey, counts, cancel)
}

/// For each cell, whether it is a mask that leads only to a register, directly or through other such masks.
fn reset_masks(survey: &Survey<'_>) -> Vec<bool> {
    let mut is_reset = vec![false; survey.readers.len()];
    for (id, _) in survey.live().rev().filter(|(_, cell)| matches!(cell.kind, Kind::Mask)) {
        is_reset[id] = matches!(survey.readers[id][..], [only] if survey.is_register(only) || is_reset.get(only) == Some(&true));
    }
    is_reset
}

fn add_column(column: Column, counts: &mut Counts) {
    counts.add(if column.wires > 1 { Count::AdderColumns } else { Count::CarryColumns }, 1u8);
    counts.add(Count::FullAdders, column.height.saturating_sub(2));
    counts.add(Count::Chains, column.is_first);
    counts.add(Count::IdleColumns, column.idle_below);
    counts.add(Count::Subtrahends, column.subtracts);
    counts.add(Count::BlockAdderColumns, column.follows_block);
}

fn add_tables(survey: &Survey<'_>, counts: &mut Counts, cancel: &Cancel) -> Result<(), Cancelled> {
    let mut size = TableSize::default();
    for (number, words) in
        survey.netlist.tables.iter().enumerate().filter(|&(number, _)| !survey.is_in_ram[number])
    {
        let cells = survey.table_cells[number].iter().map(|&cell| survey.kind(cell));
        let before = size.leaves;
        size.add(
            words,
            cells.filter_map(|kind| if let Some(Kind::Table(_, bit)) = kind { Some(bit) } else { None }),
            cancel,
        )?;
        if survey.has_gated_address(number) {
            counts.add(Count::GatedLeaves, size.leaves - before);
        }
    }
    let TableSize { small_leaves, leaves, wide_leaves, choices: [fifth, sixth, higher], masks } = size;
    counts.add(Count::SmallLeaves, small_leaves);
    counts.add(Count::Leaves, leaves);
    counts.add(Count::WideLeaves, wide_leaves);
    counts.add(Count::FifthChoices, fifth);
    counts.add(Count::SixthChoices, sixth);
    counts.add(Count::HigherChoices, higher);
    counts.add(Count::TableMasks, masks);
    Ok(())
}
