//! Drafts on the disk. The browser's own storage will not do, as it goes with the port.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::formats::Output;
use crate::formats::renaming;
use crate::viewer::draft::Draft;

const FOLDER: &str = ".landkiln-drafts";

/// One file for each recipe that has changes. The folder is made at the first.
pub struct Store {
    folder: PathBuf,
    /// Those that could not be written, and why.
    unwritten: BTreeMap<String, (Draft, String)>,
}

impl Store {
    /// Keeps drafts in a hidden folder inside `parent`.
    pub fn new(parent: &Path) -> Self {
        Self { folder: parent.join(FOLDER), unwritten: BTreeMap::new() }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{name}.json"))
    }

    /// When the draft of this name was last changed, if there is one.
    pub fn changed_at(&self, name: &str) -> Option<std::time::SystemTime> {
        self.path(name).metadata().and_then(|file| file.modified()).ok()
    }

    /// The draft of this name, if there is one.
    pub fn get(&self, name: &str) -> Result<Option<Draft>> {
        let path = self.path(name);
        if self.unwritten.contains_key(name) || !path.exists() {
            return Ok(self.unwritten.get(name).map(|held| held.0.clone()));
        }
        let bytes = std::fs::read(&path).map_err(|cause| Error::reading(&path, cause))?;
        serde_json::from_slice(&bytes).map_err(|cause| Error::reading(&path, cause))
    }

    /// Moves a draft that cannot be used out of the way, and says where it is.
    pub fn set_aside(&mut self, name: &str) -> Result<PathBuf> {
        let moment = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
        let aside = self.path(&format!("{name}.unused-{moment}"));
        if self.unwritten.remove(name).is_none() {
            renaming::rename(self.path(name), &aside).map_err(Error::writing(&aside))?;
        }
        Ok(aside)
    }

    /// One that cannot be written is held until the process ends.
    pub fn put(&mut self, name: &str, draft: &Draft) {
        match self.write(name, draft) {
            Ok(()) => self.unwritten.remove(name),
            Err(cause) => self.unwritten.insert(name.into(), (draft.clone(), cause.to_string())),
        };
    }

    /// Says so if the draft of this name is not on the disk.
    pub fn warning(&self, name: &str) -> Option<String> {
        self.unwritten
            .get(name)
            .map(|held| format!("Changes last only until the viewer stops, so save them: {}", held.1))
    }

    /// One with no changes is deleted.
    fn write(&self, name: &str, draft: &Draft) -> Result<()> {
        let path = self.path(name);
        if !draft.is_empty() {
            if !self.folder.is_dir() {
                std::fs::create_dir(&self.folder).map_err(Error::writing(&self.folder))?;
                std::fs::write(self.folder.join(".gitignore"), "*\n").map_err(Error::writing(&self.folder))?;
            }
            let mut file = Output::create(&path)?;
            file.write_all(draft.to_json().as_bytes()).map_err(Error::writing(&path))?;
            file.finish(true)?;
        } else if path.exists() {
            std::fs::remove_file(&path).map_err(Error::writing(&path))?;
        }
        Ok(())
    }
}
