//! What a stage is, and what it must declare.

use std::fmt::Debug;
use std::sync::Arc;

use super::access::{Access, Phase};
use super::context::StageContext;
use super::ladder::Ladder;
use crate::error::Result;
use crate::gpu::{Dispatch, Run};
use crate::random::Key;
use crate::units::Spacing;

/// One step of a landscape. Its members are its parameters: it sees those, and the fields that it declares.
///
/// What `Debug` prints goes into the cache key, so it must tell apart any two that give different results.
pub trait Stage: Debug + Send + Sync {
    /// What it reads and writes, on cells of this width.
    fn access(&self, spacing: Spacing) -> Access;

    /// Fills each field that it writes, over the context's region.
    fn run(&self, context: &StageContext) -> Result<()>;

    /// Refuses parameters that cannot act in this world and phase.
    fn check(&self, _ladder: &Ladder, _phase: Phase) -> Result<()> {
        Ok(())
    }

    /// For a finish stage: a world stage of the same name, which plans its work.
    fn survey(&self) -> Option<Arc<dyn Stage>> {
        None
    }

    /// The least and greatest heights after it, given those before, if it moves them by more than a cell's width.
    fn bounds_m(&self, before: [f64; 2]) -> [f64; 2] {
        before
    }

    /// Its slow kernels, to compile while earlier stages run. Any other is compiled on first use.
    fn kernels<'a>(&self, _run: &'a Run, _ladder: &Ladder) -> Vec<Dispatch<'a>> {
        Vec::new()
    }
}

/// A stage at its place in the lists.
#[derive(Debug, Clone)]
pub struct Listed<'a> {
    pub name: String,
    /// For a built-in stage, its name.
    pub kind: &'static str,
    pub phase: Phase,
    /// One that is not enabled only holds a place, for others to stand beside.
    pub enabled: bool,
    /// Whether the recipe added it. It then has a random stream of its own, from its name.
    pub added: bool,
    pub stage: Arc<dyn Stage + 'a>,
}

/// The random stream of a stage that a recipe adds, by its name in the list.
pub fn added_key(world_key: Key, name: &str) -> Key {
    world_key.named("stage").named(name).at(u64::MAX)
}
