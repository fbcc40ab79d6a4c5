//! Each kernel beside a plain way to compute the same thing, as a Markdown table of ratios from one run.
//!
//!     cargo bench -- [NAME]... [--cpu-time] [--strip=COLUMNSxROWSxSTEPS]
//!
//! `--cpu-time` counts processor time on Linux, for a software driver on a busy machine. `--strip` tries another
//! shape for heat and Gray-Scott. Compiling, uploading and reading back are not timed.

mod distance;
mod droplets;
mod ising;
mod job;
mod stencils;
mod surface;

use std::time::Instant;

use landkiln::internals::stencil::Strip;
use landkiln::internals::{Edges, Field, Grid, Key, Noise, Run, noise::Fbm};
use landkiln::{Cancel, Gpu, Result};

const SIDE: usize = 2048;
const CELLS: usize = SIDE * SIDE;
/// The best of this many runs counts.
const RUNS: usize = 4;

struct Bench<'a> {
    run: Run<'a>,
    grid: Grid,
    strip: Strip,
    clock: Box<dyn Fn() -> f64>,
}

/// What some work gave, and the seconds it took.
struct Timed<T> {
    value: T,
    seconds: f64,
}

impl Bench<'_> {
    fn time<T>(&self, work: impl Fn() -> Result<T>) -> Result<Timed<T>> {
        let once = || {
            self.run.finish()?;
            let started = (self.clock)();
            let value = work()?;
            self.run.finish()?;
            Ok(Timed { value, seconds: (self.clock)() - started })
        };
        (1..RUNS).try_fold(once()?, |best: Timed<T>, _| {
            once().map(|new| Timed { seconds: new.seconds.min(best.seconds), ..new })
        })
    }

    fn time_field(&self, work: impl Fn() -> Result<Field>) -> Result<Timed<Vec<i32>>> {
        let Timed { value, seconds } = self.time(work)?;
        Ok(Timed { value: self.run.download(&value)?, seconds })
    }

    /// Rolling ground in Q16, from 0 to 1.
    fn terrain(&self) -> Result<Field> {
        let params = Noise { frequency: 8.0, octaves: 7, amplitude: 0.25, ..Noise::default() };
        Fbm { params, key: Key::new(1), shape: [1.0; 2], offset: 0.5 }.make(&self.run, self.grid.whole())
    }
}

/// One kernel's rows of the table.
struct Rows<'a> {
    name: &'a str,
    /// How many of `unit` one run does.
    work: usize,
    unit: &'a str,
    seconds: f64,
}

impl Rows<'_> {
    /// Prints a row, or fails if the two results differ by more than `allowed`.
    fn beside(&self, plain: &str, seconds: f64, difference: f64, allowed: f64) {
        let Self { name, unit, .. } = self;
        assert!(difference <= allowed, "{name} and the {plain} differ by {difference}");
        let [ours, theirs] = [self.seconds, seconds].map(|seconds| self.work as f64 / seconds / 1e6);
        let agreement = if difference == 0.0 { "same bytes".into() } else { format!("{difference:.1e}") };
        println!("| {name} | M {unit}/s | {ours:.1} | {plain} | {theirs:.1} | {:.2}x | {agreement} |", ours / theirs);
    }
}

/// The greatest difference between two lists of one length.
fn greatest_gap<A: Into<f64>, B: Into<f64>>(ours: impl Iterator<Item = A>, theirs: impl Iterator<Item = B>) -> f64 {
    let gaps = ours.zip(theirs).map(|(ours, theirs)| (ours.into() - theirs.into()).abs());
    gaps.max_by(f64::total_cmp).expect("the results are not empty")
}

/// The shaders' `scramble` and `hash`, so that plain loops can draw the same numbers.
fn scramble(word: u32) -> u32 {
    let bits = (word ^ (word >> 16)).wrapping_mul(0x7feb_352d);
    let bits = (bits ^ (bits >> 15)).wrapping_mul(0x846c_a68b);
    bits ^ (bits >> 16)
}

fn hash(key: u32, x: usize, y: usize) -> u32 {
    scramble(scramble(key.wrapping_add(y as u32)).wrapping_add((x as u32).wrapping_mul(0x9e37_79b1)))
}

/// A row of a field, with those to its north and south. At an edge the row stands in for the missing one.
fn rows_about<T>(field: &[T], y: usize) -> [&[T]; 3] {
    [y.saturating_sub(1), y, (y + 1).min(SIDE - 1)].map(|y| &field[y * SIDE..][..SIDE])
}

fn processor_seconds() -> f64 {
    let threads = std::fs::read_dir("/proc/self/task").expect("--cpu-time needs Linux").flatten();
    let records = threads.filter_map(|thread| std::fs::read_to_string(thread.path().join("schedstat")).ok());
    records.filter_map(|record| record.split(' ').next()?.parse::<f64>().ok()).sum::<f64>() / 1e9
}

fn strip_from(text: &str) -> Strip {
    match text.split('x').map(str::parse).collect::<Vec<_>>()[..] {
        [Ok(columns @ 1..), Ok(rows @ 1..), Ok(steps @ 1..)] => Strip { columns, rows, steps },
        _ => panic!("--strip takes COLUMNSxROWSxSTEPS, such as 8x64x4"),
    }
}

fn main() -> Result<()> {
    let (options, names): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|word| word.starts_with("--"));
    let (gpu, started) = (Gpu::open()?, Instant::now());
    let run = Run::new(&gpu, Cancel::new())?;
    let grid = Grid::new([SIDE as u32; 2], Edges::Clamp);
    let strip = options.iter().find_map(|option| option.strip_prefix("--strip="));
    let strip = strip.map_or(Strip::over(&run, grid.whole()), strip_from);
    let cpu_time = options.iter().any(|option| option == "--cpu-time");
    let clock = Box::new(move || if cpu_time { processor_seconds() } else { started.elapsed().as_secs_f64() });
    let bench = Bench { run, grid, strip, clock };

    if let Some(folder) = options.iter().find_map(|option| option.strip_prefix("--job=")) {
        return job::run(&bench, folder.as_ref());
    }
    let (threads, time) = (rayon::current_num_threads(), if cpu_time { "processor" } else { "wall-clock" });
    println!("{SIDE}x{SIDE} cells on {}, {threads} threads, best of {RUNS} by {time} time\n", gpu.adapter().name);
    println!("| Kernel | Unit | Speed | Beside | Its speed | Ratio | Difference |\n|---|---|--:|---|--:|--:|--:|");
    type Kernel = fn(&Bench) -> Result<()>;
    let kernels: [(&str, Kernel); 7] = [
        ("noise", surface::noise),
        ("heat", stencils::heat),
        ("gray-scott", stencils::gray_scott),
        ("ising", ising::bench),
        ("distance", distance::bench),
        ("droplets", droplets::bench),
        ("normals", surface::normals),
    ];
    let chosen = |name: &str| names.is_empty() || names.iter().any(|wanted| name.contains(wanted));
    kernels.into_iter().filter(|(name, _)| chosen(name)).try_for_each(|(_, kernel)| kernel(&bench))
}
