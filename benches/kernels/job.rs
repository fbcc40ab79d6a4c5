//! Our side of `benches/peers/compare.py`: one kernel on the inputs in a folder, whose result goes back there.

use std::path::Path;

use landkiln::Result;
use landkiln::internals::ising::{Border, Chances, Lattice};
use landkiln::internals::noise::Fbm;
use landkiln::internals::units::Spacing;
use landkiln::internals::{
    Droplets, Field, GrayScott, Key, Noise, distance, droplets, gray_scott, heat, steady_landscape,
};
use serde_json::{Value, json};

use crate::{Bench, CELLS};

/// Does `work` once and then `repeats` times, and prints the seconds of each. Returns the last result.
fn repeat<T>(bench: &Bench, repeats: u32, mut work: impl FnMut() -> Result<T>) -> Result<T> {
    let mut seconds = Vec::new();
    loop {
        let started = (bench.clock)();
        let value = work()?;
        bench.run.finish()?;
        seconds.push((bench.clock)() - started);
        if seconds.len() > repeats as usize {
            println!("{}", json!(seconds));
            return Ok(value);
        }
    }
}

/// Runs the job that `folder/job.json` describes, and writes `folder/result` as 32-bit floats.
pub fn run(bench: &Bench, folder: &Path) -> Result<()> {
    let read = |name: &str| std::fs::read(folder.join(name)).expect("compare.py writes the inputs");
    let job: Value = serde_json::from_slice(&read("job.json")).expect("job.json is JSON");
    let number = |name: &str| job[name].as_f64().expect("the job has each number that its kernel needs");
    let (run, whole, key) = (&bench.run, bench.grid.whole(), Key::new(1));
    let (repeats, steps) = (number("repeats") as u32, number("steps") as u32);
    let input = |scale: f32| -> Vec<i32> {
        read("input").as_chunks().0.iter().map(|&bytes| (f32::from_le_bytes(bytes) * scale).round() as i32).collect()
    };
    let floats = |field: Field, scale: f32| Ok(run.download(&field)?.iter().map(|&word| word as f32 / scale).collect());
    let result: Result<Vec<f32>> = match job["kernel"].as_str().unwrap_or_default() {
        "heat" => {
            let first = run.upload(whole, &input(65536.0))?;
            floats(
                repeat(bench, repeats, || heat::diffuse_in(bench.strip, run, &first, number("alpha"), steps))?,
                65536.0,
            )
        }
        "gray-scott" => {
            let (both, params) = (input(32768.0), GrayScott { steps, ..GrayScott::default() });
            let first =
                run.upload(whole, &(0..CELLS).map(|cell| both[cell] | both[CELLS + cell] << 16).collect::<Vec<_>>())?;
            let last = repeat(bench, repeats, || gray_scott::react(bench.strip, run, &first, None, &params))?;
            floats(gray_scott::concentration(run, &last)?, 65536.0)
        }
        "ising" => {
            let mut lattice = Lattice::new(run, whole, &run.upload(whole, &input(1.0))?, 0.0, Border::default(), key)?;
            let (chances, mut sweeps) = (Chances::metropolis(number("temperature"), 0.0), 0..);
            let mut sweep = |index| lattice.sweep(run, chances, key.at(index));
            repeat(bench, repeats, || sweeps.by_ref().take(steps as usize).try_for_each(&mut sweep))?;
            floats(lattice.unpack(run, whole)?, 1.0)
        }
        "noise" => {
            let params = Noise { frequency: number("frequency"), octaves: steps, ..Noise::default() };
            let fbm = Fbm { params, key, shape: [1.0; 2], offset: 0.0 };
            floats(repeat(bench, repeats, || fbm.make(run, whole))?, 65536.0)
        }
        "droplets" => {
            let (height, soft) = (run.upload(whole, &input(4096.0))?, run.upload(whole, &vec![0; CELLS])?);
            // With no friction a droplet lives its whole life, as the peer's do.
            let params = Droplets {
                per_cell: number("per_cell"),
                life: steps,
                radius: 1.5,
                friction: 0.0,
                ..Droplets::default()
            };
            let erode = || droplets::erode(run, &height, &soft, Spacing::square(1.0), &params, key);
            floats(repeat(bench, repeats, erode)?.height, 4096.0)
        }
        "stream-power" => {
            let (side, [cell_m, concavity, steepness]) =
                (number("side") as u32, ["cell_m", "concavity", "steepness"].map(number));
            repeat(bench, repeats, || steady_landscape(run, side, cell_m, concavity, steepness))
        }
        _ => {
            let sites = run.upload(whole, &input(1.0))?;
            floats(repeat(bench, repeats, || distance::squared(run, &sites))?, 1.0)
        }
    };
    std::fs::write(folder.join("result"), bytemuck::cast_slice(&result?)).expect("the folder can be written");
    Ok(())
}
