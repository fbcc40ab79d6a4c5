//! What a query round the camera costs among 100,000 planets, against one among 1,000 at the same density.

use std::time::Instant;

use landkiln::viewer::{Galaxy, Planet};
use landkiln::{Recipe, Result};

/// Each planet has a cube of this side to itself, on average.
const SPACING: f64 = 30.0;
/// A query then finds about 33 planets, and fits well inside the smaller galaxy.
const REACH: f64 = 2.0 * SPACING;
const QUERIES: u32 = 5000;
const RUNS: u32 = 5;
const MAX_RATIO: f64 = 3.0;

/// Point `index` of a sequence that fills a cube of `side` evenly, in no spatial order.
fn point(index: u32, side: f64) -> [f64; 3] {
    [2f64, 3.0, 5.0].map(|prime| ((f64::from(index) * prime.sqrt()).fract() - 0.5) * side)
}

/// Microseconds for a query, at best, and the planets that one finds.
fn measure(count: u32) -> Result<(f64, f64)> {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join("galaxy.sqlite");
    let (side, recipe) = (SPACING * f64::from(count).cbrt(), Recipe::builtin("planet")?);
    let planet =
        |index| Planet { id: 0, name: format!("Planet {index}"), at: point(index, side), radius: 1.0, tint: [0; 3] };
    for first in (0..count).step_by(1000) {
        Galaxy::open(&path)?.add((first..first + 1000).map(|index| (planet(index), recipe.clone())))?;
    }
    let (galaxy, mut best, mut found) = (Galaxy::open(&path)?, f64::INFINITY, 0);
    for run in 0..RUNS {
        let began = Instant::now();
        for query in run * QUERIES..(run + 1) * QUERIES {
            found += galaxy.near(point(query, side - 2.0 * REACH), REACH)?.len();
        }
        best = best.min(began.elapsed().as_secs_f64());
    }
    Ok((best * 1e6 / f64::from(QUERIES), found as f64 / f64::from(RUNS * QUERIES)))
}

fn main() -> Result<()> {
    let (few, many) = (measure(1000)?, measure(100_000)?);
    println!("| Planets | Found by a query | Microseconds | Against 1,000 |\n|--:|--:|--:|--:|");
    for (count, (micros, found)) in [("1,000", few), ("100,000", many)] {
        println!("| {count} | {found:.1} | {micros:.0} | {:.2}x |", micros / few.0);
    }
    println!("The target of at most {MAX_RATIO}x is {}.", if many.0 <= MAX_RATIO * few.0 { "met" } else { "MISSED" });
    Ok(())
}
