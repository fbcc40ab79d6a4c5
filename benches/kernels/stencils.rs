//! Heat and Gray-Scott, beside a shader that takes one cell and one step, and beside a loop in floats.

use landkiln::Result;
use landkiln::internals::units::fixed;
use landkiln::internals::{Field, GrayScott, Key, Shader, Start, gray_scott, heat};
use rayon::prelude::*;

use crate::{Bench, CELLS, Rows, SIDE, greatest_gap, rows_about};

const STEPS: u32 = 24;
const ALPHA: f64 = 0.1;

fn floats(words: &[i32], part: impl Fn(i32) -> f32) -> Vec<f32> {
    words.iter().map(|&word| part(word)).collect()
}

/// The Laplacian along row `y`.
fn laplacian(field: &[f32], y: usize) -> [f32; SIDE] {
    let ([north, row, south], mut spread) = (rows_about(field, y), [0.0; SIDE]);
    for x in 1..SIDE - 1 {
        spread[x] = row[x - 1] + row[x + 1] + north[x] + south[x] - 4.0 * row[x];
    }
    for (x, inner) in [(0, 1), (SIDE - 1, SIDE - 2)] {
        spread[x] = row[inner] + north[x] + south[x] - 3.0 * row[x];
    }
    spread
}

/// Times `step` taken [`STEPS`] times, which must give the same bytes as `ours`.
fn beside_one_cell(
    bench: &Bench,
    rows: &Rows,
    ours: &[i32],
    first: &Field,
    step: impl Fn(Field, u32) -> Result<Field>,
) -> Result<()> {
    let plain = bench.time_field(|| (0..STEPS).try_fold(first.clone(), &step))?;
    rows.beside("one-cell shader", plain.seconds, greatest_gap(ours.iter().copied(), plain.value.into_iter()), 0.0);
    Ok(())
}

pub fn heat(bench: &Bench) -> Result<()> {
    let (run, first) = (&bench.run, bench.terrain()?);
    let ours = bench.time_field(|| heat::diffuse_in(bench.strip, run, &first, ALPHA, STEPS))?;
    let rows = Rows { name: "Heat", work: CELLS * STEPS as usize, unit: "cell-steps", seconds: ours.seconds };

    let shader = Shader { name: "plain heat", text: include_str!("plain_heat.wgsl") };
    let step =
        |field, _| run.kernel(shader).read("source", &field).set("alpha_q16", fixed(ALPHA, 16)).make(first.region);
    beside_one_cell(bench, &rows, &ours.value, &first, step)?;

    let share = |word: i32| word as f32 / 65536.0;
    let first = floats(&run.download(&first)?, share);
    let looped = bench.time(|| {
        let (mut now, mut next) = (first.clone(), vec![0.0; CELLS]);
        for _ in 0..STEPS {
            next.par_chunks_mut(SIDE).zip(now.par_chunks(SIDE)).enumerate().for_each(|(y, (next, own))| {
                for ((next, own), spread) in next.iter_mut().zip(own).zip(&laplacian(&now, y)) {
                    *next = own + ALPHA as f32 * spread;
                }
            });
            std::mem::swap(&mut now, &mut next);
        }
        Ok(now)
    })?;
    let gap = greatest_gap(ours.value.into_iter().map(share), looped.value.into_iter());
    rows.beside("rayon loop", looped.seconds, gap, 5e-4);
    Ok(())
}

pub fn gray_scott(bench: &Bench) -> Result<()> {
    let (run, params) = (&bench.run, GrayScott { steps: STEPS, ..GrayScott::default() });
    let first = gray_scott::start(run, &bench.terrain()?, Start::Nucleated, Key::new(2))?;
    let ours = bench.time_field(|| gray_scott::react(bench.strip, run, &first, None, &params))?;
    let rows = Rows { name: "Gray-Scott", work: CELLS * STEPS as usize, unit: "cell-steps", seconds: ours.seconds };

    let step = |state, _| {
        run.kernel(Shader { name: "plain Gray-Scott", text: include_str!("plain_gray_scott.wgsl") })
            .read("source", &state)
            .set("diffusion_q15", [fixed(params.diffusion_a, 15), fixed(params.diffusion_b, 15)])
            .set("feed_q16", fixed(params.feed, 16))
            .set("kill_q16", fixed(params.kill, 16))
            .make(first.region)
    };
    beside_one_cell(bench, &rows, &ours.value, &first, step)?;

    let chemicals =
        |words: &[i32]| [0, 16].map(|shift| floats(words, |word| f32::from((word >> shift) as u16) / 32768.0));
    let first = chemicals(&run.download(&first)?);
    let [rate_a, rate_b, feed, kill] =
        [params.diffusion_a, params.diffusion_b, params.feed, params.kill].map(|x| x as f32);
    let looped = bench.time(|| {
        let (mut now, mut next) = (first.clone(), [vec![0.0; CELLS], vec![0.0; CELLS]]);
        for _ in 0..STEPS {
            let [next_a, next_b] = &mut next;
            next_a.par_chunks_exact_mut(SIDE).zip(next_b.par_chunks_exact_mut(SIDE)).enumerate().for_each(
                |(y, next)| {
                    let (spread_a, spread_b) = (laplacian(&now[0], y), laplacian(&now[1], y));
                    let (a, b) = (&now[0][y * SIDE..][..SIDE], &now[1][y * SIDE..][..SIDE]);
                    let (next_a, next_b) = (&mut next.0[..SIDE], &mut next.1[..SIDE]);
                    for x in 0..SIDE {
                        let reacted = a[x] * b[x] * b[x];
                        next_a[x] = a[x] + rate_a * spread_a[x] - reacted + feed * (1.0 - a[x]);
                        next_b[x] = b[x] + rate_b * spread_b[x] + reacted - (feed + kill) * b[x];
                    }
                },
            );
            std::mem::swap(&mut now, &mut next);
        }
        Ok(now)
    })?;
    let gap = greatest_gap(chemicals(&ours.value).into_iter().flatten(), looped.value.into_iter().flatten());
    rows.beside("rayon loop", looped.seconds, gap, 5e-3);
    Ok(())
}
