//! Coast detection and the exact Euclidean distance transform. Their reach is unlimited: a field is taken whole.

use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::grid::{Grid, Region};

/// The longest side that the transform takes.
pub const MAX_SIDE: u32 = 8192;
/// The distance, in cells, of every cell of a field that has no site.
pub const FAR: u32 = 2 * MAX_SIDE;
/// The places of a row that one invocation of `distance_rows.wgsl` takes.
const PLACES: u32 = 16;

/// Where a bit for each cell of `region` lies, with 32 rows to a word.
fn packed(Region { grid, size: [columns, rows], .. }: Region) -> Region {
    Grid { size: [columns, rows.div_ceil(32)], ..grid }.whole()
}

/// A bit for each sea cell that touches land, where land is above zero.
pub fn coast(run: &Run, land: &Field) -> Result<Field> {
    run.kernel(shader!("core/coast")).read("land", land).cost(192).make(packed(land.region))
}

/// The squared distance from each cell to the nearest positive one.
pub fn squared(run: &Run, sites: &Field) -> Result<Field> {
    let words = run.kernel(shader!("core/distance_pack")).read("sites", sites).cost(64).make(packed(sites.region))?;
    squared_over(run, &words, sites.region)
}

/// The squared distance from each cell of `region` to the nearest whose bit is set in `words`.
fn squared_over(run: &Run, words: &Field, region: Region) -> Result<Field> {
    let [columns, rows] = region.size;
    let sized = |size: [u32; 2]| Grid { size, ..region.grid }.whole();
    let walk = |earlier: &Field, southward: bool| {
        run.kernel(shader!("core/distance_columns"))
            .constant("FAR", FAR)
            .read("words", words)
            .read("earlier", earlier)
            .set("southward", southward)
            .set("rows", rows)
            .set("circular", region.grid.wraps()[1] && rows == region.grid.size[1])
            .invocations(sized([columns, 1]))
            .cost(rows)
            .make(words.region)
    };
    let beyond = walk(&walk(words, true)?, false)?;

    let margin = if region.grid.wraps()[0] && columns == region.grid.size[0] { columns / 2 } else { 0 };
    let pairs = (columns + 2 * margin).div_ceil(2);
    let gaps = run
        .kernel(shader!("core/distance_gaps"))
        .constant("FAR", FAR)
        .read("words", words)
        .read("beyond", &beyond)
        .set("margin", margin)
        .set("rows", rows)
        .invocations(sized([pairs, rows.div_ceil(32)]))
        .cost(128)
        .make(sized([rows.next_multiple_of(128), pairs.next_multiple_of(16)]))?;
    let rounds = (0..=columns.saturating_sub(1).max(1).ilog(PLACES)).rev();
    rounds.map(|round| PLACES.pow(round)).try_fold(gaps.clone(), |coarser, stride| {
        run.kernel(shader!("core/distance_rows"))
            .constant("FAR", FAR)
            .constant("PLACES", PLACES)
            .constant("LAST", stride == 1)
            .read("gaps", &gaps)
            .read("coarser", &coarser)
            .set("columns", columns)
            .set("margin", margin)
            .set("pairs", pairs)
            .set("stride", stride)
            .invocations(sized([rows, columns.div_ceil(PLACES * stride)]))
            .cost(32 + 2 * (PLACES * stride).min(columns))
            .make(if stride == 1 { region } else { sized([rows, columns.div_ceil(stride)]) })
    })
}

/// Distance to the shore in Q8 cells: positive on land, negative at sea.
pub fn from_shore(run: &Run, land: &Field) -> Result<Field> {
    run.pass("distance", || {
        let squared = squared_over(run, &coast(run, land)?, land.region)?;
        run.kernel(shader!("core/distance_signed")).read("squared", &squared).read("land", land).make(land.region)
    })
}
