//! What the page can ask for.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use serde::Deserialize;
use serde_json::json;

use super::answer::Answer;
use super::draft::{self, Base, Draft};
use super::galaxy::{self, Galaxy, Planet};
use super::kiln::{Customer, Kiln};
use super::shown::Shown;
use super::{assets, lock};
use crate::error::{Error, Result, refuse};
use crate::folder::reader::WorldFolder;
use crate::{Layer, Recipe};

/// The id of the world folder that the command was given.
const OPENED: u64 = 0;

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
    recipe: Option<Recipe>,
    starts_in_galaxy: bool,
    galaxy_path: PathBuf,
    /// None while there is no file.
    galaxy: Mutex<Option<Galaxy>>,
    kiln: Kiln,
}

#[derive(Deserialize)]
struct Preview {
    draft: Draft,
    side: u32,
    /// A slow layer to bake too.
    layer: Option<String>,
}

#[derive(Deserialize)]
struct NewPlanet {
    planet: Planet,
    draft: Option<Draft>,
}

fn parse<'a, T: Deserialize<'a>>(body: &'a [u8]) -> Result<T> {
    serde_json::from_slice(body).map_err(|cause| Error::Input(format!("the request cannot be read: {cause}")))
}

fn number<T: std::str::FromStr>(text: &str) -> Result<T> {
    text.parse().map_err(|_| Error::Input(format!("`{text}` is not a number that fits here")))
}

/// A bake that a newer one stopped is no failure: its answer is null.
fn baked(world: Result<serde_json::Value>) -> Result<Answer> {
    world
        .or_else(|cause| if matches!(cause, Error::Cancelled) { Ok(json!(null)) } else { Err(cause) })
        .map(Answer::json)
}

impl App {
    /// Refuses a subject or a galaxy that cannot be shown.
    pub fn open(options: Options) -> Result<Self> {
        let (galaxy_file, subject) = match options.subject {
            Some(path) if galaxy::is_database(path) => (Some(path), None),
            subject => (None, subject),
        };
        let is_world = |path: &&Path| path.is_dir() || path.extension().is_some_and(|ending| ending == "json");
        let folder = subject.filter(is_world).map(WorldFolder::open).transpose()?;
        let manifest = folder.as_ref().map(|folder| folder.dir.join(crate::folder::manifest::FILE));
        let recipe = manifest.as_deref().or(subject).map(Recipe::load).transpose()?;
        let world = folder.zip(recipe.clone()).map(|(folder, recipe)| Shown::folder(folder, recipe)).transpose()?;
        let name = |path: &Path| Some(std::path::absolute(path).ok()?.file_stem()?.to_string_lossy().into_owned());
        let galaxy_path = galaxy_file.unwrap_or(options.galaxy).to_owned();
        Ok(Self {
            title: subject.and_then(name),
            world: world.map(Arc::new),
            recipe,
            starts_in_galaxy: galaxy_file.is_some(),
            galaxy: Mutex::new(galaxy_path.exists().then(|| Galaxy::open(&galaxy_path)).transpose()?),
            galaxy_path,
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
                "galaxy": self.starts_in_galaxy,
            })),
            ("GET", ["worlds", id, rest @ ..]) => return self.route_world(number(id)?, rest),
            ("POST", ["form"]) => Answer::json(draft::form(&self.recipe(&parse(body)?)?)),
            ("POST", ["recipe"]) => {
                let recipe = self.recipe(&parse(body)?)?;
                crate::world::plan::Plan::new(&recipe, Default::default())?;
                Answer::text(recipe.to_toml())
            }
            ("POST", ["preview"]) => {
                let Preview { draft, side, layer } = parse(body)?;
                let slow = |layer| {
                    use Layer::*;
                    matches!(layer, Fantasy | Zones | Wear | Deposit | States | Population)
                        || layer != Koppen && crate::world::layers::SEASONAL.contains(&layer)
                };
                let wanted = |found: Layer| !slow(found) || layer.as_deref() == Some(found.name());
                baked(self.kiln.bake(Customer::Editor, self.recipe(&draft)?, side, &wanted))?
            }
            ("DELETE", ["preview"]) => {
                self.kiln.cancel(Customer::Editor);
                Answer::json(())
            }
            ("GET", ["progress"]) => Answer::json(self.kiln.progress()),
            (_, call) => return self.route_galaxy(method, call, body),
        }))
    }

    fn route_world(&self, id: u64, call: &[&str]) -> Result<Option<Answer>> {
        let Some(world) = (if id == OPENED { self.world.clone() } else { self.kiln.world(id) }) else {
            return Ok(None);
        };
        Ok(Some(match call {
            ["cells", x, y] => Answer::json(world.values([number(x)?, number(y)?])?),
            ["tiles", layer, level, x, y, has @ ..] => {
                let has = has.first().map(|rows| number(rows)).transpose()?;
                let body = world.pyramid(layer.parse()?)?.tile(number(level)?, [number(x)?, number(y)?], has)?;
                Answer { kind: "application/octet-stream", body }
            }
            _ => return Ok(None),
        }))
    }

    fn route_galaxy(&self, method: &str, call: &[&str], body: &[u8]) -> Result<Option<Answer>> {
        Ok(Some(match (method, call) {
            ("GET", ["galaxy"]) => {
                Answer::json(json!({ "count": self.read(Galaxy::count)?, "sample": self.read(Galaxy::sample)? }))
            }
            ("POST", ["galaxy", "near"]) => {
                let (at, reach) = parse(body)?;
                Answer::json(self.read(|galaxy| galaxy.near(at, reach))?)
            }
            ("POST", ["galaxy", "search"]) => {
                let (text, skip): (String, _) = parse(body)?;
                Answer::json(self.read(|galaxy| galaxy.search(&text, skip))?)
            }
            ("POST", ["planets"]) => {
                let NewPlanet { planet, draft } = parse(body)?;
                let Some(draft) = draft else { refuse!("a new planet needs a recipe") };
                let recipe = self.recipe(&draft)?;
                galaxy::check(&planet, Some(&recipe))?;
                let mut slot = lock(&self.galaxy);
                let galaxy = slot.take().map_or_else(|| Galaxy::open(&self.galaxy_path), Ok)?;
                Answer::json(slot.insert(galaxy).add([(planet, recipe)])?[0])
            }
            ("PUT", ["planets", id]) => {
                let NewPlanet { planet, draft } = parse(body)?;
                let recipe = draft.map(|draft| self.recipe(&draft)).transpose()?;
                Answer::json(self.with_planet(number(id)?, |galaxy, id| galaxy.change(id, &planet, recipe.as_ref()))?)
            }
            ("DELETE", ["planets", id]) => Answer::json(self.with_planet(number(id)?, Galaxy::remove)?),
            ("POST", ["planets", id, "bake"]) => {
                let recipe = self.with_planet(number(id)?, |galaxy, id| galaxy.recipe(id))?;
                let wanted = |layer| matches!(layer, Layer::Height | Layer::Water | Layer::Map);
                baked(self.kiln.bake(Customer::Galaxy, recipe, parse(body)?, &wanted))?
            }
            _ => return Ok(None),
        }))
    }

    /// A galaxy with no file is empty. Another process may have made the file since the last look.
    fn read<T: Default>(&self, query: impl FnOnce(&Galaxy) -> Result<T>) -> Result<T> {
        let mut slot = lock(&self.galaxy);
        if slot.is_none() && self.galaxy_path.exists() {
            *slot = Some(Galaxy::open(&self.galaxy_path)?);
        }
        slot.as_ref().map_or_else(|| Ok(T::default()), query)
    }

    fn with_planet<T>(&self, id: i64, work: impl FnOnce(&mut Galaxy, i64) -> Result<T>) -> Result<T> {
        lock(&self.galaxy).as_mut().map_or_else(|| Err(galaxy::no_planet(id)), |galaxy| work(galaxy, id))
    }

    fn recipe(&self, draft: &Draft) -> Result<Recipe> {
        draft.apply(match (&draft.base, &self.recipe) {
            (Base::Builtin(name), _) => Recipe::builtin(name)?,
            (Base::Opened(_), Some(recipe)) => recipe.clone(),
            (Base::Opened(_), None) => refuse!("the viewer was started with no world or recipe"),
            (Base::Planet(id), _) => self.with_planet(*id, |galaxy, id| galaxy.recipe(id))?,
        })
    }
}
