//! Puts a recipe's own stages among the built-in ones.

use std::sync::Arc;

use super::entries::Entries;
use super::stage_entry::{Anchor, StageEntry, StageList, phases_of};
use crate::error::{Error, Result};
use crate::params::schema::Setting;
use crate::phrases::{excerpt, suggest};
use crate::pipeline::{Fault, Listed, Phase, Stage};
use crate::stages::kinds::Kind;
use crate::stages::list::{PLACES, USUAL_PLACES};

/// Stages run in the order of their ranks. A built-in's is its place in the list. One that stands beside another has
/// the other's, followed by a number that is below zero for `before` and rises with its place in the recipe.
type Rank = Vec<i32>;

/// Where an entry stands.
#[derive(Clone)]
struct Place {
    phase: Phase,
    rank: Rank,
}

/// A recipe's entries, checked, each with its place.
pub struct StageOrder<'a> {
    entries: Vec<StageEntry<'a>>,
    /// None for a built-in stage that stays where it is.
    places: Vec<Option<Place>>,
}

impl<'a> StageOrder<'a> {
    pub fn new(entries: &'a Entries<StageList>) -> Result<Self> {
        let entries = entries.iter().map(StageEntry::read).collect::<Result<Vec<_>>>()?;
        let mut order = Self { places: vec![None; entries.len()], entries };
        (0..order.entries.len()).try_for_each(|index| order.place(index, &mut Vec::new()))?;
        Ok(order)
    }

    /// Places entry `index`, after the one that it stands beside. `chain` holds those that wait for it.
    fn place(&mut self, index: usize, chain: &mut Vec<usize>) -> Result<()> {
        let StageEntry { entry, anchor, kind, phase, .. } = self.entries[index];
        if self.places[index].is_some() || kind.is_none() && anchor.is_none() {
            return Ok(());
        }
        let suited: Vec<_> = match (phase, kind) {
            (Some(phase), _) => vec![phase],
            (None, Some(kind)) => kind.phases.to_vec(),
            (None, None) => PLACES.iter().filter(|place| place.0 == entry.name).map(|place| place.1).collect(),
        };
        let Some(Anchor { key, name }) = anchor else {
            let own = kind.and_then(|kind| kind.usually_before);
            let usual = own.or(USUAL_PLACES.iter().find(|place| place.0 == suited[0]).map(|place| place.1));
            let beside =
                PLACES.iter().position(|place| Some(place.0) == usual && place.1 == suited[0]).unwrap_or_default();
            let turn = i32::from(kind.map_or(0, |kind| kind.turn)) - i32::from(u8::MAX) - 2;
            let side = turn * self.entries.len() as i32 + index as i32;
            self.places[index] = Some(Place { phase: suited[0], rank: vec![beside as i32, side] });
            return Ok(());
        };
        if chain.contains(&index) {
            let names: Vec<_> = chain.iter().chain([&index]).map(|&link| &*self.entries[link].entry.name).collect();
            return Err(
                entry.error(key, format!("`before` and `after` make a circle: {}", excerpt(&names.join(" -> "))))
            );
        }
        if let Some(other) = self.entries.iter().position(|other| other.entry.name == name) {
            chain.push(index);
            self.place(other, chain)?;
        }
        let found = self.places_of(name);
        let beside = suited.iter().find_map(|&phase| found.iter().find(|place| place.phase == phase));
        let Some(Place { phase, rank }) = beside.cloned() else { return Err(self.misplaced(index, found.first())) };
        let side = if key == "before" { index as i32 - self.entries.len() as i32 } else { index as i32 + 1 };
        self.places[index] = Some(Place { phase, rank: [rank, vec![side]].concat() });
        Ok(())
    }

    /// Each place of the stage with this name.
    fn places_of(&self, name: &str) -> Vec<Place> {
        let moved =
            self.entries.iter().position(|other| other.entry.name == name).and_then(|at| self.places[at].clone());
        let stays = |phase: Phase| moved.as_ref().is_none_or(|moved| moved.phase != phase);
        let built_in = PLACES.iter().zip(0..).filter(|(place, _)| place.0 == name && stays(place.1));
        built_in.map(|(place, rank)| Place { phase: place.1, rank: vec![rank] }).chain(moved.clone()).collect()
    }

    /// The refusal of an entry whose anchor is nowhere, or only in a phase that it does not suit.
    fn misplaced(&self, index: usize, found: Option<&Place>) -> Error {
        let StageEntry { entry, anchor, kind, phase, .. } = self.entries[index];
        let Anchor { key, name } = anchor.unwrap_or(Anchor { key: "name", name: "" });
        let Some(found) = found else {
            let names = PLACES.iter().map(|place| place.0).chain(self.entries.iter().map(|other| &*other.entry.name));
            let near = suggest(name, names);
            return entry
                .error(key, format!("no stage is named `{}`{near} `generate --explain` lists them", excerpt(name)));
        };
        let own = match (phase, kind) {
            (Some(phase), _) => format!("its own `phase` is {}", phase.write()),
            (None, Some(kind)) => format!("kind \"{}\" suits {}", kind.name, phases_of(kind)),
            (None, None) => "a built-in stage stays in its own".into(),
        };
        entry.error(key, format!("`{name}` is in the phase {}, but {own}", found.phase.write()))
    }

    pub fn entries(&self) -> &[StageEntry<'a>] {
        &self.entries
    }

    /// The name and phase of every stage, enabled or not, in the order in which they would run.
    #[cfg(feature = "viewer")]
    pub fn names(&self) -> Vec<(&str, Phase)> {
        let own = self.entries.iter().map(|stage| &*stage.entry.name);
        let names: std::collections::BTreeSet<_> = PLACES.iter().map(|place| place.0).chain(own).collect();
        let mut placed: Vec<_> = names
            .into_iter()
            .flat_map(|name| self.places_of(name).into_iter().map(move |place| (name, place)))
            .collect();
        placed.sort_by_cached_key(|(_, place)| [&place.rank, &[0][..]].concat());
        placed.into_iter().map(|(name, place)| (name, place.phase)).collect()
    }

    /// The name and kind of each stage that the recipe adds to `phase`.
    pub fn added_in(&self, phase: Phase) -> impl Iterator<Item = (&str, &'static Kind)> {
        let placed = self
            .entries
            .iter()
            .zip(&self.places)
            .filter(move |(_, place)| place.iter().any(|place| place.phase == phase));
        placed.filter_map(|(stage, _)| Some((&*stage.entry.name, stage.kind.filter(|_| stage.enabled)?)))
    }

    /// The built-in stages that an entry names with a `kind`, as if to add one.
    pub fn mistaken_for_new(&self) -> impl Iterator<Item = &str> {
        let built_in = self.entries.iter().filter(|stage| stage.kind.is_none());
        built_in.filter(|stage| stage.entry.get("kind").is_some()).map(|stage| &*stage.entry.name)
    }

    /// `built_in`, which is in the order of [`PLACES`], with the recipe's stages and changes.
    /// `own` holds the stage of each entry that adds an enabled one.
    pub fn apply<'s>(&self, built_in: Vec<Listed<'s>>, own: &[Option<Arc<dyn Stage>>]) -> Vec<Listed<'s>> {
        let mut ranked: Vec<(Rank, Listed)> = (0..).map(|rank| vec![rank]).zip(built_in).collect();
        for ((StageEntry { entry, enabled, kind, .. }, place), stage) in self.entries.iter().zip(&self.places).zip(own)
        {
            for (rank, listed) in ranked.iter_mut().filter(|(_, listed)| listed.name == entry.name) {
                listed.enabled &= enabled;
                place.iter().filter(|place| place.phase == listed.phase).for_each(|place| rank.clone_from(&place.rank));
            }
            if let Some(((kind, Place { phase, rank }), stage)) = kind.zip(place.clone()).zip(stage.clone()) {
                let name = entry.name.clone();
                ranked.push((rank, Listed { name, kind: kind.name, phase, enabled: *enabled, added: true, stage }));
            }
        }
        // The zero puts a stage between those before it and those after.
        ranked.sort_by_cached_key(|(rank, _)| [rank, &[0][..]].concat());
        ranked.into_iter().map(|(_, listed)| listed).collect()
    }

    /// A schedule's fault, at the line of the entry that is most likely to blame.
    pub fn blame(&self, Fault { suspects, cause }: Fault) -> Error {
        let named = |name: &String| self.entries.iter().find(|stage| stage.entry.name == *name);
        match suspects.iter().find_map(named) {
            Some(stage) if !stage.enabled => stage.entry.error("enabled", cause),
            Some(stage) => {
                let mentioned = stage.entry.key_that_opens(&cause);
                stage.entry.error(mentioned.or(stage.anchor.map(|anchor| anchor.key)).unwrap_or("name"), cause)
            }
            None => Error::Input(cause),
        }
    }
}
