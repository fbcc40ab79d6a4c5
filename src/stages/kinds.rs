//! The kinds of stage that a recipe can add.

use std::sync::Arc;

use super::drawn::{lake, land, ridge, river, sculpt, sea, town};
use super::landforms::{dunes, glacier, karst, meanders, strata, volcano};
use super::map_reader::OpenMap;
use super::operators::{curve, gray_scott, heat, noise, talus, terrace, warp, wgsl};
use super::works::{pad, road, stamp};
use crate::error::Result;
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
    Kind::built::<wgsl::Wgsl>("wgsl", &[Finish, World, Rung], wgsl::build),
    Kind::of::<strata::Strata>("strata", &[World]).before("lakes", 1),
    Kind::of::<karst::Karst>("karst", &[World]).before("drawing", 1),
    Kind::of::<volcano::Volcano>("volcano", &[World]).before("drawing", 1),
    Kind::of::<glacier::Glacier>("glacier", &[World]).before("drawing", 2),
    Kind::of::<meanders::Meanders>("meanders", &[World]).before("drawing", 3),
    Kind::of::<dunes::Dunes>("dunes", &[World]).before("courses", 1),
    Kind::built::<sculpt::Sculpt>("sculpt", &[World], sculpt::build).before(LANDFORMS, 1),
    Kind::of::<land::Land>("land", &[World]).before(LANDFORMS, 2),
    Kind::of::<ridge::Ridge>("ridge", &[World]).before(LANDFORMS, 2),
    Kind::of::<ridge::Peak>("peak", &[World]).before(LANDFORMS, 2),
    Kind::of::<sea::Sea>("sea", &[World]).before(LANDFORMS, 2),
    Kind::of::<river::River>("river", &[World]).before(LANDFORMS, 3),
    Kind::of::<lake::Lake>("lake", &[World]).before(LANDFORMS, 4),
    Kind::of::<town::Town>("town", &[World]).before(TOWNS, 1),
    Kind::built::<stamp::Stamp>("stamp", &[Finish], stamp::build).before("roads", 1),
    Kind::of::<pad::Pad>("pad", &[Finish]).before("roads", 2),
    Kind::of::<road::Road>("road", &[Finish]).before("river_beds", 1),
];

/// The built-in stages that drawn land and water, and drawn towns, stand before.
pub const LANDFORMS: &str = "outlets";
pub const TOWNS: &str = "towns";

/// Makes a stage from the values of its keys, and the map of its `file` if it has one.
type Build = fn(&Values, OpenMap) -> Result<Arc<dyn Stage>>;

/// What `kind` may name in a `[[stage]]`.
pub struct Kind {
    pub name: &'static str,
    pub help: &'static [&'static str],
    /// The phases that it suits, its usual one first.
    pub phases: &'static [Phase],
    /// The built-in stage that it usually stands before. None for an operator, whose place goes with its phase.
    pub usually_before: Option<&'static str>,
    /// Of those that stand before one stage, lower turns run first, and equal ones in the recipe's order.
    pub turn: u8,
    pub keys: fn() -> Vec<Key>,
    pub build: Build,
}

impl Kind {
    const fn of<T: Table + Stage + 'static>(name: &'static str, phases: &'static [Phase]) -> Self {
        Self::built::<T>(name, phases, |values, _| Ok(Arc::new(T::read(values))))
    }

    const fn built<T: Table>(name: &'static str, phases: &'static [Phase], build: Build) -> Self {
        Self { name, help: T::HELP, phases, usually_before: None, turn: 0, keys: T::keys, build }
    }

    const fn before(self, built_in: &'static str, turn: u8) -> Self {
        Self { usually_before: Some(built_in), turn, ..self }
    }
}

/// A `[[stage]]` of each operator in each phase that it suits, so that tests take up a new one by themselves.
#[cfg(test)]
pub fn examples() -> Vec<String> {
    use crate::params::schema::{self, Setting};
    let line = |key: Key| match (key.short_name(), &key.kind) {
        (name, schema::Kind::Points(_)) => format!("{name} = [[0, 0], [900, 400]]\n"),
        (name, schema::Kind::Code) => {
            format!("{name} = 'fn new_height() -> i32 {{ return height(2, -9) + METRE; }}'\n")
        }
        // A halo of the default length would go right round a small world.
        (name @ ("steps" | "life" | "reach"), _) => format!("{name} = 6\n"),
        _ => String::new(),
    };
    let entry = |kind: &Kind, phase: &Phase| {
        let keys: String = (kind.keys)().into_iter().map(line).collect();
        format!("[[stage]]\nname = '{0} {phase:?}'\nkind = '{0}'\nphase = {1}\n{keys}", kind.name, phase.write())
    };
    let operators = KINDS.iter().filter(|kind| kind.usually_before.is_none());
    operators.flat_map(|kind| kind.phases.iter().map(move |phase| entry(kind, phase))).collect()
}
