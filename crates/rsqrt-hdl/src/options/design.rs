//! The options that follow from the design: the default names, and the flags that can occur.

use rsqrt_core::{Design, Function};

use super::choice::RomStyle;
use super::error::OptionError;
use super::module_name::ModuleName;
use super::rtl_options::RtlOptions;

impl RtlOptions {
    /// The same options with the default names of `function`. The module and the files then start with its
    /// [unit name](Function::unit_name), unless `module_name` and `file_prefix` give them other names than `rsqrt`.
    ///
    /// ```
    /// let options = rsqrt_hdl::RtlOptions::default().named_for(rsqrt_core::Function::Sqrt);
    /// assert_eq!(["rsqrt.v", "rom.mem"].map(|name| options.file_name(name)), ["sqrt_unit.v", "sqrt_unit_rom.mem"]);
    /// ```
    #[must_use]
    pub fn named_for(&self, function: Function) -> Self {
        let (own, usual) = (ModuleName::of(function), ModuleName::default());
        let function_prefix = (own != usual).then(|| function.unit_name());
        let module_name = if self.module_name == usual { own } else { self.module_name.clone() };
        Self { module_name, function_prefix, ..self.clone() }
    }

    /// Fails if the module would have the name of a port that only some designs have, or if an option needs a ROM or
    /// steps that the design lacks.
    pub fn check_for(&self, design: &Design) -> Result<(), OptionError> {
        self.check_for_method(design)?;
        self.for_design(design).check()
    }

    /// Fails if an option needs a ROM or steps that the design lacks.
    #[doc(hidden)]
    pub fn check_for_method(&self, design: &Design) -> Result<(), OptionError> {
        if self.rom == RomStyle::File && design.is_recurrence() {
            let rule = "method=recurrence has no ROM to load; leave rom out, or use method=polynomial";
            return Err(OptionError::new("rom", self.rom.name(), rule));
        }
        if let Some((name, value)) = self.option_of_steps().filter(|_| !design.is_recurrence()) {
            return Err(OptionError::new(name, &value, "it applies only to method=recurrence"));
        }
        Ok(())
    }

    /// The options that the files of `design` are written with.
    pub(crate) fn for_design(&self, design: &Design) -> Self {
        let reach = design.result_reach();
        Self { range_flags: [reach.overflows, reach.underflows], ..self.named_for(design.function()) }
    }
}
