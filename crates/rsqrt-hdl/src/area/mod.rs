//! Estimates the area of a netlist: the LUTs of its combinational form, and its DSP blocks.
//!
//! The netlist is taken apart into one-bit `cells`. The cells that reach an output are counted by kind (`packing`), and
//! the size of a table depends on its words (`diagram`). The device has a weight for each count.

mod cells;
mod counts;
mod diagram;
mod packing;

use rsqrt_core::{Cancel, Cancelled};

use self::cells::Cells;
pub(crate) use self::counts::Counts;
use crate::device::Device;
use crate::netlist::{Module, Netlist};

/// The estimated LUTs of an untimed netlist that has no core module.
pub(crate) fn luts(netlist: &Netlist<'_>, device: &Device, cancel: &Cancel) -> Result<u32, Cancelled> {
    let counts = count(netlist, device, cancel)?;
    let luts = counts
        .weighed()
        .into_iter()
        .zip(device.area_weights)
        .map(|((_, count), weight)| count as f64 * weight);
    Ok(luts.sum::<f64>().round() as u32 + counts.whole_luts as u32)
}

/// The counts that [`luts`] adds up.
pub(crate) fn count(netlist: &Netlist<'_>, device: &Device, cancel: &Cancel) -> Result<Counts, Cancelled> {
    packing::count(&Cells::of(netlist), device, cancel)
}

/// The DSP blocks that synthesis takes for all the products of `netlist`.
pub(crate) fn dsp_blocks(netlist: &Netlist<'_>, device: &Device) -> u32 {
    let products = netlist.modules().flat_map(Module::products);
    products.map(|(_, a, b)| device.dsp.count([a.width(), b.width()], a.signed)).sum()
}
