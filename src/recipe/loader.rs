//! Finds a recipe, of a world or of an atlas, and follows its `extends`.

use std::path::{Path, PathBuf};

use toml::Value;

use super::document::{Document, Located};
use super::origin::{Origin, Provenance};
use super::text::{self, shortened};
use crate::error::{Error, Result, refuse};
use crate::folder::contents::open_folder;
use crate::folder::manifest::{self, Manifest};
use crate::phrases::excerpt;

/// The most files that may extend one another.
const MAX_CHAIN: usize = 64;

/// A kind of recipe.
pub trait Loadable: Sized {
    /// Its arrays of tables, such as `entry`.
    const HEADINGS: &[&str];
    /// What it is when it says nothing, for the note about an empty file.
    const WHEN_EMPTY: &str;

    /// Whether this name means a built-in even where a file has it too.
    fn is_builtin(name: &str) -> bool;

    /// A built-in, or the refusal of a name that is none.
    fn from_builtin(name: &str) -> Result<Self>;

    /// `base` changed by one file. There is no base if the file has no `extends`.
    fn apply(base: Option<Self>, document: Document) -> Result<Self>;

    fn provenance(&mut self) -> &mut Provenance;
}

/// A built-in by name, or else a TOML file, a `world.json` or a world folder. A path is relative to `folder`.
pub fn load<R: Loadable>(name: &Path, folder: &Path) -> Result<R> {
    find(name, folder, &Origin::default(), &mut Vec::new())
}

/// Reads TOML, whose paths are relative to the working directory.
pub fn from_toml<R: Loadable>(text: &str) -> Result<R> {
    from_document(Document::parse(text, None, R::HEADINGS)?)
}

/// Follows the `extends` of a file that has been parsed.
pub fn from_document<R: Loadable>(document: Document) -> Result<R> {
    resolve(document, &mut Vec::new())
}

/// Reads the TOML of a built-in.
pub fn from_embedded<R: Loadable>(text: &str) -> Result<R> {
    resolve(Document::unnumbered(text, None, R::HEADINGS)?, &mut Vec::new())
}

/// `named_at` is the `extends` that gave `name`, and `chain` holds the files that led here.
fn find<R: Loadable>(name: &Path, folder: &Path, named_at: &Origin, chain: &mut Vec<PathBuf>) -> Result<R> {
    let mut path = folder.join(name);
    let bare = name.to_str().filter(|name| !name.contains(['.', '/', '\\']));
    if let Some(name) = bare.filter(|name| R::is_builtin(name) || !path.exists()) {
        return named_at.blame(R::from_builtin(name));
    }
    // A recipe written on Windows may be baked anywhere.
    if let Some(name) = name.to_str().filter(|name| !chain.is_empty() && name.contains('\\') && !path.exists()) {
        path = folder.join(name.replace('\\', "/"));
    }
    open_folder(&path)?;
    if path.is_dir() {
        path.push(manifest::FILE);
    }
    let text = named_at.blame(text::read(&path).map_err(|cause| Error::reading(&path, cause)))?;
    let real_path = path.canonicalize().unwrap_or_else(|_| path.clone());
    named_at.blame(lengthen(chain, real_path))?;
    let (document, warning) = parse(&text, &path, R::HEADINGS)?;
    let note = document.is_empty().then(|| format!("{} sets no key, so it is {}", path.display(), R::WHEN_EMPTY));
    let mut recipe: R = resolve(document, chain)?;
    recipe.provenance().notes.extend(note.or(warning));
    recipe.provenance().files.push(std::path::absolute(&path).unwrap_or(path));
    Ok(recipe)
}

fn lengthen(chain: &mut Vec<PathBuf>, file: PathBuf) -> Result<()> {
    let repeated = chain.contains(&file);
    chain.push(file);
    if repeated {
        let names: Vec<_> = chain.iter().map(|file| file.file_name().unwrap_or_default().to_string_lossy()).collect();
        refuse!("`extends` makes a cycle: {}", names.join(" -> "));
    }
    if chain.len() > MAX_CHAIN {
        refuse!("`extends` leads through more than {MAX_CHAIN} files");
    }
    Ok(())
}

/// With a note, if it is a world that will not bake to the same samples again.
fn parse(text: &str, path: &Path, headings: &[&'static str]) -> Result<(Document, Option<String>)> {
    let origin = Origin { file: Some(path.into()), line: None };
    if !text.trim_start().starts_with('{') {
        return Ok((Document::parse(text, origin.file, headings)?, None));
    }
    let manifest = origin.blame(Manifest::parse(text))?;
    let window = origin.blame(manifest.window_region())?;
    let (warning, Manifest { recipe, inputs, .. }) = (manifest.revision_warning(), manifest);
    let toml: String = recipe.into_iter().map(|(key, value)| format!("{} = {value}\n", Value::String(key))).collect();
    Ok((Document { inputs: Some(inputs), window, ..Document::unnumbered(&toml, origin.file, headings)? }, warning))
}

fn resolve<R: Loadable>(mut document: Document, chain: &mut Vec<PathBuf>) -> Result<R> {
    let base = document.keys.remove("extends").map(|Located { value, origin }| match value.as_str() {
        Some(name) if text::trimmed(name).is_empty() => {
            Err(origin.error("`extends` is empty; give the name of a built-in or a path, or remove the line"))
        }
        Some(name) if name.contains(char::is_control) => Err(origin.error(format!(
            "`extends` is `{}`, with a control character. Write a path with / or in 'single quotes'",
            excerpt(name)
        ))),
        Some(name) => find(Path::new(name), origin.folder(), &origin, chain),
        None => Err(origin.error(format!(
            "`extends` is {}, but must be the name of a built-in or a path, in quotes",
            shortened(&value)
        ))),
    });
    R::apply(base.transpose()?, document)
}
