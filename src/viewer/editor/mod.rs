//! The editor's side of the server: the routes under `drafts`.
//!
//! A refusal that a person can bring about by editing is an answer, `{"refused": cause}`, and not an error.

mod catalogue;
mod lost_map;
mod recipe_file;
mod state;
mod store;
mod subject;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::answer::{Answer, parse};
use super::draft::{Base, Draft};
use super::galaxy::routes::Planets;
use super::lock;
use super::source::{InputMap, Source};
use crate::error::{Error, Result, refuse};
use crate::recipe::{Model, Recipe, editing};
use state::Forecast;
use store::Store;
pub use subject::Subject;

const STAND_IN: &str = "The map that this world was baked from was not found, so its own heights stand in. To use the \
                        map, start `landkiln view` with the same --from and options.";

/// What can be edited, and the drafts of it.
pub struct Editor {
    subject: Option<Mutex<Subject>>,
    /// That of `--from` or `--coast`, which every landscape is then baked on.
    map: Option<Arc<InputMap>>,
    /// The names of the subject's file or folder and of the galaxy's file, which their drafts are named after.
    names: [String; 2],
    store: Mutex<Store>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Edit {
    draft: Draft,
    /// That of the stored draft which this one was made from.
    revision: u32,
    /// Whether to keep it even if it cannot be baked.
    #[serde(default)]
    force: bool,
}

fn refusable(outcome: Result<Json>) -> Result<Answer> {
    let refused = |cause| if let Error::Input(cause) = cause { Ok(json!({ "refused": cause })) } else { Err(cause) };
    outcome.or_else(refused).map(Answer::json)
}

impl Editor {
    /// Drafts are kept beside the subject, or else beside the galaxy's file.
    pub fn new(subject: Option<Subject>, map: Option<Arc<InputMap>>, galaxy: &Path) -> Self {
        let place = subject.as_ref().and_then(Subject::place);
        let name = |path: Option<&Path>| path.and_then(Path::file_name).unwrap_or_default().display().to_string();
        let folder = place.as_deref().unwrap_or(galaxy).parent().map_or_else(PathBuf::new, Path::to_owned);
        let names = [place.as_deref(), Some(galaxy)].map(name);
        Self { subject: subject.map(Mutex::new), map, names, store: Mutex::new(Store::new(&folder)) }
    }

    /// The built-ins that have drafts, the last changed first.
    pub fn drafted(&self) -> Vec<&'static str> {
        let store = lock(&self.store);
        let dated = |(name, _)| Some((store.changed_at(&self.name(&Base::Builtin(String::from(name))))?, name));
        let mut drafted: Vec<_> = Recipe::builtins().into_iter().filter_map(dated).collect();
        drafted.sort();
        drafted.into_iter().rev().map(|draft| draft.1).collect()
    }

    /// The built-in that the command was given, if it was given one.
    pub fn builtin(&self) -> Option<String> {
        lock(self.subject.as_ref()?).builtin()
    }

    /// `call` is the path after `drafts`. None if nothing is there.
    pub fn route(&self, method: &str, call: &[&str], body: &[u8], planets: &Planets) -> Result<Option<Answer>> {
        Ok(Some(match (method, call) {
            ("GET", ["catalogue"]) => Answer::json(catalogue::catalogue()),
            ("POST", [way @ ("open" | "reread")]) => refusable(self.open(parse(body)?, *way == "reread", planets))?,
            ("PUT", []) => refusable(self.keep(parse(body)?, planets))?,
            ("POST", ["order"]) => refusable(self.source(&parse(body)?, planets).and_then(|source| {
                Ok(json!({ "order": state::order(&source.recipe, Some(&Forecast::new(&source)?)) }))
            }))?,
            ("POST", ["recipe"]) => refusable(self.short(&parse(body)?, planets).map(|text| json!({ "text": text })))?,
            ("POST", ["save"]) => refusable(self.save(&parse(body)?, planets))?,
            _ => return Ok(None),
        }))
    }

    /// What a draft bakes.
    pub fn source(&self, draft: &Draft, planets: &Planets) -> Result<Source> {
        let base = self.base(&draft.base, planets)?;
        Ok(Source { recipe: draft.apply(base.recipe)?, ..base })
    }

    fn base(&self, base: &Base, planets: &Planets) -> Result<Source> {
        let Source { recipe, map } = match (base, &self.subject) {
            (Base::Builtin(name), _) => Recipe::builtin(name)?.into(),
            (Base::Opened(_), Some(subject)) => lock(subject).source()?,
            (Base::Opened(_), None) => refuse!("the viewer was started with no world or recipe"),
            (Base::Planet(id), _) => planets.recipe(*id)?.into(),
        };
        Ok(Source { map: map.or(self.map.clone()).filter(|_| recipe.model == Model::Landscape), recipe })
    }

    /// The subject, if that is what `base` means.
    fn opened(&self, base: &Base) -> Option<std::sync::MutexGuard<'_, Subject>> {
        self.subject.as_ref().filter(|_| matches!(base, Base::Opened(_))).map(lock)
    }

    /// What the draft of `base` is stored as. A built-in's name must have been checked.
    fn name(&self, base: &Base) -> String {
        match base {
            Base::Builtin(name) => format!("builtin-{name}"),
            Base::Opened(_) => format!("opened-{}", self.names[0]),
            Base::Planet(id) => format!("planet-{id}-{}", self.names[1]),
        }
    }

    /// The state of the stored draft. A file that has changed is read again if it has no draft, or if `reread` is set.
    fn open(&self, base: Base, reread: bool, planets: &Planets) -> Result<Json> {
        if let Base::Planet(id) = base
            && planets.planet(id)?.is_none()
        {
            lock(&self.store).put(&self.name(&base), &Draft::of(base));
            return Ok(json!({ "gone": true }));
        }
        if reread || matches!(base, Base::Opened(_)) && matches!(lock(&self.store).get(&self.name(&base)), Ok(None)) {
            self.opened(&base).map(|mut subject| subject.refresh()).transpose()?;
        }
        let (recipe, name, blank) = (self.base(&base, planets)?.recipe, self.name(&base), Draft::of(base));
        let mut store = lock(&self.store);
        let stored = store.get(&name).map(|stored| stored.unwrap_or_else(|| blank.clone()));
        let (draft, warning) = match stored.and_then(|draft| draft.apply(recipe).map(|_| draft)) {
            Ok(draft) => (Draft { base: blank.base, ..draft }, store.warning(&name)),
            Err(cause) => {
                let aside = store.set_aside(&name)?;
                (blank, Some(format!("The draft could not be used, and is now in {}: {cause}", aside.display())))
            }
        };
        let mut state = self.state(&draft, true, planets)?;
        state["warning"] = warning.into();
        Ok(state)
    }

    /// Stores a draft and gives its state, unless another page has stored one since.
    fn keep(&self, Edit { draft, revision, force }: Edit, planets: &Planets) -> Result<Json> {
        let mut state = self.state(&draft, force, planets)?;
        let (mut store, name) = (lock(&self.store), self.name(&draft.base));
        if store.get(&name)?.map_or(0, |stored| stored.revision()) != revision {
            return Ok(json!({ "overtaken": true }));
        }
        store.put(&name, &draft);
        state["warning"] = store.warning(&name).into();
        Ok(state)
    }

    /// Unless `force` is set, it refuses a draft that cannot be baked.
    fn state(&self, draft: &Draft, force: bool, planets: &Planets) -> Result<Json> {
        let base = self.base(&draft.base, planets)?;
        let with =
            |draft: &Draft| Ok::<_, Error>(Source { recipe: draft.apply(base.recipe.clone())?, map: base.map.clone() });
        let source = with(draft)?;
        let mut state = match Forecast::new(&source) {
            Err(cause) if !force => return Err(cause),
            forecast => state::described(&source, &forecast),
        };
        state["base"] = json!(draft.base);
        state["set"] = json!(draft.set);
        state["revision"] = draft.revision().into();
        state["changed"] = (!source.recipe.says_the_same_as(&base.recipe)).into();
        state["baseValues"] = state::values(&base, |_| true);
        state["resetValues"] = state::values(&with(&draft.only_variant())?, |_| true);
        state["baseLists"] = state::lists(&base.recipe);
        let subject = self.opened(&draft.base);
        let file = subject.as_ref().and_then(|subject| subject.file.as_ref());
        state["file"] = file.map(|file| file.path().display().to_string()).into();
        // A world is saved over whichever built-in suits it, so it inherits nothing.
        let parent = if subject.is_some() { file.map(|file| &file.parent) } else { Some(&base.recipe) };
        state["inherited"] = parent.map_or(json!({}), state::lists);
        if let Some(notes) = state["notes"].as_array_mut().filter(|_| subject.is_some_and(|own| own.has_stand_in())) {
            notes.push(STAND_IN.into());
        }
        if let Base::Planet(id) = draft.base {
            state["planet"] = json!(planets.planet(id)?);
        }
        Ok(state)
    }

    /// TOML of only what differs from a built-in, or the text of the opened file with the changes.
    fn short(&self, draft: &Draft, planets: &Planets) -> Result<String> {
        let Source { recipe, map } = self.source(draft, planets)?;
        if let Some(file) = self.opened(&draft.base).and_then(|subject| subject.file.clone()) {
            return file.rewritten(&recipe);
        }
        let text = match &draft.base {
            Base::Builtin(name) => editing::rewritten(&format!("extends = \"{name}\"\n"), None, &recipe)?,
            _ => editing::short(&recipe)?,
        };
        let needs = map.map(|map| format!("# Bake it with{}\n", map.flags.replace(char::is_control, " ")));
        Ok(needs.unwrap_or_default() + &text)
    }

    /// Writes a draft into the opened file, and gives the state of that with no changes.
    fn save(&self, draft: &Draft, planets: &Planets) -> Result<Json> {
        let source = self.source(draft, planets)?;
        Forecast::new(&source)?;
        {
            let mut subject = self.opened(&draft.base);
            let Some(file) = subject.as_ref().and_then(|subject| subject.file.as_ref()) else {
                refuse!("only a recipe file that the viewer was started with can be written to");
            };
            match file.write(&source.recipe) {
                Err(cause) if file.has_changed() => return Ok(json!({ "refused": cause.to_string(), "stale": true })),
                written => written?,
            }
            subject.as_mut().map(|subject| subject.refresh()).transpose()?;
        }
        let (mut store, name) = (lock(&self.store), self.name(&draft.base));
        // What another page has added since stays as a draft.
        if store.get(&name)?.is_some_and(|stored| stored.revision() == draft.revision()) {
            store.put(&name, &Draft::of(draft.base.clone()));
        }
        drop(store);
        self.open(draft.base.clone(), false, planets)
    }
}
