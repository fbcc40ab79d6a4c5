//! The shader library against 64-bit and double-precision arithmetic, over each function's whole stated range.

use std::ops::RangeInclusive;

use super::run;
use crate::gpu::Shader;
use crate::grid::{Edges, Grid};
use crate::random::Key;

const CASES: usize = 1 << 16;
const ANY: RangeInclusive<i64> = i32::MIN as i64..=i32::MAX as i64;

/// The ends of `range` now and then, and otherwise numbers in it of every magnitude.
fn pick(range: &RangeInclusive<i64>, key: Key) -> i64 {
    let (low, high) = (*range.start(), *range.end());
    match key.at(0).bits() % 16 {
        0 => low,
        1 => high,
        _ => {
            low.max(0).min(high) + {
                let size = i64::from(key.at(1).bits() >> (key.at(2).bits() % 32));
                if low < 0 && key.at(3).unit() < 0.5 { -(size % (1 - low)) } else { size % (high - low.max(0) + 1) }
            }
        }
    }
}

fn pairs(a: RangeInclusive<i64>, b: RangeInclusive<i64>) -> impl Iterator<Item = (i64, i64)> {
    (0..CASES as u64).map(move |case| (pick(&a, Key::new(1).at(case)), pick(&b, Key::new(2).at(case))))
}

/// Evaluates a WGSL expression of `a` and `b` for each pair.
fn evaluate(expression: &'static str, pairs: impl Iterator<Item = (i64, i64)>) -> Vec<(i64, i64, i64)> {
    let pairs: Vec<_> = pairs.collect();
    assert!(pairs.len() > 4000, "too few cases of {expression}");
    let (run, region) = (run(), Grid::new([256, pairs.len().div_ceil(256) as u32], Edges::Clamp).whole());
    let upload = |part: fn(&(i64, i64)) -> i64| {
        let words: Vec<_> = pairs.iter().cycle().take(region.cells()).map(|pair| part(pair) as i32).collect();
        run.upload(region, &words).unwrap()
    };
    let text = format!(
        "#read first\n#read second\n#write result
         fn run(cell: vec2i) {{ let a = first(cell); let b = second(cell); put_result(cell, {expression}); }}"
    );
    let kernel = run.kernel(Shader { name: expression, text: text.leak() });
    let result = kernel.read("first", &upload(|pair| pair.0)).read("second", &upload(|pair| pair.1)).make(region);
    pairs.into_iter().zip(run.download(&result.unwrap()).unwrap()).map(|((a, b), got)| (a, b, got.into())).collect()
}

#[track_caller]
fn exact(expression: &'static str, pairs: impl Iterator<Item = (i64, i64)>, wanted: impl Fn(i64, i64) -> i64) {
    for (a, b, got) in evaluate(expression, pairs) {
        assert_eq!(got, wanted(a, b), "{expression} with a = {a}, b = {b}");
    }
}

#[track_caller]
fn near(expression: &'static str, pairs: impl Iterator<Item = (i64, i64)>, error: f64, wanted: fn(f64, f64) -> f64) {
    for (a, b, got) in evaluate(expression, pairs) {
        let wanted = wanted(a as f64, b as f64);
        assert!((got as f64 - wanted).abs() <= error, "{expression} with a = {a}, b = {b} is {got}, not {wanted}");
    }
}

#[test]
#[should_panic(expected = "a * b with")]
fn the_comparison_catches_an_overflow() {
    exact("a * b", pairs(ANY, ANY), |a, b| a * b);
}

#[test]
#[should_panic(expected = "a + 2 with")]
fn the_comparison_within_an_error_catches_a_larger_one() {
    near("a + 2", pairs(0..=9, 0..=0), 1.5, |a, _| a);
}

#[test]
fn products_equal_those_of_wide_integers() {
    let fitting = pairs(ANY, -(1 << 19) + 1..=(1 << 19) - 1).filter(|(a, b)| ANY.contains(&((a * b + 2048) >> 12)));
    exact("mul12(a, b)", fitting, |a, b| (a * b + 2048) >> 12);
    exact("mul16(a, b)", pairs(ANY, 0..=32767), |a, b| a.signum() * ((a.abs() * b + 32768) >> 16));
    exact("i32(mul_high(u32(a), u32(b)))", pairs(ANY, ANY), |a, b| {
        (((u64::from(a as u32) * u64::from(b as u32)) >> 32) as i32).into()
    });
}

#[test]
fn division_is_exact_on_and_beside_every_multiple() {
    let allowed = |(a, b): &(i64, i64)| a.abs() + b < 1 << 31 && (a / b).abs() < 1 << 20;
    let divisors = || 1..=i64::from(i32::MAX);
    let multiples =
        pairs(-(1 << 20)..=1 << 20, divisors()).flat_map(|(times, b)| [-1, 0, 1].map(|by| (times * b + by, b)));
    exact("divide(a, b)", pairs(ANY, divisors()).chain(multiples).filter(allowed), |a, b| a / b);
}

#[test]
fn roots_are_exact_on_and_beside_every_square() {
    let squares = (1..46_339).flat_map(|root: i64| [-1, 0, 1].map(|by| (root * root + by, 0)));
    exact("isqrt(a)", pairs(0..=(1 << 31) - (1 << 17) - 1, 0..=0).chain(squares), |a, _| a.isqrt());
    exact("ilength(vec2i(a, b))", pairs(-32766..=32766, -32766..=32766), |a, b| (a * a + b * b).isqrt());
}

#[test]
fn curves_follow_their_formulas() {
    near("log_two(a)", pairs(1..=i32::MAX.into(), 0..=0), 41.0, |a, _| 4096.0 * a.log2());
    near("ease(a)", pairs(0..=4096, 0..=0), 2.0, |a, _| a * a * (3.0 - a / 2048.0) / 4096.0);
    near("ramp(-5, b, a)", pairs(ANY, 0..=262_000), 1.0, |a, b| 4096.0 * ((a + 5.0) / (b + 5.0)).clamp(0.0, 1.0));
    near("lerp_q12(1000, a, b)", pairs(-(1 << 29)..=1 << 29, 0..=4096), 0.5, |a, b| 1000.0 + (a - 1000.0) * b / 4096.0);
}

#[test]
fn packing_loses_nothing() {
    let halves = || pairs(-32768..=32767, -32768..=32767);
    exact("dot(unpack_pair(pack_pair(vec2i(a, b))), vec2i(1, 9999))", halves(), |a, b| a + 9999 * b);
    exact("pack_bytes(unpack_bytes(a))", pairs(ANY, 0..=0), |a, _| a);
    exact("pack_bytes(vec4i(a, 0, b, 0))", halves(), |a, b| a.clamp(0, 255) + (b.clamp(0, 255) << 16));
}

#[test]
fn each_bit_of_a_hash_is_a_fair_coin_that_its_neighbours_do_not_foretell() {
    for difference in [
        "i32(hash(7u, vec2i(a, b)))",
        "i32(hash(7u, vec2i(a, b)) ^ hash(7u, vec2i(a + 1, b)))",
        "i32(hash(7u, vec2i(a, b)) ^ hash(7u, vec2i(a, b + 1)))",
        "i32(hash(7u, vec2i(a, b)) ^ hash(8u, vec2i(a, b)))",
    ] {
        let words = evaluate(difference, (0..CASES as i64).map(|cell| (cell % 256, cell / 256)));
        for bit in 0..32 {
            let heads = words.iter().filter(|word| word.2 >> bit & 1 == 1).count();
            assert!(heads.abs_diff(CASES / 2) < 600, "bit {bit} of {difference}: {heads}");
        }
    }
}
