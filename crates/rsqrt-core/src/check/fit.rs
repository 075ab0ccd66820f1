//! The curve scale·(i + offset)^−power that is nearest to some words, even if a few of them are mistyped.
//!
//! Word^(−1/power) is a straight line in i. The line through two words that has the least median error is
//! found first, and then the weighted least-squares line through the words that are near that one.

use super::segment::Segment;

/// The first line goes through two of this many words.
const ANCHORS: usize = 10;
/// A curve whose median error is more LSB than this is of no use.
const MOST_MEDIAN_LSB: f64 = 2.0;

/// A power of x that tables hold.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Power {
    InverseRoot,
    InverseRootCubed,
    Reciprocal,
}

impl Power {
    pub const ALL: [Self; 3] = [Self::InverseRoot, Self::InverseRootCubed, Self::Reciprocal];

    /// Without its minus sign.
    pub fn exponent(self) -> f64 {
        match self {
            Self::InverseRoot => 0.5,
            Self::InverseRootCubed => 1.5,
            Self::Reciprocal => 1.0,
        }
    }

    /// x to this power's exponent. It takes only operations that IEEE 754 defines to the last bit.
    pub fn divisor(self, x: f64) -> f64 {
        match self {
            Self::InverseRoot => x.sqrt(),
            Self::InverseRootCubed => x * x.sqrt(),
            Self::Reciprocal => x,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Fit {
    pub power: Power,
    pub scale: f64,
    pub offset: f64,
}

/// A word, its place, and its height on the straight line.
#[derive(Clone, Copy)]
struct Point {
    at: f64,
    word: f64,
    height: f64,
}

impl Fit {
    pub fn of(segment: &Segment, power: Power) -> Option<Self> {
        let point = |at: usize| {
            let word = segment.word(at) as f64;
            Point { at: at as f64, word, height: word.powf(-1.0 / power.exponent()) }
        };
        let points = Segment::spots(segment.unsaturated()).map(point).filter(|point| point.word > 0.0);
        let points = Vec::from_iter(points);
        let anchors = Vec::from_iter(points.iter().step_by(points.len().div_ceil(ANCHORS).max(1)));
        let pairs = (0..anchors.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let lines = pairs.filter_map(|(a, b)| Self::through(&[*anchors[a], *anchors[b]], power));
        let medians = lines.map(|line| (line.median_error(&points), line));
        let (median, rough) = medians.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let near = points.iter().filter(|point| rough.error(point) <= 2.0 + 3.0 * median);
        let fit = Self::through(&Vec::from_iter(near.copied()), power)?;
        (fit.median_error(&points) <= MOST_MEDIAN_LSB).then_some(fit)
    }

    /// Each point is weighted so that its error counts in LSB. None unless the curve falls.
    fn through(points: &[Point], power: Power) -> Option<Self> {
        let weight = |point: &Point| (point.word / point.height).powi(2);
        let total: f64 = points.iter().map(weight).sum();
        let mean =
            |of: &dyn Fn(&Point) -> f64| points.iter().map(|it| weight(it) / total * of(it)).sum::<f64>();
        let (at, height) = (mean(&|it| it.at), mean(&|it| it.height));
        let slope = mean(&|it| (it.at - at) * (it.height - height)) / mean(&|it| (it.at - at).powi(2));
        (slope > 0.0).then(|| Self { power, scale: 1.0 / power.divisor(slope), offset: height / slope - at })
    }

    fn error(&self, point: &Point) -> f64 {
        (self.scale / self.power.divisor((point.at + self.offset).max(0.0)) - point.word).abs()
    }

    fn median_error(&self, points: &[Point]) -> f64 {
        let mut errors = Vec::from_iter(points.iter().map(|point| self.error(point)));
        *errors.select_nth_unstable_by(points.len() / 2, f64::total_cmp).1
    }
}
