//! Planets, stored as recipes in one SQLite file and found through an R*Tree.

mod file;
mod fill;
pub(super) mod routes;
mod search;

use std::path::{Path, PathBuf};

use rusqlite::{Connection, OptionalExtension, Params, Row, TransactionBehavior, params};
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, refuse};
use crate::recipe::{Model, Recipe};
use crate::world::plan::{Inputs, Plan};
pub use file::is_database;

/// The most planets that a query around a point returns: the nearest.
const MAX_NEAR: u32 = 4000;
/// About how many places stand for the whole galaxy.
const SAMPLE: u32 = 4000;
const MAX_NAME_CHARACTERS: usize = 80;
const FARTHEST: f64 = 1e6;

const COLUMNS: &str = "planets.id, name, x, y, z, radius, tint";

/// A planet, without its recipe. Lengths are in the radius of a usual planet.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Planet {
    /// Given when it is added, and never again.
    #[serde(default)]
    pub id: i64,
    /// Any text on one line.
    pub name: String,
    /// Its centre. The galaxy's disc lies across the second axis.
    pub at: [f64; 3],
    /// Its size among the others.
    pub radius: f64,
    /// Its colour from afar, in sRGB.
    pub tint: [u8; 3],
}

impl Planet {
    fn read(row: &Row) -> rusqlite::Result<Self> {
        let [_, tint @ ..] = row.get::<_, u32>(6)?.to_be_bytes();
        Ok(Self {
            id: row.get(0)?,
            name: row.get(1)?,
            at: [row.get(2)?, row.get(3)?, row.get(4)?],
            radius: row.get(5)?,
            tint,
        })
    }
}

/// The members of a planet that are to change.
struct Changes {
    name: Option<String>,
    at: Option<[f64; 3]>,
    radius: Option<f64>,
    tint: Option<[u8; 3]>,
}

impl From<&Planet> for Changes {
    fn from(Planet { name, at, radius, tint, .. }: &Planet) -> Self {
        Self { name: Some(name.clone()), at: Some(*at), radius: Some(*radius), tint: Some(*tint) }
    }
}

fn packed([red, green, blue]: [u8; 3]) -> u32 {
    u32::from_be_bytes([0, red, green, blue])
}

/// Refuses members that cannot be stored, or a recipe that would not bake as a planet.
fn check(Changes { name, at, radius, .. }: &Changes, recipe: Option<&Recipe>) -> Result<()> {
    if let Some(name) = name
        && (name.trim().is_empty() || name.chars().count() > MAX_NAME_CHARACTERS || name.contains(char::is_control))
    {
        refuse!("a planet's name must be 1 to {MAX_NAME_CHARACTERS} characters, on one line");
    }
    if !at.iter().flatten().all(|at| at.abs() <= FARTHEST) {
        refuse!("a planet's x, y and z must be from -{FARTHEST} to {FARTHEST}");
    }
    if radius.is_some_and(|radius| !(0.1..=10.0).contains(&radius)) {
        refuse!("a planet's radius must be from 0.1 to 10");
    }
    if let Some(recipe) = recipe {
        if recipe.model != Model::Planet {
            refuse!("only a planet's recipe can be placed in the galaxy");
        }
        Plan::new(recipe, Inputs::default())?;
    }
    Ok(())
}

/// The error for an id that no planet has.
pub fn no_planet(id: i64) -> Error {
    Error::Input(format!("the galaxy has no planet {id}"))
}

/// An open galaxy file. A change is on the disk when its method returns.
pub struct Galaxy {
    database: Connection,
    path: PathBuf,
}

impl Galaxy {
    /// Opens the file, or makes it.
    pub fn open(path: &Path) -> Result<Self> {
        Ok(Self { database: file::open(path)?, path: path.into() })
    }

    fn select<T>(&self, sql: &str, values: impl Params, read: fn(&Row) -> rusqlite::Result<T>) -> Result<Vec<T>> {
        let rows = || self.database.prepare(sql)?.query_map(values, read)?.collect::<rusqlite::Result<_>>();
        rows().map_err(file::explain(&self.path))
    }

    /// All of `work` happens, or none of it.
    fn write<T>(&mut self, work: impl FnOnce(&Connection) -> rusqlite::Result<T>) -> Result<T> {
        let written = self.database.transaction_with_behavior(TransactionBehavior::Immediate).and_then(|change| {
            let value = work(&change)?;
            change.commit().map(|()| value)
        });
        written.map_err(file::explain(&self.path))
    }

    /// How many planets there are.
    pub fn count(&self) -> Result<u32> {
        Ok(self.select("SELECT count(*) FROM planets", [], |row| row.get(0))?[0])
    }

    /// The planets within `reach` of a point, nearest first.
    pub fn near(&self, [x, y, z]: [f64; 3], reach: f64) -> Result<Vec<Planet>> {
        let sql = format!(
            "SELECT {COLUMNS}, (x - ?1) * (x - ?1) + (y - ?2) * (y - ?2) + (z - ?3) * (z - ?3) AS square
             FROM places CROSS JOIN planets USING (id)
             WHERE x1 >= ?1 - ?4 AND x0 <= ?1 + ?4 AND y1 >= ?2 - ?4 AND y0 <= ?2 + ?4
               AND z1 >= ?3 - ?4 AND z0 <= ?3 + ?4 AND square <= ?4 * ?4
             ORDER BY square LIMIT {MAX_NEAR}"
        );
        self.select(&sql, [x, y, z, reach], Planet::read)
    }

    fn planet(&self, id: i64) -> Result<Option<Planet>> {
        Ok(self.select(&format!("SELECT {COLUMNS} FROM planets WHERE id = ?"), [id], Planet::read)?.pop())
    }

    /// The places of an even share of the planets, from which the page draws the galaxy's glow.
    pub fn sample(&self) -> Result<Vec<[f32; 3]>> {
        let sql = "SELECT x, y, z FROM planets WHERE id % ?1 = 0";
        self.select(sql, [self.count()?.div_ceil(SAMPLE)], |row| Ok([row.get(0)?, row.get(1)?, row.get(2)?]))
    }

    /// The recipe of a planet, with its seed.
    pub fn recipe(&self, id: i64) -> Result<Recipe> {
        let sql = "SELECT toml, seed FROM planets JOIN recipes ON recipes.id = recipe WHERE planets.id = ?1";
        let found = self.select(sql, [id], |row| Ok((row.get::<_, String>(0)?, row.get::<_, i64>(1)?)))?;
        let (text, seed) = found.first().ok_or_else(|| no_planet(id))?;
        if text.parse::<toml::Table>().is_ok_and(|table| table.contains_key("extends")) {
            refuse!("the recipe of planet {id} has `extends`, but a galaxy's recipes must be whole");
        }
        let mut recipe = Recipe::from_toml(text)?;
        recipe.set("seed", seed)?;
        Ok(recipe)
    }

    /// Adds planets, and gives their ids.
    pub fn add(&mut self, planets: impl IntoIterator<Item = (Planet, Recipe)>) -> Result<Vec<i64>> {
        let planets: Vec<_> = planets.into_iter().collect();
        planets.iter().try_for_each(|(planet, recipe)| check(&planet.into(), Some(recipe)))?;
        self.write(|database| {
            let mut insert = Insert::new(database)?;
            planets
                .iter()
                .map(|(planet, recipe)| insert.planet(planet, recipe.seed(), store(database, recipe)?))
                .collect()
        })
    }

    /// Gives a planet another name, place, radius and tint, and perhaps another recipe.
    pub fn change(&mut self, id: i64, planet: &Planet, recipe: Option<&Recipe>) -> Result<i64> {
        self.update(id, &planet.into(), recipe).map(|planet| planet.id)
    }

    /// Changes only what is given, in one statement, so that it undoes no other writer's change to the rest.
    fn update(&mut self, id: i64, changes: &Changes, recipe: Option<&Recipe>) -> Result<Planet> {
        check(changes, recipe)?;
        let members = ["name", "x", "y", "z", "radius", "tint", "seed", "recipe"];
        let settings = members.map(|member| format!("{member} = coalesce(?, {member})")).join(", ");
        let sql = format!("UPDATE planets SET {settings} WHERE id = ? RETURNING {COLUMNS}");
        let (Changes { name, at, radius, tint }, seed) = (changes, recipe.map(|recipe| recipe.seed() as i64));
        let [x, y, z] = at.map_or([None; 3], |at| at.map(Some));
        let changed = self.write(|database| {
            let recipe = recipe.map(|recipe| store(database, recipe)).transpose()?;
            let values = params![name, x, y, z, radius, tint.map(packed), seed, recipe, id];
            database.query_row(&sql, values, Planet::read).optional()
        });
        changed?.ok_or_else(|| no_planet(id))
    }

    /// Takes a planet out.
    pub fn remove(&mut self, id: i64) -> Result<()> {
        match self.write(|database| database.execute("DELETE FROM planets WHERE id = ?", [id]))? {
            0 => Err(no_planet(id)),
            _ => Ok(()),
        }
    }
}

/// Stores every key of a recipe but its seed, so that a later change to a built-in moves no planet. Gives its id.
fn store(database: &Connection, recipe: &Recipe) -> rusqlite::Result<i64> {
    let mut table = recipe.resolved(recipe.own_size());
    table.remove("seed");
    let sql = "INSERT INTO recipes (toml) VALUES (?) ON CONFLICT DO UPDATE SET toml = toml RETURNING id";
    database.query_row(sql, [table.to_string()], |row| row.get(0))
}

/// The statement that adds a planet.
struct Insert<'a>(rusqlite::Statement<'a>);

impl<'a> Insert<'a> {
    fn new(database: &'a Connection) -> rusqlite::Result<Self> {
        let sql = "INSERT INTO planets (name, x, y, z, radius, tint, seed, recipe) VALUES (?, ?, ?, ?, ?, ?, ?, ?)";
        database.prepare(sql).map(Self)
    }

    fn planet(&mut self, planet: &Planet, seed: u64, recipe: i64) -> rusqlite::Result<i64> {
        let Planet { name, at: [x, y, z], radius, .. } = planet;
        self.0.insert(params![name, x, y, z, radius, packed(planet.tint), seed as i64, recipe])
    }
}
