//! The choices that shape the RTL and its files without changing a result.

mod choice;
mod design;
mod error;
mod module_name;
mod ports;
mod query;
mod rtl_options;
mod rules;
mod serial;
mod warnings;

pub(crate) use self::choice::MAX_CASE_DEPTH;
pub use self::choice::{
    DeviceFamily, Dsp, Interface, Multipliers, Normalizer, Pipeline, Reset, RomPlacement, RomStyle,
};
pub use self::error::OptionError;
pub use self::module_name::ModuleName;
pub(crate) use self::ports::{Flag, PortNames};
pub use self::rtl_options::RtlOptions;
