//! The distance transform, beside the same method as a loop.

use landkiln::Result;
use landkiln::internals::distance::{FAR, squared};
use rayon::prelude::*;

use crate::{Bench, CELLS, Rows, SIDE, greatest_gap};

/// Turns the gaps to the nearest site in each column into squared distances.
fn lower_envelope(row: &mut [i32]) {
    let lifts: Vec<_> = row.iter().map(|gap| gap * gap).collect();
    let value = |site: i32, x: i32| (x - site).pow(2) + lifts[site as usize];
    // Each site, and the first column where it is nearest.
    let mut stack: Vec<(i32, i32)> = Vec::with_capacity(SIDE);
    for site in 0..SIDE as i32 {
        while stack.pop_if(|&mut (top, start)| value(top, start) > value(site, start)).is_some() {}
        let start = stack.last().map_or(0, |&(top, _)| 1 + (value(site, 0) - value(top, 0)) / (2 * (site - top)));
        if start < SIDE as i32 {
            stack.push((site, start));
        }
    }
    stack.iter().rev().fold(SIDE as i32, |end, &(site, start)| {
        (start..end).for_each(|x| row[x as usize] = value(site, x));
        start
    });
}

pub fn bench(bench: &Bench) -> Result<()> {
    let run = &bench.run;
    let shores: Vec<_> =
        run.download(&bench.terrain()?)?.iter().map(|level| i32::from((level - 32768).abs() < 150)).collect();
    let sites = run.upload(bench.grid.whole(), &shores)?;
    let ours = bench.time_field(|| squared(run, &sites))?;
    let looped = bench.time(|| {
        let mut gaps: Vec<_> = shores.par_iter().map(|&site| (1 - site) * FAR as i32).collect();
        (SIDE..CELLS).for_each(|cell| gaps[cell] = gaps[cell].min(gaps[cell - SIDE] + 1));
        (0..CELLS - SIDE).rev().for_each(|cell| gaps[cell] = gaps[cell].min(gaps[cell + SIDE] + 1));
        gaps.par_chunks_mut(SIDE).for_each(lower_envelope);
        Ok(gaps)
    })?;
    let rows = Rows { name: "Distance", work: CELLS, unit: "cells", seconds: ours.seconds };
    rows.beside("rayon loop", looped.seconds, greatest_gap(ours.value.into_iter(), looped.value.into_iter()), 0.0);
    Ok(())
}
