//! No shader may compute in floats. This is what carries "the same bytes" to drivers that the tests never meet.

use std::collections::BTreeSet;
use std::path::Path;

use crate::gpu::Shader;
use crate::gpu::kernel::analyse;
use crate::gpu::source::Source;

/// The functions of `lib/fixed.wgsl` that guess in floats and then correct the guess.
const GUESSERS: [&str; 2] = ["divide", "root"];

/// Every file under `shaders/`.
fn shaders_in(folder: &Path, prefix: &str) -> Vec<Shader> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let shaders = |path: std::path::PathBuf| {
        let name = format!("{prefix}{}", path.file_stem().unwrap().display());
        match path.is_dir() {
            true => shaders_in(&path, &format!("{name}/")),
            false => vec![Shader { name: name.leak(), text: std::fs::read_to_string(path).unwrap().leak() }],
        }
    };
    entries.flat_map(shaders).collect()
}

/// The lines that hold code or a binding, with their numbers.
fn code(shader: Shader) -> impl Iterator<Item = (&'static str, usize)> {
    let lines = shader.text.lines().map(|line| line.split("//").next().unwrap().trim());
    lines.zip(1..).filter(|(line, _)| !line.is_empty())
}

/// The constants that the host must supply: names in capitals that neither the shader nor its libraries declare.
fn free_constants(shader: Shader, files: &[Shader]) -> BTreeSet<&'static str> {
    let mut included = vec![shader];
    included.extend(crate::gpu::source::PRELUDE);
    while let Some(library) = files.iter().find(|file| {
        let used = |user: &Shader| code(*user).any(|(line, _)| line.strip_prefix("#use ") == Some(file.name));
        included.iter().any(used) && included.iter().all(|known| known.name != file.name)
    }) {
        included.push(*library);
    }
    let lines = included.into_iter().flat_map(code);
    let words: Vec<_> = lines.flat_map(|(line, _)| line.split(|c: char| !c.is_alphanumeric() && c != '_')).collect();
    let capitals = |word: &&str| word.starts_with(char::is_uppercase) && !word.contains(char::is_lowercase);
    let declared = |word: &str| words.windows(2).any(|pair| pair == ["const", word]);
    words.iter().copied().filter(capitals).filter(|word| !declared(word)).collect()
}

/// Lines of shaders, as `shaders/NAME.wgsl:LINE`.
#[derive(Default)]
struct Walk {
    seen: BTreeSet<String>,
    with_floats: BTreeSet<String>,
}

impl Walk {
    /// Looks at the type of every expression, with the shader's constants all 0, all 1, and so on.
    fn visit(&mut self, shader: Shader, files: &[Shader]) {
        let names = free_constants(shader, files);
        let mut failures = Vec::new();
        for value in 0..4 {
            let constants: Vec<_> = names.iter().map(|&name| (name, value)).collect();
            let source = Source::expand(shader, &constants).unwrap();
            match analyse(&source) {
                Ok((module, info)) => self.visit_module(&source, &module, &info),
                Err(failure) => failures.push(failure),
            }
        }
        assert!(failures.len() < 4, "{} never validates: {}", shader.name, failures[2]);
    }

    fn visit_module(&mut self, source: &Source, module: &naga::Module, info: &naga::valid::ModuleInfo) {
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
    let files = shaders_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("shaders"), "");
    assert!(files.len() > 20);
    let mut walk = Walk::default();
    for shader in files.iter().filter(|file| !file.name.starts_with("lib/")) {
        walk.visit(*shader, &files);
    }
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
        walk.visit(Shader { name: "floaty", text: text.leak() }, &[]);
        assert!(walk.with_floats.contains("shaders/floaty.wgsl:4"), "{line}");
    }
}
