//! Fits the curve scale·(i + offset)^−power to the words of a table, even if a few of them are typos.
//!
//! Word^(−1/power) is a straight line in i. The fit first finds the line through two words that has the least median
//! error. It then computes the weighted least-squares line through the words that are near the first line.

use super::segment::Segment;

/// The first line is chosen among the lines through any two of at most this many words.
const ANCHORS: usize = 10;
/// A curve is rejected if its median error is above this many LSB.
const MOST_MEDIAN_LSB: f64 = 2.0;
/// The least-squares fit leaves out likely typos: words that are further from the first line than this many LSB plus
/// [`OUTLIER_MEDIANS`] times the median error.
const OUTLIER_LSB: f64 = 2.0;
const OUTLIER_MEDIANS: f64 = 3.0;

/// A power of x that tables hold.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Power {
    InverseRoot,
    InverseRootCubed,
    Reciprocal,
    Root,
}

impl Power {
    pub const ALL: [Self; 4] = [Self::InverseRoot, Self::InverseRootCubed, Self::Reciprocal, Self::Root];

    /// The exponent of 1/x.
    pub fn exponent(self) -> f64 {
        match self {
            Self::InverseRoot => 0.5,
            Self::InverseRootCubed => 1.5,
            Self::Reciprocal => 1.0,
            Self::Root => -0.5,
        }
    }

    /// Computes `scale` times the power of x, using only operations that IEEE 754 defines to the last bit.
    pub fn of(self, scale: f64, x: f64) -> f64 {
        match self {
            Self::InverseRoot => scale / x.sqrt(),
            Self::InverseRootCubed => scale / (x * x.sqrt()),
            Self::Reciprocal => scale / x,
            Self::Root => scale * x.sqrt(),
        }
    }

    pub fn rises(self) -> bool {
        self.exponent() < 0.0
    }
}

/// The curve `scale`·(i + `offset`)^−`power`, where i is the index of a word.
#[derive(Clone, Copy)]
pub(super) struct Fit {
    pub power: Power,
    pub scale: f64,
    pub offset: f64,
}

/// A word, its index `at`, and its `height` on the straight line, which is word^(−1/power).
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
        let points =
            Segment::probes(segment.unsaturated(power.rises())).map(point).filter(|point| point.word > 0.0);
        let points = Vec::from_iter(points);
        let anchors = Vec::from_iter(points.iter().step_by(points.len().div_ceil(ANCHORS).max(1)));
        let pairs = (0..anchors.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let lines = pairs.filter_map(|(a, b)| Self::through(&[*anchors[a], *anchors[b]], power));
        let medians = lines.map(|line| (line.median_error(&points), line));
        let (median, rough) = medians.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let near = points.iter().filter(|point| rough.error(point) <= OUTLIER_LSB + OUTLIER_MEDIANS * median);
        let fit = Self::through(&Vec::from_iter(near.copied()), power)?;
        (fit.median_error(&points) <= MOST_MEDIAN_LSB).then_some(fit)
    }

    /// Fits a least-squares line, with weights that make the error of each point count in LSB. Returns `None` unless
    /// the curve moves in the direction of its power.
    fn through(points: &[Point], power: Power) -> Option<Self> {
        let weight = |point: &Point| (point.word / point.height).powi(2);
        let total: f64 = points.iter().map(weight).sum();
        let mean =
            |of: &dyn Fn(&Point) -> f64| points.iter().map(|it| weight(it) / total * of(it)).sum::<f64>();
        let (at, height) = (mean(&|it| it.at), mean(&|it| it.height));
        let slope = mean(&|it| (it.at - at) * (it.height - height)) / mean(&|it| (it.at - at).powi(2));
        (slope > 0.0).then(|| Self { power, scale: power.of(1.0, slope), offset: height / slope - at })
    }

    fn error(&self, point: &Point) -> f64 {
        (self.power.of(self.scale, (point.at + self.offset).max(0.0)) - point.word).abs()
    }

    fn median_error(&self, points: &[Point]) -> f64 {
        let mut errors = Vec::from_iter(points.iter().map(|point| self.error(point)));
        *errors.select_nth_unstable_by(points.len() / 2, f64::total_cmp).1
    }
}
