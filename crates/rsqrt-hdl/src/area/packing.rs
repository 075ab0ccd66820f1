//! Counts the cells that reach an output, and packs the gates into LUTs.

use rsqrt_core::{Cancel, Cancelled};

use super::cells::{Cells, Factors, Kind};
use super::counts::Counts;
use super::diagram::add_table;
use crate::device::Device;

pub(super) fn count(netlist: &Cells, device: &Device, cancel: &Cancel) -> Result<Counts, Cancelled> {
    let (cells, mut counts) = (&netlist.cells, Counts::default());
    // A gate that only one other gate reads can share that gate's LUT. Any other kind of reader counts as two readers,
    // which prevents sharing.
    let mut readers = vec![0; cells.len()];
    netlist.outputs.iter().for_each(|&cell| readers[cell] += 2);
    for (id, cell) in cells.iter().enumerate().rev() {
        let weight = usize::from(readers[id] > 0) * if matches!(cell.kind, Kind::Gate) { 1 } else { 2 };
        cell.inputs.iter().for_each(|&input| readers[input] += weight);
    }

    // For each gate that is still to be packed, the wires that its LUT would read.
    let mut open = vec![Vec::new(); cells.len()];
    let mut table_bits = vec![Vec::new(); netlist.tables.len()];
    for (id, cell) in cells.iter().enumerate().filter(|&(id, _)| readers[id] > 0) {
        match cell.kind {
            Kind::Input => {}
            Kind::Gate => {
                match pack(&cell.inputs, &mut open, &mut counts.gates, device.lut_inputs as usize) {
                    wires if readers[id] == 1 => open[id] = wires,
                    _ => counts.gates += 1,
                }
            }
            Kind::Sum(height) => counts.full_adders += u64::from(height.saturating_sub(2)),
            Kind::Product(Factors::Different, height, adders) => {
                counts.product_bits += u64::from(height);
                counts.full_adders += u64::from(adders);
            }
            Kind::Product(Factors::Same, _, adders) => counts.square_adders += u64::from(adders),
            Kind::Product(Factors::OneConstant, _, adders) => counts.scale_adders += u64::from(adders),
            Kind::RowBit => counts.whole_luts += 1,
            Kind::SumBit => counts.sum_bits += 1,
            Kind::Table(number, bit) => table_bits[number].push(bit),
        }
    }
    for (words, bits) in netlist.tables.iter().zip(table_bits) {
        add_table(&mut counts, words, bits.into_iter(), cancel)?;
    }
    Ok(counts)
}

/// Merges as many `open` gates as fit into one gate's LUT, and returns the wires that this LUT reads. Adds any further
/// LUTs that are needed to `luts`.
fn pack(inputs: &[usize], open: &mut [Vec<usize>], luts: &mut u64, lut_inputs: usize) -> Vec<usize> {
    loop {
        let of = |input: usize| if open[input].is_empty() { vec![input] } else { open[input].clone() };
        let mut wires = Vec::from_iter(inputs.iter().copied().flat_map(of));
        wires.sort_unstable();
        wires.dedup();
        let widest = inputs.iter().copied().max_by_key(|&input| open[input].len());
        match widest.filter(|&input| wires.len() > lut_inputs && !open[input].is_empty()) {
            Some(input) => {
                open[input].clear();
                *luts += 1;
            }
            None => {
                // Each further LUT reduces `lut_inputs` wires to one.
                let more = wires.len().saturating_sub(lut_inputs).div_ceil(lut_inputs - 1);
                wires.truncate(wires.len() - more * (lut_inputs - 1));
                *luts += more as u64;
                return wires;
            }
        }
    }
}
