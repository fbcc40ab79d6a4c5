//! The stage `wgsl`.

use landkiln::{Error, Job, Layer, Recipe};

use super::{Baked, dry, ground};
use crate::maps::GPU;
use crate::worlds::Map;

fn recipe(keys: &str, text: &str) -> Recipe {
    dry(&format!("[[stage]]\nname = 'own'\nkind = 'wgsl'\n{keys}\ntext = '''\n{text}'''"))
}

#[test]
fn it_reads_heights_within_its_reach_its_place_and_its_params() {
    let map = ground(50, |east, north| 100.0 + east + 0.25 * north);
    let heights = |keys: &str, body: &str| {
        // Its own names may be those of what runs it.
        let text =
            format!("const p = 1; fn run(a: i32) -> i32 {{ return a * p; }}\nfn new_height() -> i32 {{ {body} }}");
        let baked = Baked::of(Job::new(&recipe(keys, &text)).from(&map));
        baked.at(&baked.height, [510.0, 290.0])
    };
    assert_eq!(heights("reach = 2", "return run(height(1, 2));"), 712.5);
    assert_eq!(heights("reach = 2", "return height(-2147483647, 1000000);"), 652.5);
    assert_eq!(heights("", "return (place().x + 2 * place().y) * 16 + cell_width().y;"), 1110.0);
    assert_eq!(
        heights(
            "params = { by = 0.5, rounds = 3 }",
            "var sum = 0; /* # */ for (var i = 0; i < params.rounds / ONE; i++) { sum += mul(height(0, 0), params.by); } return sum;"
        ),
        1023.75
    );
}

#[test]
fn its_arithmetic_is_exact_for_any_input() {
    const SPECIAL: [i32; 8] = [0, 1, -1, 4096, i32::MAX, i32::MIN, -77_777_777, 3];
    let input = |number: i32| {
        if number < 8 { SPECIAL[number as usize] } else { number.wrapping_mul(0x6c8e_9cf5) >> (number % 29) }
    };
    let most = |exact: i128| exact.clamp(-i128::from(i32::MAX), i32::MAX.into()) as i32;
    let exact = |a: i32, b: i32| {
        let quotient = if b == 0 { 0 } else { most(4096 * i128::from(a) / i128::from(b)) };
        let own = [most(i128::from(a) * i128::from(b) / 4096), quotient, (4096 * i64::from(a.max(0))).isqrt() as i32];
        let plain = [a.checked_div(b).unwrap_or(a), a.checked_rem(b).unwrap_or(0), a >> (b & 31)];
        own.into_iter().chain(plain).fold(0i32, |sum, part| sum.wrapping_mul(31).wrapping_add(part)) as u32 % 1_000_003
    };
    let text = "
        fn input(number: i32) -> i32 {
            var special = array(0, 1, -1, 4096, 2147483647, -2147483647 - 1, -77777777, 3);
            return select((number * 0x6c8e9cf5) >> (u32(number % 29) & 31u), special[min(number, 7)], number < 8);
        }
        fn new_height() -> i32 {
            let a = input(place().x / 2560);
            let b = input(place().y / 2560);
            let sum = ((((mul(a, b) * 31 + div(a, b)) * 31 + root(a)) * 31 + a / b) * 31 + a % b) * 31 + (a >> (u32(b) & 31u));
            return i32(u32(sum) % 1000003u) + 1;
        }";
    let (map, mut recipe) = (ground(100, |east, _| 10.0 + east), recipe("", text));
    let world = Job::new(recipe.set("river_beds.enabled", false).unwrap())
        .from(&map)
        .layers(&[Layer::Height])
        .generate(&GPU)
        .unwrap();
    for (cell, metres) in Map::of(&world, Layer::Height).values.iter().enumerate() {
        let [a, b] = [cell % 100, 99 - cell / 100].map(|number| input(number as i32));
        assert_eq!((metres * 4096.0) as u32, exact(a, b) + 1, "{a} and {b}");
    }
}

#[test]
fn whatever_could_break_a_promise_is_refused_at_its_line_with_no_gpu() {
    let calls: String =
        (1..20).map(|level| format!("fn f{level}() -> i32 {{ return f{0}() + f{0}(); }} ", level - 1)).collect();
    for (top, body, cause) in [
        ("", "return i32(1.5);", "floats"),
        ("", "return i32(f32(height(0, 0)));", "floats"),
        ("", "return i32(unpack2x16float(u32(height(0, 0))).x);", "floats"),
        ("", "loop { } return 0;", "a loop must count"),
        ("", "while height(0, 0) > 0 { } return 0;", "a loop must count"),
        ("", "for (;;) { } return 0;", "a loop must count"),
        ("", "for (var i = 0; i < height(0, 0); i++) { } return 0;", "a loop must count"),
        ("", "for (var i = 0; i < 4; i++) { i--; } return 0;", "a loop must count"),
        ("", "for (var i = 0; i < 4; i++) { let q = &i; *q = 0; } return 0;", "a loop must count"),
        ("", "for (var i = 3u; i >= 0u; i--) { } return 0;", "a loop must count"),
        ("", "var i = 0; i = -height(0, 0); for (; i < 4; i++) { } return 0;", "a loop must count"),
        ("", "for (var i = 0; i < 200; i++) { for (var j = 0; j < 200; j++) { } } return 0;", "too much work"),
        (&format!("fn f0() -> i32 {{ return 1; }} {calls}"), "return f19();", "too much work"),
        ("", "return 1 << u32(height(0, 0));", "shift"),
        ("", "workgroupBarrier(); return 0;", "only `if`"),
        ("", "return source(vec2i(0));", "source"),
        ("", "var all: array<i32, 9999>; return all[0];", "at most 4096 bytes"),
        ("", "return height(0, 0)", "expected"),
        ("", "return true;", ""),
        ("var<private> sum: i32;", "return 0;", "outside a function"),
        ("alias count = atomic<i32>;", "return 0;", "atomics"),
    ] {
        let refusal = Job::new(&recipe("", &format!("// One\nfn new_height() -> i32 {{\n{body} }} {top}\n"))).explain();
        let is_right = |message: &str| {
            message.contains("stage `own`: `text`")
                && message.contains(cause)
                && (message.contains("`text`, line 3") || cause.contains("bytes"))
        };
        assert!(matches!(&refusal, Err(Error::Input(message)) if is_right(message)), "{body} {top}: {refusal:?}");
    }
    assert!(
        Job::new(&recipe("", "fn other() {}")).explain().unwrap_err().to_string().contains("fn new_height() -> i32")
    );
}
