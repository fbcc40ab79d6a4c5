//! The cache key of each world step.

use sha2::{Digest, Sha256};

use super::schedule::Schedule;
use crate::formats::hex;

/// Rises when a cached value changes its layout though no pinned sample does.
const LAYOUT: u32 = 1;

impl Schedule<'_> {
    /// For each world step, a hash of the build, its kind, parameters, random stream and grids, and the hashes of what
    /// it reads. None for one that depends on the output's size.
    pub(super) fn hashes(&self) -> Vec<Option<String>> {
        let mut hashes: Vec<Option<String>> = Vec::new();
        let (build, byte_order) = (crate::revision::maker(), LAYOUT.to_ne_bytes());
        for (step, (stage, access)) in self.steps.iter().zip(&self.stages).take_while(|(step, _)| step.depth == 0) {
            let inputs = step.inputs.iter().map(|input| Some((input.quantity, hashes[input.writer].as_ref()?)));
            let hash = inputs.collect::<Option<Vec<_>>>().filter(|_| !access.for_output).map(|inputs| {
                let decisive = (&build, byte_order, step.kind, stage, step.key, &self.ladder, inputs);
                hex(&Sha256::digest(format!("{decisive:?}")))
            });
            hashes.push(hash);
        }
        hashes
    }
}
