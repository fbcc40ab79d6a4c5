//! Chooses settings, alone and in mixes, and tries them.

use std::panic::{AssertUnwindSafe, catch_unwind};

use landkiln::Error;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::key::Key;

/// Keys and values, as for `--set`.
pub type Settings = Vec<(String, String)>;
/// The greatest value that is baked, for keys whose names end so. These only make a bake take longer.
pub type Caps = &'static [(&'static str, f64)];

/// What a recipe is made for.
pub trait Subject {
    fn keys(&self) -> Vec<Key>;
    /// The checks that come before any work.
    fn check(&self, settings: &Settings) -> landkiln::Result<()>;
    /// Panics if the bake fails or its result is out of bounds. False if the result is the same everywhere.
    fn bake(&self, settings: &Settings) -> bool;
}

/// How much to try.
pub struct Sweep {
    /// Each key is set alone to both its ends, and to these shares of the way between.
    pub shares: &'static [f64],
    pub caps_alone: Caps,
    pub mixes: usize,
    pub caps_in_mixes: Caps,
}

fn cap(caps: Caps, key: &Key) -> f64 {
    caps.iter().find(|(ending, _)| key.name.ends_with(ending)).map_or(f64::INFINITY, |cap| cap.1)
}

fn with(settings: &Settings, key: &Key, value: String) -> Settings {
    [&settings[..], &[(key.name.clone(), value)]].concat()
}

fn is_accepted(subject: &dyn Subject, settings: &Settings) -> bool {
    match subject.check(settings) {
        Ok(()) => true,
        Err(Error::Input(_)) => false,
        Err(other) => panic!("{settings:?} is refused, but not as bad input: {other}"),
    }
}

impl Sweep {
    /// A value that the usual settings rule out is tried with one more key at an end, if that makes room for it.
    fn alone(&self, subject: &dyn Subject, keys: &[Key]) -> Vec<Settings> {
        let mut chosen = Vec::new();
        for key in keys {
            let (before, table) = (chosen.len(), key.name.split('.').next().unwrap());
            // Past its cap, a key still meets the checks.
            is_accepted(subject, &with(&Vec::new(), key, key.at(1.0, f64::INFINITY)));
            for value in key.spread(self.shares, cap(self.caps_alone, key)) {
                let alone = with(&Vec::new(), key, value);
                let others = keys.iter().filter(|other| other.name.starts_with(table) && other.name != key.name);
                let helped = others.flat_map(|other| {
                    [0.0, 1.0].map(|end| with(&alone, other, other.at(end, cap(self.caps_in_mixes, other))))
                });
                chosen.extend([alone.clone()].into_iter().chain(helped).find(|both| is_accepted(subject, both)));
            }
            assert!(chosen.len() > before, "every value of `{}` is refused", key.name);
        }
        chosen
    }

    /// All keys, or a third of them, each set if those before it allow that.
    fn mixed(&self, subject: &dyn Subject, keys: &[Key]) -> Vec<Settings> {
        // A range that spans powers of ten has most of its sense near the low end.
        let share = prop_oneof![Just(0.0), Just(1.0), 0.0..1.0, (0.0..1.0).prop_map(|share: f64| share.powi(6))];
        let mut runner = TestRunner::deterministic();
        let mix = |index: usize| {
            let draws = prop::collection::vec((prop::bool::weighted([1.0, 0.3][index % 2]), share.clone()), keys.len());
            let draws = keys.iter().zip(draws.new_tree(&mut runner).unwrap().current()).filter(|(_, draw)| draw.0);
            draws.fold(vec![("seed".into(), index.to_string())], |settings, (key, (_, share))| {
                let more = with(&settings, key, key.at(share, cap(self.caps_in_mixes, key)));
                if is_accepted(subject, &more) { more } else { settings }
            })
        };
        (0..self.mixes).map(mix).collect()
    }

    pub fn run(&self, subject: &dyn Subject) {
        let keys = subject.keys();
        bake_all(subject, &[self.mixed(subject, &keys), self.alone(subject, &keys)].concat());
    }

    pub fn run_mixes(&self, subject: &dyn Subject) {
        bake_all(subject, &self.mixed(subject, &subject.keys()));
    }
}

/// Names the settings of each bake that fails.
fn bake_all(subject: &dyn Subject, chosen: &[Settings]) {
    let (mut varied, mut failures) = (0, String::new());
    for settings in chosen {
        match catch_unwind(AssertUnwindSafe(|| subject.bake(settings))) {
            Ok(has_relief) => varied += usize::from(has_relief),
            Err(_) => {
                let flags: String = settings.iter().map(|(key, value)| format!(" --set {key}={value:.80}")).collect();
                eprintln!("that was with{flags}");
                failures += &format!("\n{flags}");
            }
        }
    }
    assert!(failures.is_empty(), "these pass the checks, and then fail:{failures}");
    assert!(2 * varied > chosen.len(), "only {varied} of {} are not flat", chosen.len());
    println!("{} were baked", chosen.len());
}

/// Bakes as its function says, from a key that runs from 0 to 8.
struct Staged(fn(f64) -> bool);

impl Subject for Staged {
    fn keys(&self) -> Vec<Key> {
        vec![Key { name: "a.b".into(), range: super::key::Range::Numbers { low: 0.0, high: 8.0, whole: true } }]
    }

    fn check(&self, _: &Settings) -> landkiln::Result<()> {
        Ok(())
    }

    fn bake(&self, settings: &Settings) -> bool {
        self.0(settings[0].1.parse().unwrap())
    }
}

const ENDS_ALONE: Sweep = Sweep { shares: &[], caps_alone: &[], mixes: 0, caps_in_mixes: &[] };

#[test]
#[should_panic(expected = "--set a.b=8")]
fn a_sweep_names_a_bake_that_fails_at_one_end() {
    ENDS_ALONE.run(&Staged(|value| value < 8.0 || panic!("staged")));
}

#[test]
#[should_panic(expected = "only 0 of 2 are not flat")]
fn a_sweep_fails_on_flat_results() {
    ENDS_ALONE.run(&Staged(|_| false));
}
