//! The names of the top module's ports.

use rsqrt_core::Exceptions;

use super::choice::Interface;
use super::rtl_options::RtlOptions;

/// An exception flag.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flag {
    Inexact,
    Underflow,
    Overflow,
    Invalid,
    DivideByZero,
}

impl Flag {
    /// The name of its port, which is the same for every interface.
    pub fn name(self) -> &'static str {
        ["inexact", "underflow", "overflow", "invalid", "divide_by_zero"][self as usize]
    }

    pub fn is_in(self, raised: Exceptions) -> bool {
        [raised.inexact, raised.underflow, raised.overflow, raised.invalid, raised.divide_by_zero]
            [self as usize]
    }
}

/// In each pair, the first name is on the input side, and the second is on the output side.
pub(crate) struct PortNames {
    pub clock: &'static str,
    pub reset: &'static str,
    pub enable: Option<&'static str>,
    pub valid: [&'static str; 2],
    pub ready: Option<[&'static str; 2]>,
    pub data: [&'static str; 2],
    pub last: Option<[&'static str; 2]>,
    pub tag: Option<[&'static str; 2]>,
    /// The flags' own ports.
    pub flags: Vec<&'static str>,
    /// The output that carries the flags above any tag, if they have no ports of their own.
    pub user: Option<&'static str>,
    /// The width of `data` is a multiple of this.
    pub data_step: u32,
}

impl RtlOptions {
    pub(crate) fn ports(&self) -> PortNames {
        PortNames::new(self)
    }

    /// The flags that the RTL has. Where they are packed into a number, the first is its top bit.
    pub(crate) fn flag_list(&self) -> Vec<Flag> {
        let [overflows, underflows] = self.range_flags;
        let optional =
            [(Flag::Inexact, self.inexact), (Flag::Underflow, underflows), (Flag::Overflow, overflows)];
        let present = optional.into_iter().filter_map(|(flag, is_present)| is_present.then_some(flag));
        present.chain([Flag::Invalid, Flag::DivideByZero]).filter(|_| self.flags()).collect()
    }
}

impl PortNames {
    fn new(options: &RtlOptions) -> Self {
        let (interface, has_tag) = (options.interface(), options.tag_bits() > 0);
        let flags =
            options.flag_list().into_iter().filter(|_| !options.tuser_flags()).map(Flag::name).collect();
        match interface {
            Interface::Axis => Self {
                clock: "aclk",
                reset: "aresetn",
                enable: None,
                valid: ["s_axis_tvalid", "m_axis_tvalid"],
                ready: Some(["s_axis_tready", "m_axis_tready"]),
                data: ["s_axis_tdata", "m_axis_tdata"],
                last: Some(["s_axis_tlast", "m_axis_tlast"]),
                tag: has_tag.then_some(["s_axis_tuser", "m_axis_tuser"]),
                flags,
                user: options.tuser_flags().then_some("m_axis_tuser"),
                data_step: 8,
            },
            _ => Self {
                clock: "clk",
                reset: if options.reset().is_active_low() { "rst_n" } else { "rst" },
                enable: (interface == Interface::Enable).then_some("ce"),
                valid: ["in_valid", "out_valid"],
                ready: (interface == Interface::Ready).then_some(["in_ready", "out_ready"]),
                data: ["x", "y"],
                last: None,
                tag: has_tag.then_some(["in_tag", "out_tag"]),
                flags,
                user: None,
                data_step: 1,
            },
        }
    }

    /// Whether a port has this `name`, in any letter case.
    pub(super) fn contains(&self, name: &str) -> bool {
        let Self { clock, reset, enable, valid, ready, data, last, tag, ref flags, user, .. } = *self;
        let pairs = [Some([clock, reset]), Some(valid), ready, Some(data), last, tag];
        pairs
            .into_iter()
            .flatten()
            .flatten()
            .chain(flags.iter().copied())
            .chain(enable)
            .chain(user)
            .any(|port| port.eq_ignore_ascii_case(name))
    }
}
