//! The normal map.

use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::grid::Region;
use crate::units::Spacing;

/// RGB normals over `region`. It reads heights one cell further.
pub fn normals(run: &Run, height: &Field, spacing: Spacing, region: Region) -> Result<Field> {
    run.pass("normal", || {
        run.kernel(shader!("picture/normal")).read("height", height).set("spacing", spacing.words()).make(region)
    })
}
