//! 256 entries of 128x128 beside one of 2048x2048 from the same passes, as a Markdown table of ratios from one run.
//!
//!     cargo bench --bench atlas
//!
//! "Drawing" is the passes that make the pixels. "Whole" adds packing, extrusion, mips, readback and every file.

use std::time::Instant;

use landkiln::atlas::{Job, Recipe};
use landkiln::{Gpu, Result};

/// The best of this many runs counts, after one that compiles the shaders.
const RUNS: usize = 3;
const DRAWING: [&str; 9] = ["materials", "gray_scott", "light", "warp", "masks", "noise", "cells", "cracks", "finish"];

/// The keys that both have, those of the many, and those of the one, whose features are then as many pixels wide.
const CASES: [(&str, &str, &str, &str); 3] = [
    ("Noise, 5 octaves", "kind = 'noise'", "variants = 256", "frequency = 64"),
    (
        "Gray-Scott, 200 steps",
        "kind = 'gray-scott', steps = 200",
        "sweep.feed = { from = 0.01, to = 0.07, steps = 16 }, sweep.kill = { from = 0.04, to = 0.07, steps = 16 }",
        "variants = 1",
    ),
    ("Granite, 10 layers", "kind = 'layers', from = 'granite'", "variants = 256, size_m = 0.4", "size_m = 6.4"),
];

/// Seconds for drawing and for the whole, and the number of dispatches.
fn measure(gpu: &Gpu, tile: u32, keys: [&str; 2]) -> Result<([f64; 2], u64)> {
    let recipe = Recipe::from_toml(&format!(
        "atlas = {{ tile = {tile}, texture = {tile}, preview = false }}\nentry = [{{ name = 'e', {} }}]",
        keys.join(", ")
    ))?;
    let (mut best, mut dispatches) = ([f64::INFINITY; 2], 0);
    for _ in 0..=RUNS {
        let (folder, started) = (tempfile::tempdir().expect("no temporary folder"), Instant::now());
        let report = Job::new(&recipe).bake(gpu, folder.path())?.report;
        let drawing = report.passes.iter().filter(|pass| DRAWING.contains(&pass.name)).map(|pass| pass.seconds).sum();
        (best, dispatches) = ([best[0].min(drawing), best[1].min(started.elapsed().as_secs_f64())], report.dispatches);
    }
    Ok((best, dispatches))
}

fn main() -> Result<()> {
    let gpu = Gpu::open()?;
    println!(
        "{}\n\n| Entry | Drawing, many to one | Whole, many to one | Dispatches |\n|---|---|---|---|",
        gpu.adapter().name
    );
    for (name, both, many, one) in CASES {
        let (many, one) = (measure(&gpu, 128, [both, many])?, measure(&gpu, 2048, [both, one])?);
        let [drawing, whole] =
            [0, 1].map(|at| format!("{:.2} ({:.2} s to {:.2} s)", many.0[at] / one.0[at], many.0[at], one.0[at]));
        println!("| {name} | {drawing} | {whole} | {} to {} |", many.1, one.1);
    }
    Ok(())
}
