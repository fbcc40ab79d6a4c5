//! The TOML file that the command was given, which the editor writes back to.

use std::io::Write;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result, refuse};
use crate::formats::Output;
use crate::recipe::{Recipe, editing, text};

/// The file as it was last read.
#[derive(Clone)]
pub struct RecipeFile {
    path: PathBuf,
    bytes: Vec<u8>,
    text: String,
    /// The recipe that it extends.
    pub parent: Recipe,
}

impl RecipeFile {
    /// None for a `world.json`.
    pub fn read(path: &Path) -> Result<Option<Self>> {
        let unreadable = |cause| Error::reading(path, cause);
        let (text, bytes) = (text::read(path).map_err(unreadable)?, std::fs::read(path).map_err(unreadable)?);
        if text.trim_start().starts_with('{') {
            return Ok(None);
        }
        Ok(Some(Self { path: path.to_owned(), bytes, parent: editing::parent(&text, Some(path))?, text }))
    }

    /// As the command was given it.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether something else has written to it or removed it.
    pub fn has_changed(&self) -> bool {
        !std::fs::read(&self.path).is_ok_and(|bytes| bytes == self.bytes)
    }

    /// Its text, changed to give `recipe`.
    pub fn rewritten(&self, recipe: &Recipe) -> Result<String> {
        editing::rewritten(&self.text, Some(&self.path), recipe)
    }

    /// Replaces the file, whole or not at all, unless it has changed.
    pub fn write(&self, recipe: &Recipe) -> Result<()> {
        let (bytes, failed) = (self.encoded(&self.rewritten(recipe)?), Error::writing(&self.path));
        // A link stays a link.
        let target = self.path.canonicalize().unwrap_or_else(|_| self.path.clone());
        let permissions = target.metadata().map(|file| file.permissions());
        if permissions.as_ref().is_ok_and(std::fs::Permissions::readonly) {
            refuse!("{} is read-only, so nothing was written", self.path.display());
        }
        let mut output = Output::create(&target)?;
        output.write_all(&bytes).map_err(&failed)?;
        if self.has_changed() {
            refuse!("{} has changed on disk since it was opened, so nothing was written", self.path.display());
        }
        output.finish(true)?;
        permissions.and_then(|former| std::fs::set_permissions(&target, former)).map_err(failed)
    }

    /// `text` with the file's own line endings, encoding and byte order mark.
    fn encoded(&self, text: &str) -> Vec<u8> {
        let text = if self.text.contains("\r\n") { text.replace('\n', "\r\n") } else { text.into() };
        let utf16 = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
        let (mark, body) = match self.bytes[..] {
            [0xff, 0xfe, ..] => (2, utf16(u16::to_le_bytes)),
            [0xfe, 0xff, ..] => (2, utf16(u16::to_be_bytes)),
            [_, 0, ..] => (0, utf16(u16::to_le_bytes)),
            [0, _, ..] => (0, utf16(u16::to_be_bytes)),
            [0xef, 0xbb, 0xbf, ..] => (3, text.into_bytes()),
            _ => (0, text.into_bytes()),
        };
        [&self.bytes[..mark], &body].concat()
    }
}
