//! The kinds of stage that a recipe can add. Each changes the heights.

mod curve;
pub mod droplets;
mod gray_scott;
mod heat;
mod noise;
pub mod talus;
mod terrace;
mod warp;

use std::sync::Arc;

use crate::params::schema::{Key, Table, Values};
use crate::pipeline::Phase::{self, Finish, Rung, World};
use crate::pipeline::Stage;

/// Every kind.
pub const KINDS: &[Kind] = &[
    Kind::of::<noise::AddedNoise>("noise", &[World, Rung, Finish]),
    Kind::of::<heat::Diffusion>("heat", &[World, Rung, Finish]),
    Kind::of::<gray_scott::Reaction>("gray-scott", &[World, Rung]),
    Kind::of::<crate::params::Droplets>("droplets", &[World, Rung, Finish]),
    Kind::of::<talus::Talus>("talus", &[World, Rung, Finish]),
    Kind::of::<curve::Curve>("curve", &[World, Finish]),
    Kind::of::<terrace::Terrace>("terrace", &[Finish, World]),
    Kind::of::<warp::Warp>("warp", &[World, Finish]),
];

/// What `kind` may name in a `[[stage]]`.
pub struct Kind {
    pub name: &'static str,
    pub help: &'static [&'static str],
    /// The phases that it suits, its usual one first.
    pub phases: &'static [Phase],
    pub keys: fn() -> Vec<Key>,
    /// The stage, from the values of those keys.
    pub build: fn(&Values) -> Arc<dyn Stage>,
}

impl Kind {
    const fn of<T: Table + Stage + 'static>(name: &'static str, phases: &'static [Phase]) -> Self {
        Self { name, help: T::HELP, phases, keys: T::keys, build: |values| Arc::new(T::read(values)) }
    }
}

/// A `[[stage]]` of each kind in each phase that it suits, so that tests take up a new kind by themselves.
#[cfg(test)]
pub fn examples() -> Vec<String> {
    use crate::params::schema::{self, Setting};
    let line = |key: Key| match (key.short_name(), &key.kind) {
        (name, schema::Kind::Points(_)) => format!("{name} = [[0, 0], [900, 400]]\n"),
        // A halo of the default length would go right round a small world.
        (name @ ("steps" | "life"), _) => format!("{name} = 6\n"),
        _ => String::new(),
    };
    let entry = |kind: &Kind, phase: &Phase| {
        let keys: String = (kind.keys)().into_iter().map(line).collect();
        format!("[[stage]]\nname = '{0} {phase:?}'\nkind = '{0}'\nphase = {1}\n{keys}", kind.name, phase.write())
    };
    KINDS.iter().flat_map(|kind| kind.phases.iter().map(move |phase| entry(kind, phase))).collect()
}
