//! How much work goes into one submission, by the speed that the adapter has shown.

use std::time::Duration;

/// In texel loads or their like. Two processor cores do this in about 0.2 s, and any GPU in less.
pub const LEAST_WORK: u64 = 1 << 27;
/// The fields that a submission writes live until it has run, so this also bounds memory.
const MOST_WORK: u64 = 1 << 32;
/// What a submission should take. A kernel may be fifty times slower than its cost says, and still end well before the
/// 2 s after which Windows resets the GPU.
const AIM: Duration = Duration::from_millis(16);

/// What was seen of one submission.
#[derive(Debug, Clone, Copy)]
pub struct Lap {
    pub work: u64,
    /// It ran for no longer than this.
    pub at_most: Duration,
    /// And for no shorter, as the host waited so long for it.
    pub at_least: Duration,
}

/// The most work in one submission.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pace(pub u64);

impl Pace {
    /// It doubles after a full submission that was surely quick, and drops at once after one that was surely slow.
    pub fn after(self, lap: Lap) -> Self {
        let work = if lap.at_least > 2 * AIM {
            (lap.work as f64 * AIM.div_duration_f64(lap.at_least)) as u64
        } else if lap.at_most < AIM / 2 && 2 * lap.work > self.0 {
            2 * self.0
        } else {
            self.0
        };
        Self(work.clamp(LEAST_WORK, MOST_WORK))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The pace after `laps` full submissions to an adapter that does `rate` a second, and the longest of them.
    fn settled(start: Pace, rate: f64, laps: usize) -> (Pace, f64) {
        (0..laps).fold((start, 0.0), |(pace, longest), _| {
            let took = Duration::from_secs_f64(pace.0 as f64 / rate);
            (pace.after(Lap { work: pace.0, at_most: took, at_least: took }), took.as_secs_f64().max(longest))
        })
    }

    #[test]
    fn submissions_grow_to_the_aim_and_never_pass_it_on_the_way() {
        for rate in [2e10, 7e10, 2e11] {
            let (pace, longest) = settled(Pace(LEAST_WORK), rate, 20);
            assert!(pace.0 as f64 / rate >= 0.008 && longest <= 0.016, "{pace:?} and {longest} s at {rate}");
        }
        assert_eq!([7e8, 1e13].map(|rate| settled(Pace(LEAST_WORK), rate, 20).0), [LEAST_WORK, MOST_WORK].map(Pace));
    }

    #[test]
    fn one_slow_submission_is_enough_to_slow_down() {
        let (pace, _) = settled(Pace(MOST_WORK), 2e10, 1);
        assert!(pace.0 as f64 / 2e10 < 0.017);
    }

    #[test]
    fn a_busy_host_or_a_small_submission_says_nothing_of_the_adapter() {
        let (pace, second) = (Pace(4 * LEAST_WORK), Duration::from_secs(1));
        assert_eq!(pace.after(Lap { work: pace.0, at_most: second, at_least: Duration::ZERO }), pace);
        assert_eq!(pace.after(Lap { work: 100, at_most: Duration::ZERO, at_least: Duration::ZERO }), pace);
    }
}
