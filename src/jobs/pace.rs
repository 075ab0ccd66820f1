//! Estimates the time that a job has left.

use std::time::Duration;

/// The time constant with which older progress loses weight. A job's speed changes as other jobs start and end.
const DECAY_SECONDS: f64 = 30.0;

/// A job's speed, as an exponential moving average of the share done per second. Time spent waiting for turns counts.
pub struct Pace {
    share: f64,
    gained: f64,
    seconds: f64,
}

impl Pace {
    /// For a job of which `share` is done already.
    pub fn new(share: f64) -> Self {
        Self { share, gained: 0.0, seconds: 0.0 }
    }

    /// Records that `share` is done, `elapsed` after the last call. Returns the estimated seconds left.
    pub fn note(&mut self, share: f64, elapsed: Duration) -> Option<f64> {
        let kept = (-elapsed.as_secs_f64() / DECAY_SECONDS).exp();
        self.gained = self.gained * kept + (share - self.share).max(0.0);
        self.seconds = self.seconds * kept + elapsed.as_secs_f64();
        self.share = share;
        (self.gained > 0.0).then(|| (1.0 - share) * self.seconds / self.gained)
    }
}

/// Updates an estimate that is `age` old, to a tenth of a second. It counts down with the clock, but stops at half of
/// its value, as the job has not ended.
pub fn count_down(seconds: f64, age: Duration) -> f64 {
    ((seconds - age.as_secs_f64()).max(seconds / 2.0) * 10.0).ceil() / 10.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_estimate_follows_a_change_of_pace_and_runs_down_between_slices() {
        let (mut pace, second) = (Pace::new(0.0), Duration::from_secs(1));
        assert_eq!(pace.note(0.0, Duration::ZERO), None);
        // 10,000 s at first, and after 100 s ten times as fast.
        let slow = (1..=100).map(|step| pace.note(f64::from(step) * 1e-4, second)).last().flatten().unwrap();
        assert!((slow - 9900.0).abs() < 1e-3, "{slow}");
        let fast =
            (1..=90).map(|step| pace.note(0.01 + f64::from(step) * 1e-3, second)).last().flatten().unwrap();
        assert!((900.0..950.0).contains(&fast), "{fast}");
        assert_eq!([1, 3, 60].map(|age| count_down(8.0, age * second)), [7.0, 5.0, 4.0]);
    }
}
