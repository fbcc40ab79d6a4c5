//! Each kind of layer does what its keys say.

use std::f64::consts::{PI, TAU};

use proptest::prelude::*;

use super::super::Atlas;
use super::{SIDE, grooves, layered, mean};

const RED: &str = "colours = ['#ff0000']";

/// The mean squared difference from the pixel so far east and south.
fn roughness(metres: &[f64], [east, south]: [usize; 2]) -> f64 {
    let beside = |at: usize| (at / SIDE + south) % SIDE * SIDE + (at + east) % SIDE;
    mean((0..SIDE * SIDE).map(|at| (metres[at] - metres[beside(at)]).powi(2)))
}

/// The amplitude of the wave that has so many crests from north to south.
fn amplitude(metres: &[f64], crests: f64) -> f64 {
    let part = |wave: fn(f64) -> f64| {
        mean(
            metres
                .iter()
                .enumerate()
                .map(|(at, metres)| metres * wave(TAU * crests * (at / SIDE) as f64 / SIDE as f64)),
        )
    };
    2.0 * part(f64::cos).hypot(part(f64::sin))
}

#[test]
fn stretched_patterns_run_the_way_that_they_are_told() {
    for kind in ["'noise', octaves = 2", "'bands'", "'ripples'", "'cells'"] {
        for (degrees, along, across) in [(90, [2, 0], [0, 2]), (0, [0, 2], [2, 0]), (135, [1, 1], [SIDE - 1, 1])] {
            let keys =
                format!("kind = {kind}, height_m = 0.01, wavelength_m = 0.06, stretch = 6, direction_deg = {degrees}");
            let metres = layered(&[&keys]).metres();
            assert!(roughness(&metres, across) > 3.0 * roughness(&metres, along), "{keys}");
        }
    }
}

#[test]
fn a_pattern_covers_the_share_that_it_is_given() {
    for (keys, share) in [
        ("kind = 'noise', wavelength_m = 0.04, coverage = 0.3", 0.3),
        ("kind = 'cells', wavelength_m = 0.04, coverage = 0.3", 0.3),
        ("kind = 'fill', mask = { noise = 0.7, wavelength_m = 0.04 }", 0.7),
        ("kind = 'ising', wavelength_m = 0.05, coverage = 0.5, sweeps = 4", 0.5),
        ("kind = 'stones', length_m = [0.04, 0.06], coverage = 0.2", 0.18),
        // Things that are strewn at random leave e^-coverage bare.
        ("kind = 'strands', shape = 'leaf', length_m = 0.08, width_m = 0.05, coverage = 0.5", 1.0 - (-0.5f64).exp()),
    ] {
        let found = layered(&[&format!("{keys}, {RED}")]).red_share();
        assert!((found - share).abs() < 0.07, "{keys}: {found}");
    }
}

#[test]
fn heat_damps_a_wave_as_its_equation_says() {
    let wave = "kind = 'ripples', wavelength_m = 0.25, forks = 0, height_m = 0.02";
    let before = amplitude(&layered(&[wave]).metres(), 4.0);
    let after = amplitude(&layered(&[wave, "kind = 'heat', radius_m = 0.04"]).metres(), 4.0);
    let exact = (-2.0 * (PI * 0.04 / 0.25).powi(2)).exp();
    assert!(before > 0.01 && (after / before - exact).abs() < 0.02, "{after} of {before}, not {exact}");
}

#[test]
fn droplets_move_ground_downhill_and_lose_none_from_the_torus() {
    let hills = "kind = 'noise', wavelength_m = 0.3, height_m = 0.1";
    let [before, after] =
        [layered(&[hills]), layered(&[hills, "kind = 'droplets', cell_m = 0.0104"])].map(|atlas| atlas.metres());
    let changes = || before.iter().zip(&after).map(|(before, after)| after - before);
    let moved = mean(changes().map(f64::abs));
    assert!(moved > 1e-4 && mean(changes()).abs() < 0.1 * moved, "{moved}, {}", mean(changes()));
    assert!(mean(changes().zip(&before).map(|(change, height)| change * height)) < 0.0);
}

#[test]
fn gray_scott_grows_a_pattern_only_where_it_is_fed() {
    let share = |feed: f64| {
        layered(&[&format!(
            "kind = 'gray-scott', wavelength_m = 0.25, steps = 600, feed = {feed}, coverage = 0.6, {RED}"
        )])
        .red_share()
    };
    assert!(share(0.0) == 0.0 && share(0.037) > 0.1);
}

#[test]
fn layers_meet_by_height_and_by_mask() {
    let ground = grooves('x', 0.4);
    let pool = format!("kind = 'fill', blend = 'height', level_m = 0.05, blend_m = 0, {RED}");
    let atlas = layered(&[&ground, &pool]);
    for (x, metres) in atlas.metres()[..SIDE].iter().enumerate() {
        assert!((metres - (0.4 * (x as f64 / SIDE as f64 - 0.5).abs()).max(0.05)).abs() < 1e-4);
    }
    assert!((atlas.red_share() - 0.25).abs() < 0.02);
    let hidden = pool.replace(RED, "roughness = 0");
    for (mask, share) in [
        ("{ height_m = [0.15, 1] }", 0.25),
        ("{ slope_deg = [15, 30], softness = 0.2 }", 0.74),
        ("{ aspect_deg = [45, 135], not = 'b' }", 0.375),
        ("{ cavity = [-7, -0.1], softness = 0 }", 0.01),
        ("'b'", 0.25),
    ] {
        let found = layered(&[&ground, &hidden, &format!("kind = 'fill', {RED}, mask = {mask}")]).red_share();
        assert!(found > 0.0 && (found - share).abs() < 0.025, "{mask}: {found}");
    }
}

#[test]
fn a_smaller_texture_is_the_same_one() {
    let bake =
        |side: usize| Atlas::bake(&format!("extends = 'granite'\natlas = {{ texture = {side}, preview = false }}\n"));
    let [small, large] = [128, 384].map(|side| {
        let words = std::fs::read(bake(side).path("textures/granite-height.png")).unwrap();
        let (words, step) = (super::made::Picture::png(&words), side / 128);
        let samples: Vec<_> =
            (0..128 * 128).map(|at| words.at([at % 128, at / 128].map(|at| at * step + step / 2))).collect();
        let middle = mean(samples.clone());
        samples.into_iter().map(|sample| sample - middle).collect::<Vec<_>>()
    });
    let product = |a: &[f64], b: &[f64]| mean(a.iter().zip(b).map(|(a, b)| a * b));
    let correlation = product(&small, &large) / (product(&small, &small) * product(&large, &large)).sqrt();
    assert!(correlation > 0.9, "{correlation}");
}

#[test]
fn alike_entries_share_their_dispatches_and_keep_their_bytes() {
    let bake = |count: usize| {
        let entry = |nth| {
            format!("[[entry]]\nname = 's{nth}'\nkind = 'layers'\nfrom = 'sand'\nripples.wavelength_m = 0.1{nth}\n")
        };
        Atlas::bake(&format!("atlas.texture = 40\n{}", (0..count).rev().map(entry).collect::<String>()))
    };
    let [one, many] = [1, 10].map(bake);
    assert_eq!(one.baked.report.dispatches, many.baked.report.dispatches);
    assert!(one.map("s0", "normal") == many.map("s0", "normal") && one.map("s0", "normal") != many.map("s1", "normal"));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16, rng_seed: proptest::test_runner::RngSeed::Fixed(21), ..Default::default() })]

    #[test]
    fn a_pattern_has_no_seam_at_any_angle_stretch_or_size(
        kind in prop::sample::select(vec!["noise", "bands", "ripples", "cells", "cracks"]),
        degrees in -360.0..360.0f64, stretch in 1.0..5.0f64, metres in 0.08..0.4f64, seed in 0..99u32,
    ) {
        let metres = layered(&[&format!(
            "kind = '{kind}', height_m = 0.02, wavelength_m = {metres}, stretch = {stretch}, direction_deg = {degrees}, \
             warp_m = 0.05, seed = {seed}"
        )]).metres();
        for [along, across] in [[1, SIDE], [SIDE, 1]] {
            let step = |line: usize| {
                mean((0..SIDE).map(|at| (metres[at * along + line * across] - metres[at * along + (line + 1) % SIDE * across]).abs()))
            };
            prop_assert!(step(SIDE - 1) <= 1.25 * (0..SIDE - 1).map(step).fold(0.0, f64::max));
        }
    }
}
