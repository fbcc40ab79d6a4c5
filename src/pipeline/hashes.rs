//! The cache key of each world step.

use sha2::{Digest, Sha256};

use super::schedule::Schedule;
use crate::formats::hex;

/// Rises when a cached value changes its layout though no pinned sample does.
const LAYOUT: u32 = 1;

impl Schedule<'_> {
    /// For each world step, a hash of the build, its kind, parameters, random stream and grids, and the hashes of what
    /// it reads.
    pub(super) fn hashes(&self) -> Vec<String> {
        let mut hashes: Vec<String> = Vec::new();
        let (build, byte_order) = (crate::revision::maker(), LAYOUT.to_ne_bytes());
        for (step, (stage, _)) in self.steps.iter().zip(&self.stages).take_while(|(step, _)| step.depth == 0) {
            let inputs: Vec<_> = step.inputs.iter().map(|input| (input.quantity, &hashes[input.writer])).collect();
            let decisive = (&build, byte_order, step.kind, stage, step.key, &self.ladder, inputs);
            hashes.push(hex(&Sha256::digest(format!("{decisive:?}"))));
        }
        hashes
    }
}
