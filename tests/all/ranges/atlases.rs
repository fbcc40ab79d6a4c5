//! The `[atlas]` table, and each kind of entry that is made from its keys alone.

use landkiln::atlas::{Job, Recipe};
use toml::{Table, Value};

use super::key::{Key, Range};
use super::sweep::{Settings, Subject, Sweep};
use crate::maps::{GPU, decode_png};

const USUAL: Sweep = Sweep {
    shares: &[],
    caps_alone: &[("steps", 200.0), ("size", 100.0), ("tile", 100.0), ("variants", 20.0)],
    mixes: 4,
    caps_in_mixes: &[("steps", 40.0), ("size", 40.0), ("tile", 40.0), ("variants", 3.0)],
};
const WIDE: Sweep = Sweep {
    shares: &[0.001, 0.03, 0.3],
    caps_alone: &[],
    mixes: 60,
    caps_in_mixes: &[("steps", 300.0), ("size", 150.0), ("tile", 150.0), ("variants", 12.0)],
};

/// An atlas of one small entry, named `grass`.
struct Atlases {
    kind: &'static str,
    /// Whether the keys that all kinds share are tried too.
    with_shared: bool,
    scratch: tempfile::TempDir,
}

fn key(name: String, values: &Value) -> Key {
    match values.as_array().unwrap()[..] {
        [Value::Float(low), Value::Float(high)] => Key { name, range: Range::Numbers { low, high, whole: false } },
        [Value::Integer(low), Value::Integer(high)] => {
            Key { name, range: Range::Numbers { low: low as f64, high: high as f64, whole: true } }
        }
        ref choices => Key::choice(&name, choices),
    }
}

impl Atlases {
    fn job(&self, settings: &Settings) -> landkiln::Result<Job<'static>> {
        let steps = if self.kind == "gray-scott" { "steps = 40" } else { "" };
        let text = format!("atlas.tile = 16\n[[entry]]\nname = 'grass'\nkind = '{}'\n{steps}", self.kind);
        let mut recipe = Recipe::from_toml(&text).unwrap();
        settings.iter().try_for_each(|(key, value)| recipe.set(key, value).map(drop))?;
        Ok(Job::new(&recipe).force(true))
    }
}

impl Subject for Atlases {
    fn keys(&self) -> Vec<Key> {
        let stated: Table = include_str!("../../fixtures/release-0.2/atlases.toml").parse().unwrap();
        let tables = [("grass", &stated["kinds"][self.kind]), ("grass", &stated["entry"]), ("atlas", &stated["atlas"])];
        let keys = |(owner, keys): &(&str, &Value)| -> Vec<_> {
            keys.as_table().unwrap().iter().map(|(name, values)| key(format!("{owner}.{name}"), values)).collect()
        };
        tables[..if self.with_shared { 3 } else { 1 }].iter().flat_map(keys).collect()
    }

    fn check(&self, settings: &Settings) -> landkiln::Result<()> {
        self.job(settings)?.check(self.scratch.path())
    }

    fn bake(&self, settings: &Settings) -> bool {
        let baked = self.job(settings).unwrap().bake(&GPU, self.scratch.path()).unwrap();
        assert!(baked.frames > 0 && baked.fill > 0.0 && baked.fill <= 1.0, "{baked:?}");
        let page = std::fs::read(self.scratch.path().join("atlas.png")).unwrap();
        let (frame, bytes) = decode_png(&page);
        let channels = frame.color_type.samples();
        bytes.chunks(channels).any(|pixel| pixel != &bytes[..channels])
    }
}

fn run(sweep: &Sweep) {
    for kind in ["material", "noise", "gray-scott", "tree", "mountain", "town"] {
        let with_shared = ["noise", "tree"].contains(&kind);
        sweep.run(&Atlases { kind, with_shared, scratch: tempfile::tempdir().unwrap() });
    }
}

#[test]
fn any_valid_atlas_bakes() {
    run(&USUAL);
}

#[test]
#[ignore = "takes a long time"]
fn a_wide_sweep_of_atlases_bakes() {
    run(&WIDE);
}
