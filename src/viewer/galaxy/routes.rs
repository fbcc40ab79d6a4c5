//! The routes under `galaxy` and `planets`.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use serde::Deserialize;
use serde_json::json;

use super::{Changes, Galaxy, Planet};
use crate::error::{Result, refuse};
use crate::viewer::answer::{Answer, baked, number, parse};
use crate::viewer::draft::Draft;
use crate::viewer::kiln::{Customer, Kiln};
use crate::viewer::lock;
use crate::{Layer, Recipe};

/// The galaxy that the server shows.
pub struct Planets {
    path: PathBuf,
    /// None while there is no file.
    galaxy: Mutex<Option<Galaxy>>,
}

#[derive(Deserialize)]
struct NewPlanet {
    planet: Planet,
    draft: Option<Draft>,
}

/// The body of a PATCH. A member that it does not know is refused, since a misspelt one would be lost.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Patch {
    name: Option<String>,
    at: Option<[f64; 3]>,
    radius: Option<f64>,
    tint: Option<[u8; 3]>,
    draft: Option<Draft>,
}

impl Planets {
    /// Refuses a file that is not a galaxy. If there is none, it is made when the first planet is saved.
    pub fn open(path: &Path) -> Result<Self> {
        Ok(Self { path: path.to_owned(), galaxy: Mutex::new(path.exists().then(|| Galaxy::open(path)).transpose()?) })
    }

    /// None if the galaxy has no such planet.
    pub fn planet(&self, id: i64) -> Result<Option<Planet>> {
        self.read(|galaxy| galaxy.planet(id))
    }

    /// The recipe of a planet.
    pub fn recipe(&self, id: i64) -> Result<Recipe> {
        self.with_planet(id, |galaxy, id| galaxy.recipe(id))
    }

    /// `resolve` makes a recipe of what the editor sends. None if nothing is at `call`.
    pub fn route(
        &self,
        method: &str,
        call: &[&str],
        body: &[u8],
        kiln: &Kiln,
        resolve: &dyn Fn(&Draft) -> Result<Recipe>,
    ) -> Result<Option<Answer>> {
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
                let recipe = resolve(&draft)?;
                super::check(&(&planet).into(), Some(&recipe))?;
                let mut slot = lock(&self.galaxy);
                let galaxy = slot.take().map_or_else(|| Galaxy::open(&self.path), Ok)?;
                Answer::json(slot.insert(galaxy).add([(planet, recipe)])?[0])
            }
            ("PUT", ["planets", id]) => {
                let NewPlanet { planet, draft } = parse(body)?;
                let recipe = draft.map(|draft| resolve(&draft)).transpose()?;
                Answer::json(self.with_planet(number(id)?, |galaxy, id| galaxy.change(id, &planet, recipe.as_ref()))?)
            }
            ("GET", ["planets", id]) => Answer::json(self.planet(number(id)?)?),
            ("PATCH", ["planets", id]) => {
                let Patch { name, at, radius, tint, draft } = parse(body)?;
                let (changes, recipe) = (Changes { name, at, radius, tint }, draft.as_ref().map(resolve).transpose()?);
                Answer::json(self.with_planet(number(id)?, |galaxy, id| galaxy.update(id, &changes, recipe.as_ref()))?)
            }
            ("DELETE", ["planets", id]) => Answer::json(self.with_planet(number(id)?, Galaxy::remove)?),
            ("POST", ["planets", id, "bake"]) => {
                let recipe = self.recipe(number(id)?)?;
                let wanted = |layer| matches!(layer, Layer::Height | Layer::Water | Layer::Map);
                baked(kiln.bake(Customer::Galaxy, recipe, parse(body)?, &wanted))?
            }
            _ => return Ok(None),
        }))
    }

    /// A galaxy with no file is empty. Another process may have made the file since the last look.
    fn read<T: Default>(&self, query: impl FnOnce(&Galaxy) -> Result<T>) -> Result<T> {
        let mut slot = lock(&self.galaxy);
        if slot.is_none() && self.path.exists() {
            *slot = Some(Galaxy::open(&self.path)?);
        }
        slot.as_ref().map_or_else(|| Ok(T::default()), query)
    }

    fn with_planet<T>(&self, id: i64, work: impl FnOnce(&mut Galaxy, i64) -> Result<T>) -> Result<T> {
        lock(&self.galaxy).as_mut().map_or_else(|| Err(super::no_planet(id)), |galaxy| work(galaxy, id))
    }
}
