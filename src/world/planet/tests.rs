//! The shaders against the published formulas, in doubles.

use std::f64::consts::{PI, TAU};

use super::{globe, terrain};
use crate::gpu::{Run, shader};
use crate::kernels::octaves::{Octave, Series, bind};
use crate::kernels::view::View;
use crate::random::Key;
use crate::units::q12;
use crate::{Cancel, Gpu, Job, Layer, Recipe, Samples};

const SIZE: [u32; 2] = [128, 64];

fn points() -> impl Iterator<Item = [f64; 3]> {
    (0..SIZE[0] * SIZE[1]).map(|at| {
        let (east, along) = libm::sincos((f64::from(at % SIZE[0]) + 0.5) / f64::from(SIZE[0]) * TAU - PI);
        let (ring, north) = libm::sincos((f64::from(at / SIZE[0]) + 0.5) / f64::from(SIZE[1]) * PI);
        [ring * along, ring * east, north]
    })
}

/// Only the lattice and the hash that picks its gradients are the shader's.
fn perlin(octave: Octave, point: [f64; 3], offset: [f64; 3]) -> f64 {
    let rows = octave.words();
    let place: [f64; 3] = std::array::from_fn(|axis| {
        let [x, y, z, shift] = rows[axis].map(f64::from);
        (x * point[0] + y * point[1] + z * point[2]) / 64.0 + shift / f64::from(1 << 26) + offset[axis]
    });
    let corner = |corner: usize| {
        let (mut bits, mut weight, mut away) = (octave.key.bits(), 1.0, [0.0; 3]);
        for (axis, multiplier) in [0x9e37_79b1u32, 0x85eb_ca77, 0xc2b2_ae3d].into_iter().enumerate() {
            let at = place[axis].floor() + (corner >> axis & 1) as f64;
            bits = bits.wrapping_add((at.rem_euclid(64.0) as u32).wrapping_mul(multiplier));
            away[axis] = place[axis] - at;
            let t = 1.0 - away[axis].abs();
            weight *= t * t * t * (t * (6.0 * t - 15.0) + 10.0);
        }
        let bits = [0x846c_a68bu32, 0x7feb_352d].iter().fold(bits, |bits, by| (bits ^ (bits >> 15)).wrapping_mul(*by));
        weight
            * bits.to_be_bytes().iter().zip(away).map(|(&byte, away)| f64::from(byte as i8) / 128.0 * away).sum::<f64>()
    };
    (0..8).map(corner).sum()
}

fn fbm(octaves: &[Octave], gain: f64, point: [f64; 3], offset: [f64; 3]) -> f64 {
    let amplitudes = || (0..octaves.len()).map(|index| libm::pow(gain, index as f64));
    let terms = octaves.iter().zip(amplitudes()).map(|(&octave, amplitude)| amplitude * perlin(octave, point, offset));
    terms.sum::<f64>() / amplitudes().sum::<f64>()
}

#[test]
fn warped_fbm_is_the_published_formula_up_to_the_ends_of_its_ranges() {
    let gpu = Gpu::open().unwrap();
    let (run, view) = (Run::new(&gpu, Cancel::new()).unwrap(), View::map(SIZE));
    for (frequency, gain, strength, within) in
        [(1.25, 0.56, 0.0, 3e-4), (0.5, 0.0, 2.0, 1e-3), (8.0, 0.8, 2.0, 0.02), (1500.0, 0.5, 0.0, 0.01)]
    {
        let warps = Series::new(frequency, 3, 0.5).octaves(Key::new(1));
        let masses = Series::new(frequency, 4, gain).octaves(Key::new(2));
        let kernel = bind(
            run.kernel(shader!("planet/continents")),
            view,
            &[("warps", warps.clone()), ("masses", masses.clone())],
        );
        let found = run.download(&kernel.set("warp_strength", q12(strength)).make(view.grid.whole()).unwrap()).unwrap();
        for (point, found) in points().zip(found) {
            let offsets = [[0.0; 3], [5.2, 1.3, 8.7], [9.1, 2.8, 4.6]];
            let warped = [0, 1, 2].map(|axis| point[axis] + strength * fbm(&warps, 0.5, point, offsets[axis]));
            let (found, exact) = (f64::from(found) / f64::from(1 << 20), fbm(&masses, gain, warped, [0.0; 3]));
            assert!((found - exact).abs() < within, "frequency {frequency}: {found} for {exact}");
        }
    }
}

#[test]
fn pits_are_the_published_crack_mask_and_lines_run_along_the_widest_noises_zeros() {
    let text = "model = 'planet'\nsize = 128\nmountains.peak_m = 0\ncontinents = { warp = 0, upland_m = 0, basin_m = 0 }\n\
                cracks = { form = 'pits', depth_m = 1000, low = 0.75, high = 0.9, raggedness = 0 }";
    let (gpu, mut recipe) = (Gpu::open().unwrap(), Recipe::from_toml(text).unwrap());
    let series = terrain::cracks(&recipe.params().unwrap(), Key::new(0).named("planet"));
    let frequencies =
        series.each_ref().map(|octaves| octaves.iter().map(|octave| octave.frequency as f32).collect::<Vec<_>>());
    assert_eq!(frequencies, [vec![2.0, 4.2, 8.82], vec![4.6, 9.66], vec![9.4]]);
    let [pits, lines] = ["pits", "lines"].map(|form| {
        let world = Job::new(recipe.set("cracks.form", form).unwrap()).layers(&[Layer::Height]).generate(&gpu).unwrap();
        let Some(Samples::F32(metres)) = world.layer(Layer::Height) else { unreachable!() };
        metres.iter().map(|&metres| 1.0 + f64::from(metres) / 1000.0).collect::<Vec<_>>()
    });
    let mask = |near: f64| {
        let t = ((near - 0.75) / 0.15).clamp(0.0, 1.0);
        1.0 - t * t * (3.0 - 2.0 * t)
    };
    for (at, point) in points().enumerate() {
        let near = series.each_ref().map(|octaves| 1.0 - fbm(octaves, 0.6, point, [0.0; 3]).abs());
        assert!((pits[at] - mask(near[0].min(near[1]).min(near[2]))).abs() < 0.005);
        assert!((mask(near[0].max(near[1]).max(near[2])) - 0.005..mask(near[0]) + 0.005).contains(&lines[at]));
    }
    assert!(pits.contains(&0.0) && pits.contains(&1.0));
}

#[test]
fn a_globe_of_any_side_is_a_disc_of_the_same_planet() {
    let (gpu, moon) = (Gpu::open().unwrap(), Recipe::load("moon").unwrap());
    let run = Run::new(&gpu, Cancel::new()).unwrap();
    let greys = [8, 33, 171].map(|side| {
        let pixels = globe(&run, &moon, side).unwrap();
        let mean = |part: fn(&[u8]) -> f64| pixels.chunks(4).map(part).sum::<f64>() / f64::from(side * side) / 255.0;
        assert!((mean(|pixel| pixel[3].into()) - PI / 4.0 * 0.93 * 0.93).abs() < 0.005, "{side}");
        mean(|pixel| f64::from(pixel[0]) * f64::from(pixel[3]))
    });
    assert!(greys.iter().all(|grey| (grey / greys[2] - 1.0).abs() < 0.1), "{greys:?}");
    assert!(globe(&run, &moon, 7).is_err() && globe(&run, &Recipe::default(), 64).is_err());
}
