//! The routes under `worlds/`.

use std::sync::Arc;

use super::answer::{Answer, number};
use super::kiln::Kiln;
use super::shown::Shown;
use crate::error::Result;

/// The id of the world folder that the command was given.
pub const OPENED: u64 = 0;

/// `call` is the path after `worlds/`, and `opened` the folder that the command was given. None if nothing is there.
pub fn route(
    method: &str,
    call: &[&str],
    _body: &[u8],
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
            let body = world.pyramid(layer.parse()?)?.tile(number(level)?, [number(x)?, number(y)?], has)?;
            Answer { kind: "application/octet-stream", body }
        }
        _ => return Ok(None),
    }))
}
