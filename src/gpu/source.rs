//! Expands a shader file into plain WGSL. `docs/writing-a-pass.md` lists the directives.

use std::fmt::Write;
use std::num::NonZeroU8;

use super::window::{self, Window};
use super::{loops, pruning};

/// A WGSL file, embedded in the binary.
#[derive(Debug, Clone, Copy)]
pub struct Shader {
    /// Its path under `shaders/`, without the extension.
    pub name: &'static str,
    /// Its contents.
    pub text: &'static str,
}

impl Shader {
    /// Whether it holds none of a user's text. One that does has a space and a hash after its name.
    pub(super) fn is_built_in(self) -> bool {
        !self.name.contains(' ')
    }
}

/// Embeds `shaders/NAME.wgsl`.
macro_rules! shader {
    ($name:literal) => {
        $crate::gpu::Shader {
            name: $name,
            text: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders/", $name, ".wgsl")),
        }
    };
}
pub(crate) use shader;

/// Every kernel starts with these.
pub const PRELUDE: [Shader; 3] = [shader!("lib/fixed"), shader!("lib/hash"), shader!("lib/grid")];
/// And has the first of these, or the second if it defines `shortcut`.
pub const ENTRIES: [Shader; 2] = [shader!("lib/entry"), shader!("lib/entry_with_shortcut")];
/// What `#use` may name.
const LIBRARIES: &[Shader] = &[
    shader!("lib/biome"),
    shader!("lib/ground_colours"),
    shader!("lib/koppen"),
    shader!("lib/perlin"),
    shader!("lib/simplex"),
    shader!("lib/relief"),
    shader!("lib/sphere"),
    shader!("lib/cubic"),
    shader!("lib/stencil"),
    shader!("lib/reaction"),
    shader!("lib/atlas/material"),
    shader!("lib/atlas/slots"),
    shader!("lib/atlas/torus"),
    shader!("lib/slope"),
    shader!("lib/grain"),
    shader!("lib/gaps"),
    shader!("lib/share"),
    shader!("lib/table"),
    shader!("lib/over"),
    shader!("lib/reach"),
    shader!("lib/stream"),
    shader!("lib/links"),
    shader!("lib/soil"),
    shader!("lib/canopy"),
    shader!("lib/strokes"),
    shader!("lib/beds"),
    shader!("lib/wind"),
    shader!("lib/band"),
    shader!("lib/sine"),
    shader!("lib/user_maths"),
    shader!("lib/texture/lattice"),
    shader!("lib/texture/layer"),
    shader!("lib/texture/scatter"),
    shader!("lib/texture/sheet"),
    shader!("lib/texture/voronoi"),
];

/// What a kernel is shaped for. It changes speed and nothing else.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Style {
    /// One cell an invocation. Fields are read as sampled textures, which go through a GPU's texture cache, and of
    /// which a kernel may have 16 on any adapter.
    #[default]
    Hardware,
    /// `#cells` counts, as starting an invocation costs lavapipe more than a light kernel's work. Fields are read as
    /// storage textures: for a sampled one, it calls a function that looks up each lane's mip level.
    Software,
}

/// Plain WGSL, and where each of its lines came from.
#[derive(Default)]
pub struct ExpandedShader {
    pub text: String,
    /// The names of the fields that it reads or writes.
    pub fields: Vec<String>,
    /// The cells of a column that one invocation runs.
    pub cells_each: u32,
    origins: Vec<(&'static str, usize)>,
    windows: Vec<Window>,
    style: Style,
    bindings: u32,
}

type Constants<'a> = Vec<(&'a str, i32)>;

impl ExpandedShader {
    pub fn expand(shader: Shader, constants: &[(&'static str, i32)], style: Style) -> Result<Self, String> {
        // Bindings 0 and 1 are the uniforms.
        let mut source = Self { bindings: 2, cells_each: 1, style, ..Self::default() };
        let mut constants = constants.to_vec();
        let entry = ENTRIES[usize::from(shader.text.contains("fn shortcut("))];
        for file in PRELUDE.into_iter().chain([entry, shader]) {
            source.include(file, &mut constants)?;
        }
        let mut tail = String::from("struct Frames { here: Frame, band: vec2i, least: i32,");
        for field in &source.fields {
            let _ = write!(tail, " {field}: Frame,");
        }
        tail.push('}');
        tail.push_str(&uniforms(shader, style));
        tail.push_str(&window::movers(if style == Style::Software { &source.windows } else { &[] }));
        constants.extend([("CELLS_EACH", source.cells_each as i32), ("WINDOWS", source.windows.len() as i32)]);
        for (name, value) in &constants {
            let _ = write!(tail, "const {name}: i32 = {value};");
        }
        source.push(&tail, (shader.name, 0));
        match style {
            Style::Hardware => source.text = source.text.replace("p_uniform.", "p."),
            // A user's comments may hold braces.
            Style::Software if shader.is_built_in() => {
                source.text = loops::tested_twice(&pruning::pruned(&source.text, &constants));
            }
            Style::Software => {}
        }
        Ok(source)
    }

    /// The file and line that line `number` of the text came from.
    pub fn origin(&self, number: u32) -> String {
        let (name, line) = self.origins[(number as usize).clamp(1, self.origins.len()) - 1];
        format!("shaders/{name}.wgsl:{line}")
    }

    fn push(&mut self, line: &str, origin: (&'static str, usize)) {
        self.text.push_str(line);
        self.text.push('\n');
        self.origins.push(origin);
    }

    fn include(&mut self, file: Shader, constants: &mut Constants<'static>) -> Result<(), String> {
        let lines: Vec<_> = file.text.lines().map(str::trim).zip(1..).collect();
        self.emit(file.name, &lines, constants)
    }

    fn emit(
        &mut self,
        file: &'static str,
        mut lines: &[(&'static str, usize)],
        constants: &mut Constants<'static>,
    ) -> Result<(), String> {
        while let Some((&(line, number), rest)) = lines.split_first() {
            lines = rest;
            let fault = |what: &str| format!("shaders/{file}.wgsl:{number}: {what} in `{line}`");
            let Some(directive) = line.strip_prefix('#') else {
                if !line.is_empty() && !line.starts_with("//") {
                    self.push(line, (file, number));
                }
                continue;
            };
            match directive.split_once(' ').ok_or_else(|| fault("nothing follows the directive"))? {
                ("use", name) => {
                    let library = LIBRARIES.iter().find(|library| library.name == name);
                    self.include(*library.ok_or_else(|| fault("no such library"))?, constants)?;
                }
                ("cells", count) => {
                    let count = count.parse::<NonZeroU8>().map_err(|_| fault("expected 1 to 255"))?;
                    self.cells_each = if self.style == Style::Software { count.get().into() } else { 1 };
                }
                ("window", header) => {
                    let window = window_header(header, constants).ok_or_else(|| fault("expected NAME EAST SOUTH"))?;
                    self.push(&window.declaration(self.style == Style::Software), (file, number));
                    self.windows.push(window);
                }
                ("unroll", header) => {
                    let (name, range) = loop_header(header, constants).ok_or_else(|| fault("expected NAME in A..B"))?;
                    let end = matching_end(lines).ok_or_else(|| fault("no #end"))?;
                    for value in range {
                        self.push(&format!("{{ const {name}: i32 = {value};"), (file, number));
                        constants.push((name, value));
                        self.emit(file, &lines[..end], constants)?;
                        constants.pop();
                        self.push("}", (file, number));
                    }
                    lines = &lines[end + 1..];
                }
                (kind, name) => {
                    let declaration = declare(kind, name, self.style).ok_or_else(|| fault("unknown directive"))?;
                    self.push(&format!("@group(0) @binding({}) {declaration}", self.bindings), (file, number));
                    self.bindings += 1;
                    if kind != "buffer" {
                        self.fields.push(name.to_owned());
                    }
                }
            }
        }
        Ok(())
    }
}

/// Declares `frames` and `p`, which on a GPU are the uniforms themselves. For a software driver, `load_uniforms` copies
/// them out before any branch or loop: inside one, lavapipe would fetch each word once for every lane.
fn uniforms(shader: Shader, style: Style) -> String {
    let count = if shader.text.contains("struct Params") { 2 } else { 1 };
    let (mut declared, mut copies) = (String::new(), String::new());
    for (binding, (name, kind)) in [("frames", "Frames"), ("p", "Params")].into_iter().enumerate().take(count) {
        let _ = write!(declared, "@group(0) @binding({binding}) ");
        if style == Style::Hardware {
            let _ = write!(declared, "var<uniform> {name}: {kind};");
        } else {
            let _ = write!(declared, "var<uniform> {name}_uniform: {kind}; var<private> {name}: {kind};");
            let _ = write!(copies, "{name} = {name}_uniform;");
        }
    }
    format!("{declared} fn load_uniforms() {{ {copies} }}")
}

/// The binding and accessors behind `#read`, `#sample`, `#write` or `#buffer`.
///
/// A store takes the greater of its value and `frames.least`, which is the least integer. lavapipe stores one lane at a
/// time, and without that step LLVM moves the sums and products that made the value into the same loop.
fn declare(kind: &str, name: &str, style: Style) -> Option<String> {
    let (texture, level) = match style {
        Style::Hardware => ("texture_2d<i32>", ", 0"),
        Style::Software => ("texture_storage_2d<r32sint, read>", ""),
    };
    let read = format!(
        "var {name}_texels: {texture}; \
         fn {name}_texel(at: vec2i) -> i32 {{ return textureLoad({name}_texels, at{level}).x; }} \
         fn {name}(cell: vec2i) -> i32 {{ return {name}_texel(texel_of(frames.{name}, cell)); }}"
    );
    Some(match kind {
        "read" => read,
        "sample" => format!(
            "{read} fn {name}_corners(at: vec2i) -> vec4i {{ let c = at >> vec2u(12u); \
               return vec4i({name}(c), {name}(c + EAST), {name}(c + SOUTH), {name}(c + EAST + SOUTH)); }} \
             fn {name}_at(at: vec2i) -> i32 {{ return bilinear({name}_corners(at), at & vec2i(ONE - 1)); }} \
             fn {name}_under(cell: vec2i) -> i32 {{ return {name}_at(position_on(frames.{name}, cell)); }}"
        ),
        "write" => format!(
            "var {name}_texels: texture_storage_2d<r32sint, write>; \
             fn put_{name}_texel(at: vec2i, value: i32) {{ \
               textureStore({name}_texels, at, vec4i(max(value, frames.least))); }} \
             fn put_{name}(cell: vec2i, value: i32) {{ put_{name}_texel(local_of(frames.{name}, cell), value); }}"
        ),
        "buffer" => format!("var<storage, read_write> {name}: array<atomic<i32>>;"),
        _ => return None,
    })
}

/// A sum or difference of integers and constants.
fn evaluate(sum: &str, constants: &Constants) -> Option<i32> {
    let (mut total, mut sign) = (0, 1);
    for word in sum.split_whitespace() {
        match word {
            "+" => sign = 1,
            "-" => sign = -1,
            _ => {
                total += sign * constants.iter().rfind(|(name, _)| *name == word).map(|c| c.1).or(word.parse().ok())?
            }
        }
    }
    Some(total)
}

/// Reads `x in A..B`.
fn loop_header<'a>(header: &'a str, constants: &Constants) -> Option<(&'a str, std::ops::Range<i32>)> {
    let (name, range) = header.split_once(" in ")?;
    let (start, end) = range.split_once("..")?;
    Some((name, evaluate(start, constants)?..evaluate(end, constants)?))
}

/// Reads `NAME EAST SOUTH`.
fn window_header(header: &str, constants: &Constants) -> Option<Window> {
    let [name, east, south] = <[&str; 3]>::try_from(Vec::from_iter(header.split(' '))).ok()?;
    Some(Window::new(name, [evaluate(east, constants)?, evaluate(south, constants)?]))
}

fn matching_end(lines: &[(&str, usize)]) -> Option<usize> {
    let mut depth = 1;
    lines.iter().position(|(line, _)| {
        depth += i32::from(line.starts_with("#unroll")) - i32::from(*line == "#end");
        depth == 0
    })
}
