//! How a request is read, and what it is answered with.

use serde::Deserialize;
use serde_json::json;

use crate::error::{Error, Result};

/// A body and its media type.
pub struct Answer {
    pub kind: &'static str,
    pub body: Vec<u8>,
}

impl Answer {
    /// Plain text.
    pub fn text(text: String) -> Self {
        Self { kind: "text/plain; charset=utf-8", body: text.into() }
    }

    /// A value as JSON.
    pub fn json(value: impl serde::Serialize) -> Self {
        Self { kind: "application/json", body: serde_json::to_vec(&value).unwrap_or_default() }
    }
}

/// A request's body.
pub fn parse<'a, T: Deserialize<'a>>(body: &'a [u8]) -> Result<T> {
    serde_json::from_slice(body).map_err(|cause| Error::Input(format!("the request cannot be read: {cause}")))
}

/// A part of a request's path.
pub fn number<T: std::str::FromStr>(text: &str) -> Result<T> {
    text.parse().map_err(|_| Error::Input(format!("`{text}` is not a number that fits here")))
}

/// A bake that a newer one stopped is no failure: its answer is null.
pub fn baked(world: Result<serde_json::Value>) -> Result<Answer> {
    world
        .or_else(|cause| if matches!(cause, Error::Cancelled) { Ok(json!(null)) } else { Err(cause) })
        .map(Answer::json)
}
