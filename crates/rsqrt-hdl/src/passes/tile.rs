//! Cuts a product into tiles: partial products that each fit one DSP block.

use crate::device::DspBlock;
use crate::netlist::{Bits, Builder, Term, Test};

/// Some of an operand's wires, and the index of the lowest.
#[derive(Clone, PartialEq)]
pub(super) struct Piece {
    pub bits: Bits,
    pub place: u32,
}

impl Piece {
    /// The wires of an operand that can affect the low `end` bits of a product.
    pub fn of(operand: &Bits, end: u32) -> Self {
        let low = if end < operand.width() { &operand.field(0..end) } else { operand };
        let value = low.on_fewest_wires(low.width() + 1);
        match value.lowest() {
            Some(place) => Self { bits: &value >> place, place },
            None => Self { bits: value, place: 0 },
        }
    }

    /// Cuts off `step` wires at a time, until the rest fits a port of `port` bits. `is_signed` says whether the port is
    /// signed.
    pub fn cut(&self, step: u32, port: u32, is_signed: bool) -> Vec<Self> {
        let (mut pieces, mut rest) = (Vec::new(), self.clone());
        while rest.bits.width() + u32::from(is_signed && !rest.bits.signed) > port {
            pieces.push(Self { bits: rest.bits.field(0..step), place: rest.place });
            rest = Self { bits: &rest.bits >> step, place: rest.place + step };
        }
        pieces.push(rest);
        pieces
    }

    fn fit(&self, port: u32, is_signed: bool) -> Vec<Self> {
        self.cut(port - u32::from(is_signed), port, is_signed)
    }
}

impl DspBlock {
    /// Returns partial products whose sum is `a`·`b` modulo 2^`end`. A piece of one wire needs only AND gates, and no
    /// DSP block.
    pub(super) fn multiply(self, net: &mut Builder, name: &str, a: &Bits, b: &Bits, end: u32) -> Vec<Term> {
        let tiles = self.tiles(a, b, end);
        let name = if tiles.len() > 1 { format!("{name}_tile") } else { name.into() };
        let term = |[a, b]: [Piece; 2]| {
            let place = a.place + b.place;
            if a.bits.width() > 1 {
                return Term::Plus(
                    &net.product(&name, [a, b].map(|it| (it.bits.clone(), it.bits.shape()))) << place,
                );
            }
            let gated = match Test::nonzero(&a.bits.bit(0)) {
                test if test.outcome().is_some() => b.bits,
                test => net.select(&name, b.bits.shape(), &[(test, b.bits)], &Bits::default()),
            };
            Term::new(&gated << place, a.bits.signed)
        };
        tiles.into_iter().map(term).collect()
    }

    /// Finds the tiling with the fewest DSP blocks. One operand is cut into strips, and the other is cut to suit each
    /// strip. In each tile, the shorter piece is first.
    fn tiles(self, a: &Bits, b: &Bits, end: u32) -> Vec<[Piece; 2]> {
        let (a, b) = (Piece::of(a, end), Piece::of(b, end));
        let layout = |(first, second): (&Piece, &Piece), [strip_port, other_port]: [u32; 2]| {
            let strips = first.fit(strip_port, self.signed_only || second.bits.signed);
            let tiles = strips.iter().flat_map(|strip| {
                let pieces = second.fit(other_port, self.signed_only || strip.bits.signed);
                pieces.into_iter().filter_map(|piece| trimmed([strip.clone(), piece], end))
            });
            merge_mirrored(tiles, end)
        };
        let ports = [[self.wide, self.narrow], [self.narrow, self.wide]];
        let layouts =
            [(&a, &b), (&b, &a)].into_iter().flat_map(|pair| ports.map(|ports| layout(pair, ports)));
        let blocks = |tiles: &[[Piece; 2]]| tiles.iter().filter(|tile| tile[0].bits.width() > 1).count();
        layouts.min_by_key(|tiles| (blocks(tiles), tiles.len())).expect("there are four layouts")
    }
}

/// In a square, most tiles occur twice, as a·b and b·a. This keeps one tile of each pair, and doubles it.
fn merge_mirrored(tiles: impl Iterator<Item = [Piece; 2]>, end: u32) -> Vec<[Piece; 2]> {
    let mut kept = Vec::<[Piece; 2]>::new();
    for [a, b] in tiles {
        match kept.iter_mut().find(|[c, d]| [c, d] == [&a, &b] || [c, d] == [&b, &a]) {
            Some([twin, _]) => twin.place += 1,
            None => kept.push([a, b]),
        }
    }
    kept.into_iter().filter_map(|tile| trimmed(tile, end)).collect()
}

/// Drops the wires of a tile that can't affect the low `end` bits. Returns `None` if no wire can.
fn trimmed(tile: [Piece; 2], end: u32) -> Option<[Piece; 2]> {
    let reach = end.checked_sub(tile[0].place + tile[1].place)?;
    let mut tile = tile.map(|piece| {
        let within = Piece::of(&piece.bits, reach);
        Piece { place: piece.place + within.place, ..within }
    });
    tile.sort_by_key(|piece| piece.bits.width());
    (tile[0].bits.width() > 0 && tile[0].place + tile[1].place < end).then_some(tile)
}
