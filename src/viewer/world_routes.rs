//! The routes under `worlds/`.

use std::sync::Arc;

use serde::Deserialize;

use super::answer::{Answer, baked, number, parse};
use super::command;
use super::kiln::Kiln;
use super::shown::Shown;
use crate::error::Result;

/// The id of the world folder that the command was given.
pub const OPENED: u64 = 0;
/// Baked views are named by the last digits of their id, so that a second one does not meet the files of the first.
const NAMES: u64 = 10_000;

/// The arguments of [`Kiln::close_up`].
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CloseUp {
    zoom: u32,
    window: [u32; 4],
    #[serde(default)]
    layers: Vec<String>,
}

/// `call` is the path after `worlds/`, and `opened` the folder that the command was given. None if nothing is there.
pub fn route(
    method: &str,
    call: &[&str],
    body: &[u8],
    kiln: &Kiln,
    opened: Option<&Arc<Shown>>,
) -> Result<Option<Answer>> {
    let [id, call @ ..] = call else { return Ok(None) };
    let id: u64 = number(id)?;
    let Some(world) = (if id == OPENED { opened.cloned() } else { kiln.world(id) }) else {
        return Ok(None);
    };
    Ok(Some(match (method, call) {
        ("GET", ["cells", x, y]) => Answer::json(world.values([number(x)?, number(y)?])?),
        ("GET", ["tiles", layer, level, x, y, has @ ..]) => {
            let has = has.first().map(|rows| number(rows)).transpose()?;
            let body = world.pyramid(layer)?.tile(number(level)?, [number(x)?, number(y)?], has)?;
            Answer { kind: "application/octet-stream", body }
        }
        ("GET", ["things"]) => Answer::json(&world.things),
        ("GET", ["globe"]) => Answer { kind: "image/png", body: world.globe()? },
        ("GET", ["recipe"]) => Answer::text(world.source.recipe.to_toml()),
        ("POST", ["command"]) => {
            let layers: Vec<String> = parse(body)?;
            Answer::json(command::of(&world, &layers, &format!("view-{}", id % NAMES))?)
        }
        ("POST", ["layers"]) => baked(kiln.add_layer(&world, &parse::<String>(body)?).map(|()| world.describe(id)))?,
        ("POST", ["close-ups"]) => {
            let CloseUp { zoom, window, layers } = parse(body)?;
            baked(kiln.close_up(&world, zoom, window, &layers))?
        }
        _ => return Ok(None),
    }))
}
