//! `world.json`.

use std::collections::BTreeMap;

use crate::error::{Error, Result};

/// Its name in a world folder.
pub const FILE: &str = "world.json";

/// What a world folder holds, and how it was made.
#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct Manifest {
    /// The fully resolved recipe.
    pub recipe: toml::Table,
    /// The fingerprint of the `from` or `coast` input, if there was one.
    #[serde(default)]
    pub inputs: BTreeMap<String, String>,
}

impl Manifest {
    /// Reads the text of a `world.json`.
    pub fn parse(text: &str) -> Result<Self> {
        serde_json::from_str(text).map_err(|cause| Error::Input(format!("not a {FILE}: {cause}")))
    }
}
