//! The rows of a job that its plot shows, chosen in one pass and in bounded memory.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::subject::Subject;
use crate::report::accuracy::Method;
use crate::report::columns::Cells;
use crate::report::row::Row;

/// The most points in the sample, and the most on the Pareto front.
const MAX_POINTS: usize = 1000;

/// One design on a plot.
#[derive(Clone)]
pub struct Point {
    /// The point's position among the rows.
    pub number: u64,
    pub x: f64,
    pub y: f64,
    pub query: String,
}

pub struct ShownRows {
    pub(super) subject: Subject,
    /// A sentence that says which of the job's rows were selected.
    pub(super) caption: Option<String>,
    /// The number of rows that have both an x and a y value.
    pub(super) plottable: u64,
    /// The number of rows that lack one of the two.
    pub(super) lacking: u64,
    /// Whether any row's errors come from samples.
    pub(super) is_sampled: bool,
    /// The range that the rows were judged on, unless that is every input.
    pub(super) range: Option<String>,
    /// The largest share of the inputs that saturate in any row.
    pub(super) saturated_share: f64,
    /// The points whose numbers have the smallest hashes. Taking every nth row instead would alias with the grid, and
    /// could miss all but one value of a parameter.
    sample: BTreeMap<u64, Point>,
    /// The Pareto front of all rows, by rising x. `None` if the plot has no front, or it has over `MAX_POINTS`.
    pub(super) front: Option<Vec<Point>>,
}

impl ShownRows {
    pub fn new(subject: Subject, caption: Option<String>) -> Self {
        let front = subject.has_front().then(Vec::new);
        Self {
            subject,
            caption,
            plottable: 0,
            lacking: 0,
            is_sampled: false,
            range: None,
            saturated_share: 0.0,
            sample: BTreeMap::new(),
            front,
        }
    }

    pub fn add(&mut self, row: Row) {
        let cells = Cells::of(&row);
        let Some((x, y)) = self.subject.x.read(&cells).zip(self.subject.y.read(&cells)) else {
            self.lacking += 1;
            return;
        };
        self.range = self.range.take().or_else(|| row.narrow_range().map(String::from));
        self.saturated_share = self.saturated_share.max(row.accuracy.saturated_share());
        let point = Point { number: self.plottable, x, y, query: row.resolved.query };
        self.plottable += 1;
        self.is_sampled |= row.accuracy.method == Method::Sampled;
        if let Some(front) = &mut self.front {
            admit(front, &point);
        }
        self.front.take_if(|front| front.len() > MAX_POINTS);
        self.sample.insert(BuildHasherDefault::<DefaultHasher>::new().hash_one(point.number), point);
        if self.sample.len() > MAX_POINTS {
            self.sample.pop_last();
        }
    }

    /// The sample and the front, in the order of the rows.
    pub(super) fn points(&self) -> Vec<&Point> {
        let mut points: Vec<_> = self.sample.values().chain(self.front.iter().flatten()).collect();
        points.sort_by_key(|point| point.number);
        points.dedup_by_key(|point| point.number);
        points
    }
}

fn admit(front: &mut Vec<Point>, point: &Point) {
    let beats = |a: &Point, b: &Point| a.x <= b.x && a.y <= b.y;
    if !front.iter().any(|member| beats(member, point)) {
        front.retain(|member| !beats(point, member));
        front.insert(front.partition_point(|member| member.x < point.x), point.clone());
    }
}

impl Point {
    /// Each `name=value` of its design.
    pub fn pairs(&self) -> impl Iterator<Item = &str> {
        self.query.split('&')
    }
}
