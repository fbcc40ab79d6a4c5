//! Whether a job's work is already done.

use std::path::Path;

use super::Job;
use crate::folder::manifest::{self, Manifest};
use crate::revision::REVISION;

impl Job<'_> {
    /// Whether `dir` holds, whole and unaltered, the very world that [`bake`](Self::bake) would write.
    pub fn is_baked(&self, dir: impl AsRef<Path>) -> bool {
        let same = || {
            let text = std::fs::read_to_string(dir.as_ref().join(manifest::FILE)).ok()?;
            let mut found = Manifest::parse(&text).ok()?;
            found.layers.values_mut().for_each(|entry| (entry.range, entry.sha256) = (None, String::new()));
            found.shared_range_m = None;
            // An older revision will do, if none of these layers has changed since.
            found.revision = found.revision_warning().map_or(*REVISION, |_| found.revision);
            Some(found == self.spec().ok()?.1.manifest)
        };
        self.shard.is_none() && same() == Some(true) && crate::verify(&dir).is_ok()
    }
}
