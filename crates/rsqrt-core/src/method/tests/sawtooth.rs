//! A method for the tests that is unlike the real ones: it has no ROM, declares nothing, and its y is not monotonic.

use std::sync::Arc;

use crate::arithmetic::Number;
use crate::cancel::{Cancel, Cancelled};
use crate::candidate::{Candidates, Pricing, Space};
use crate::design::{Design, DesignError, Parameter, RomShape, Rules};
use crate::function::Operand;
use crate::method::Method;
use crate::model::{Core, Layout, Model, Steps};
use crate::rom::Rom;

pub(super) struct Sawtooth;

#[derive(Clone, Copy, Debug)]
struct Datapath(Layout);

impl Rules for Sawtooth {
    fn name(&self) -> &'static str {
        "sawtooth"
    }

    fn parameters(&self) -> &'static [Parameter] {
        &[Parameter::CoreBits, Parameter::GuardBits, Parameter::Rounding]
    }

    fn check(&self, _: &Design) -> Result<(), DesignError> {
        Ok(())
    }

    fn rom_shape(&self, _: &Design) -> RomShape {
        RomShape::default()
    }

    fn describe_rom(&self, _: &Design) -> Vec<String> {
        Vec::new()
    }
}

impl Method for Sawtooth {
    fn build(&self, design: Design, _: &Cancel) -> Result<Model, Cancelled> {
        Ok(self.model(design, Rom::new(&design, Vec::new(), Vec::new())))
    }

    fn model(&self, design: Design, rom: Rom) -> Model {
        Model::with_core(design, Datapath(Layout::new(&design)), rom)
    }

    fn candidates(&self, space: Space, _: &Pricing) -> Result<Arc<dyn Candidates>, DesignError> {
        Err(space.why_empty(space.narrowed))
    }
}

impl Core for Datapath {
    fn layout(&self) -> &Layout {
        &self.0
    }
}

impl Steps for Datapath {
    /// 1 - (x - 1)/8, plus a ripple from the low bits of x.
    #[inline(always)]
    fn seed<N: Number>(&self, _: impl Fn(usize) -> N, x: Operand<N>) -> N {
        let Layout { fraction_bits: p, working_bits: w, .. } = self.0;
        let value = x.odd.choose(x.mantissa << 1, x.mantissa).named("value", "Seed: x, in [1,4).");
        let line = (value.constant(9 << p) - value).at_least(0).named("line", "").rescale(p + 3, w);
        (line + x.mantissa.low(p.div_ceil(2)).rescale(p + 1, w)).named("seed", "Seed: add the ripple.")
    }
}
