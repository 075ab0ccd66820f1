//! An estimate of the combinational unit in 4-input LUTs.
//!
//! The netlist is taken apart into single bits (`cells`), and those that reach the result are counted by
//! kind. Tables count by their words (`diagram`). Each count has a weight that is fitted to Yosys.

mod cells;
mod counts;
mod diagram;
mod packing;

use rsqrt_core::{Cancel, Cancelled};

use self::cells::Cells;
use crate::device::Device;
use crate::netlist::{Module, Netlist};

/// The estimate for an untimed netlist that has no core module.
pub(crate) fn luts(netlist: &Netlist<'_>, device: &Device, cancel: &Cancel) -> Result<u32, Cancelled> {
    let luts = count(netlist, device, cancel)?
        .into_iter()
        .zip(device.area_weights)
        .map(|((_, count), weight)| count as f64 * weight);
    Ok(luts.sum::<f64>().round() as u32)
}

/// The counts that [`luts`] weighs, by name.
pub(crate) fn count(
    netlist: &Netlist<'_>,
    device: &Device,
    cancel: &Cancel,
) -> Result<[(&'static str, u64); 8], Cancelled> {
    Ok(packing::count(&Cells::of(netlist), device, cancel)?.list())
}

/// The DSP blocks that synthesis takes for all the products of `netlist`.
pub(crate) fn dsp_blocks(netlist: &Netlist<'_>, device: &Device) -> u32 {
    let products = netlist.modules().flat_map(Module::products);
    products.map(|(_, a, b)| device.dsp.count([a.width(), b.width()], a.signed)).sum()
}
