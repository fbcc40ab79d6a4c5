//! The world or recipe that the command was given, and the map that goes with it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::lost_map;
use super::recipe_file::RecipeFile;
use crate::error::{Result, refuse};
use crate::recipe::Recipe;
use crate::viewer::source::{InputMap, Source};

/// What was opened.
pub struct Subject {
    path: PathBuf,
    pub recipe: Recipe,
    /// None for a world or a built-in.
    pub file: Option<RecipeFile>,
    /// The one that its world was baked with, or what stands in for that.
    map: Option<Arc<InputMap>>,
}

impl Subject {
    /// `given` is the map of `--from` or `--coast`, which must be that of a world baked with one.
    pub fn open(path: &Path, given: Option<&Arc<InputMap>>) -> Result<Self> {
        let recipe = Recipe::load(path)?;
        let flag = recipe.inputs.keys().next();
        if let Some(flag) = flag.filter(|_| given.is_some_and(|map| !lost_map::is_of(map, &recipe))) {
            refuse!("this world was baked with another --{flag} map, or with other options for reading it");
        }
        let is_file = !recipe.files().is_empty() && path.is_file();
        let file = if is_file { RecipeFile::read(path)? } else { None };
        Ok(Self { path: path.to_owned(), map: flag.and(given).cloned(), recipe, file })
    }

    /// Reads its TOML file again, if that has changed and is still there.
    pub fn refresh(&mut self) -> Result<()> {
        if self.file.as_ref().is_some_and(RecipeFile::has_changed) && self.path.exists() {
            *self = Self::open(&self.path, self.map.as_ref())?;
        }
        Ok(())
    }

    /// The name of the built-in that it is, if it is one.
    pub fn builtin(&self) -> Option<String> {
        self.recipe.files().is_empty().then(|| self.path.display().to_string())
    }

    /// Its file, or its world's folder. None for a built-in.
    pub fn place(&self) -> Option<PathBuf> {
        let file = self.recipe.files().last()?;
        let is_in_world = self.file.is_none() && file.ends_with(crate::folder::manifest::FILE);
        let place = file.parent().filter(|_| is_in_world).unwrap_or(file);
        Some(if is_in_world { place.canonicalize().ok()? } else { place.to_owned() })
    }

    /// Its recipe as it was baked, as far as that is known without a search.
    pub fn as_baked(&self) -> Source {
        Source { recipe: self.recipe.clone(), map: self.map.clone() }
    }

    /// Whether its world's own heights stand in for the map that it was baked with.
    pub fn has_stand_in(&self) -> bool {
        self.map.as_ref().is_some_and(|map| !lost_map::is_of(map, &self.recipe))
    }

    /// Its recipe and its world's map, which the first call may have to look for.
    pub fn source(&mut self) -> Result<Source> {
        if let Some(flag) = self.recipe.inputs.keys().next().filter(|_| self.map.is_none()) {
            let world = self.path.parent().filter(|_| self.file.is_none());
            self.map = Some(Arc::new(lost_map::find(&self.recipe, flag, world)?));
        }
        let mut source = self.as_baked();
        if self.has_stand_in() {
            source.recipe.inputs.clear();
        }
        Ok(source)
    }
}
