//! Looks at a small preview in memory, then bakes the same island larger, to a folder.
//!
//!     cargo run --release --example bake -- [FOLDER]

use std::process::ExitCode;

use landkiln::{Event, Gpu, Job, Layer, Recipe, Samples};

fn bake(folder: &str) -> landkiln::Result<()> {
    let gpu = Gpu::open()?;
    let mut recipe = Recipe::load("island")?;
    recipe.set("seed", 7)?.set("size", 256)?;

    let preview = Job::new(&recipe).layers(&[Layer::Height]).generate(&gpu)?;
    if let Some(Samples::F32(metres)) = preview.layer(Layer::Height) {
        println!("the summit is at {:.0} m", metres.iter().copied().fold(f32::MIN, f32::max));
    }

    recipe.set("size", 1024)?;
    let job = Job::new(&recipe).on_event(|event| match event {
        Event::Progress { stage, done, .. } => eprint!("\r{:3.0}% {stage:<20}", 100.0 * done),
        Event::Note(note) => eprintln!("\r{note}"),
        _ => {}
    });
    let report = job.bake(&gpu, folder)?;
    println!("\nbaked {folder} on {}", report.adapter);
    landkiln::verify(folder)
}

fn main() -> ExitCode {
    match bake(&std::env::args().nth(1).unwrap_or("world".into())) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
