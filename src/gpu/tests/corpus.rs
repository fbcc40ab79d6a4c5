//! Every shader on the disk, expanded with no help from the passes that use it.

use std::collections::BTreeSet;
use std::path::Path;

use crate::gpu::Shader;
use crate::gpu::kernel::analyse;
use crate::gpu::source::{ExpandedShader, Style};

/// A shader that validates.
pub struct Valid {
    pub source: ExpandedShader,
    pub module: naga::Module,
    pub info: naga::valid::ModuleInfo,
}

/// Every file under `shaders/`.
pub fn files() -> Vec<Shader> {
    let files = shaders_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("shaders"), "");
    assert!(files.len() > 20);
    files
}

/// Those of `files` that are not libraries.
pub fn kernels(files: &[Shader]) -> impl Iterator<Item = Shader> {
    files.iter().copied().filter(|file| !file.name.starts_with("lib/"))
}

/// The name of the file that `shader` came from. A user's shader has a hash after that.
pub fn file_name(shader: Shader) -> &'static str {
    shader.name.split_once(' ').map_or(shader.name, |(name, _)| name)
}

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
pub fn code(shader: Shader) -> impl Iterator<Item = (&'static str, usize)> {
    let lines = shader.text.lines().map(|line| line.split("//").next().unwrap().trim());
    lines.zip(1..).filter(|(line, _)| !line.is_empty())
}

/// The constants that the host must supply: names in capitals that neither the shader nor its libraries declare.
fn free_constants(shader: Shader, files: &[Shader]) -> BTreeSet<&'static str> {
    let mut included = vec![shader];
    included.extend(crate::gpu::source::PRELUDE);
    included.extend(crate::gpu::source::ENTRIES);
    while let Some(library) = files.iter().find(|file| {
        let used = |user: &Shader| code(*user).any(|(line, _)| line.strip_prefix("#use ") == Some(file.name));
        included.iter().any(used) && included.iter().all(|known| known.name != file.name)
    }) {
        included.push(*library);
    }
    let lines = included.into_iter().flat_map(code);
    let words: Vec<_> = lines.flat_map(|(line, _)| line.split(|c: char| !c.is_alphanumeric() && c != '_')).collect();
    let capitals = |word: &&str| word.starts_with(char::is_uppercase) && !word.contains(char::is_lowercase);
    let declared =
        |word: &str| ["CELLS_EACH", "WINDOWS"].contains(&word) || words.windows(2).any(|pair| pair == ["const", word]);
    words.iter().copied().filter(capitals).filter(|word| !declared(word)).collect()
}

/// The shader with its constants all 0, all 1, and so on to 3, where that validates.
pub fn forms(shader: Shader, files: &[Shader]) -> Vec<Valid> {
    let (names, mut forms, mut failures) = (free_constants(shader, files), Vec::new(), Vec::new());
    for value in 0..4 {
        let constants: Vec<_> = names.iter().map(|&name| (name, value)).collect();
        let source = ExpandedShader::expand(shader, &constants, Style::Hardware).unwrap();
        match analyse(&source) {
            Ok((module, info)) => forms.push(Valid { source, module, info }),
            Err(failure) => failures.push(failure),
        }
    }
    assert!(!forms.is_empty(), "{} never validates: {}", shader.name, failures[2]);
    forms
}
