//! No shader may compute in floats. This is what carries "the same bytes" to drivers that the tests never meet.

use std::collections::BTreeSet;

use super::corpus::{self, Valid, code};
use crate::gpu::Shader;

/// The functions of `lib/fixed.wgsl` that guess in floats and then correct the guess.
const GUESSERS: [&str; 2] = ["divide_positive", "isqrt"];

/// Lines of shaders, as `shaders/NAME.wgsl:LINE`.
#[derive(Default)]
struct Walk {
    seen: BTreeSet<String>,
    with_floats: BTreeSet<String>,
}

impl Walk {
    /// Looks at the type of every expression.
    fn visit(&mut self, Valid { source, module, info }: &Valid) {
        self.seen.extend((1..=source.text.lines().count() as u32).map(|line| source.origin(line)));
        let entries =
            module.entry_points.iter().enumerate().map(|(at, entry)| (&entry.function, info.get_entry_point(at)));
        for (function, types) in
            module.functions.iter().map(|(handle, function)| (function, &info[handle])).chain(entries)
        {
            for (handle, _) in function.expressions.iter() {
                let scalar = types[handle].ty.inner_with(&module.types).scalar();
                if scalar.is_some_and(|scalar| scalar.kind == naga::ScalarKind::Float) {
                    let origin =
                        source.origin(function.expressions.get_span(handle).location(&source.text).line_number);
                    let guesses = GUESSERS.iter().any(|name| function.name.as_deref() == Some(name));
                    if !(guesses && origin.starts_with("shaders/lib/fixed.wgsl:")) {
                        self.with_floats.insert(origin);
                    }
                }
            }
        }
    }
}

#[test]
fn every_shader_validates_and_computes_in_integers_alone() {
    let (files, mut walk) = (corpus::files(), Walk::default());
    corpus::kernels(&files).flat_map(|kernel| corpus::forms(kernel, &files)).for_each(|form| walk.visit(&form));
    assert_eq!(walk.with_floats, BTreeSet::new(), "these lines compute in floats");
    for file in files {
        let lines = code(file).filter(|(line, _)| !line.starts_with('#'));
        let missed =
            lines.map(|(_, line)| format!("shaders/{}.wgsl:{line}", file.name)).find(|at| !walk.seen.contains(at));
        assert_eq!(missed, None, "no kernel holds this line with its constants from 0 to 3, so it went unchecked");
    }
}

#[test]
fn the_walk_finds_a_float_however_it_is_brought_in() {
    for line in [
        "put_result(cell, i32(f32(cell.x) * 0.1));",
        "put_result(cell, i32(length(vec2f(cell))));",
        "var scale = 1.5; put_result(cell, i32(scale));",
        "put_result(cell, i32(pack4x8unorm(unpack4x8snorm(u32(cell.x)))));",
        "put_result(cell, bitcast<i32>(-bitcast<f32>(cell.x)));",
        "if SOME_CONSTANT > 99 { put_result(cell, i32(sin(f32(cell.x)))); }",
    ] {
        let text = format!("#write result\nfn run(cell: vec2i) {{\n#unroll once in 0..TIMES\n{line}\n#end\n}}");
        let mut walk = Walk::default();
        corpus::forms(Shader { name: "floaty", text: text.leak() }, &[]).iter().for_each(|form| walk.visit(form));
        assert!(walk.with_floats.contains("shaders/floaty.wgsl:4"), "{line}");
    }
}
