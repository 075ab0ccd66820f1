//! The storage of a design: the 16-bit codes of all its parameters, one after another.

use super::parameter::Parameter;

/// Where the codes of each parameter start. The last entry is where they all end.
const STARTS: [usize; Parameter::COUNT + 1] = {
    let (mut starts, mut at) = ([0; Parameter::COUNT + 1], 0);
    while at < Parameter::COUNT {
        starts[at + 1] = starts[at] + Parameter::ALL[at].stored_kind().code_count();
        at += 1;
    }
    starts
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Codes {
    /// The codes of a parameter that has not been set are zero.
    codes: [u16; STARTS[Parameter::COUNT]],
    /// One bit for each parameter, which is 1 once it has been set.
    are_set: u64,
}

const _: () = assert!(Parameter::COUNT <= u64::BITS as usize);

impl Codes {
    pub const NONE: Self = Self { codes: [0; STARTS[Parameter::COUNT]], are_set: 0 };

    #[inline]
    pub fn is_set(&self, parameter: Parameter) -> bool {
        self.are_set >> parameter as usize & 1 == 1
    }

    #[inline]
    pub fn of(&self, parameter: Parameter) -> &[u16] {
        &self.codes[STARTS[parameter as usize]..STARTS[parameter as usize + 1]]
    }

    #[inline]
    pub fn set(&mut self, parameter: Parameter, codes: &[u16]) {
        self.are_set |= 1 << parameter as usize;
        let own = &mut self.codes[STARTS[parameter as usize]..STARTS[parameter as usize + 1]];
        // Nearly every parameter has one code, for which a call to copy a slice would be slow.
        match (own, codes) {
            ([own], &[code]) => *own = code,
            (own, _) => own.copy_from_slice(codes),
        }
    }
}
