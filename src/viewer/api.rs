//! What the page can ask for.

use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;
use serde_json::json;

use super::answer::{Answer, baked, parse};
use super::assets;
use super::draft::{self, Draft};
use super::editor::{Editor, Subject};
use super::galaxy::{self, routes::Planets};
use super::kiln::{Customer, Kiln};
use super::shown::Shown;
use super::source::{InputMap, Source};
use super::world_routes::{self, OPENED};
use crate::error::Result;
use crate::folder::reader::WorldFolder;
use crate::{Layer, Recipe};

/// What to show, and where.
#[derive(Debug, Clone, Copy)]
pub struct Options<'a> {
    /// A world folder, a recipe or a galaxy file.
    pub subject: Option<&'a Path>,
    /// The galaxy file, unless the subject is one. It is made when the first planet is saved.
    pub galaxy: &'a Path,
    /// The port on 127.0.0.1, or 0 for any that is free.
    pub port: u16,
    /// Part of the name of the adapter that bakes previews.
    pub adapter: &'a str,
}

/// All that the server holds.
pub struct App {
    title: Option<String>,
    world: Option<Arc<Shown>>,
    editor: Editor,
    starts_in_galaxy: bool,
    planets: Planets,
    kiln: Kiln,
}

#[derive(Deserialize)]
struct Preview {
    draft: Draft,
    side: u32,
    /// A slow layer to bake too.
    layer: Option<String>,
}

impl App {
    /// Refuses a subject or a galaxy that cannot be shown.
    pub fn open(options: Options, map: Option<InputMap>) -> Result<Self> {
        let (galaxy_file, subject) = match options.subject {
            Some(path) if galaxy::is_database(path) => (Some(path), None),
            subject => (None, subject),
        };
        let is_world = |path: &&Path| path.is_dir() || path.extension().is_some_and(|ending| ending == "json");
        let folder = subject.filter(is_world).map(WorldFolder::open).transpose()?;
        let manifest = folder.as_ref().map(|folder| folder.dir.join(crate::folder::manifest::FILE));
        let (map, galaxy) = (map.map(Arc::new), galaxy_file.unwrap_or(options.galaxy));
        let opened = manifest.as_deref().or(subject).map(|path| Subject::open(path, map.as_ref())).transpose()?;
        let world =
            folder.zip(opened.as_ref()).map(|(folder, own)| Shown::folder(folder, own.as_baked())).transpose()?;
        let name = |path: &Path| Some(std::path::absolute(path).ok()?.file_stem()?.to_string_lossy().into_owned());
        Ok(Self {
            title: subject.and_then(name),
            world: world.map(Arc::new),
            editor: Editor::new(opened, map, galaxy),
            starts_in_galaxy: galaxy_file.is_some(),
            planets: Planets::open(galaxy)?,
            kiln: Kiln::new(options.adapter),
        })
    }

    /// None if nothing is at `path`.
    pub fn route(&self, method: &str, path: &str, body: &[u8]) -> Result<Option<Answer>> {
        let Some(call) = path.strip_prefix("/api/") else {
            return Ok(assets::find(path).filter(|_| method == "GET"));
        };
        Ok(Some(match (method, &call.split('/').collect::<Vec<_>>()[..]) {
            ("GET", ["start"]) => Answer::json(json!({
                "title": self.title,
                "world": self.world.as_ref().map(|world| world.describe(OPENED)),
                "builtins": Recipe::builtins(),
                "builtin": self.editor.builtin(),
                "drafted": self.editor.drafted(),
                "galaxy": self.starts_in_galaxy,
            })),
            (_, ["worlds", call @ ..]) => {
                return world_routes::route(method, call, body, &self.kiln, self.world.as_ref());
            }
            (_, ["drafts", call @ ..]) => return self.editor.route(method, call, body, &self.planets),
            ("POST", ["form"]) => Answer::json(draft::form(&self.source(&parse(body)?)?.recipe)),
            ("POST", ["recipe"]) => {
                let source = self.source(&parse(body)?)?;
                source.plan()?;
                Answer::text(source.recipe.to_toml())
            }
            ("POST", ["preview"]) => {
                let Preview { draft, side, layer } = parse(body)?;
                let slow = |layer| {
                    use Layer::*;
                    matches!(layer, Fantasy | Zones | Wear | Deposit | States | Population)
                        || layer != Koppen && crate::world::layers::SEASONAL.contains(&layer)
                };
                let wanted = |found: Layer| !slow(found) || layer.as_deref() == Some(found.name());
                baked(self.kiln.bake(Customer::Editor, self.source(&draft)?, side, &wanted))?
            }
            ("DELETE", ["preview"]) => {
                self.kiln.cancel(Customer::Editor);
                Answer::json(())
            }
            ("GET", ["progress"]) => Answer::json(self.kiln.progress()),
            (_, call) => {
                return self.planets.route(method, call, body, &self.kiln, &|draft| Ok(self.source(draft)?.recipe));
            }
        }))
    }

    fn source(&self, draft: &Draft) -> Result<Source> {
        self.editor.source(draft, &self.planets)
    }
}
