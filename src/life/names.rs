//! Names: the user's own first, then made-up ones in the style of the region.

use std::collections::BTreeSet;

use glam::DVec2;

use super::land::Land;
use super::places::{Area, AreaKind};
use super::states::Realm;
use super::towns::Town;
use super::words::{STYLES, Style};
use crate::params;
use crate::random::Key;

/// On a sphere, a sea that reaches this many thousandths of the map is an ocean.
const OCEAN: f64 = 42.0;

/// What everything is called.
#[derive(Debug, Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Names {
    /// The whole land.
    pub title: String,
    /// Each town, and its style.
    pub towns: Vec<(String, String)>,
    /// Each sea and range.
    pub areas: Vec<String>,
    /// Each river.
    pub rivers: Vec<String>,
    /// Each lake.
    pub lakes: Vec<String>,
    /// Each state.
    pub states: Vec<String>,
}

struct Namer<'a> {
    land: &'a Land,
    /// The middle of each region, and its style.
    regions: Vec<(DVec2, &'static Style)>,
    /// Where a place takes its style from: itself, or else its state's capital.
    seat: &'a dyn Fn(DVec2) -> DVec2,
    own: std::slice::Iter<'a, String>,
    /// Whole names that were given, and the words in those that were made up.
    taken: BTreeSet<String>,
    reserved: BTreeSet<&'a str>,
    /// That of the last name that was made in turn.
    key: Key,
    root: Key,
    /// Whether the next is made from its place instead.
    by_place: bool,
}

impl Namer<'_> {
    fn style(&self, at: DVec2) -> &'static Style {
        let seat = self.land.spot((self.seat)(at));
        let away = |region: &&(DVec2, _)| self.land.chord(&self.land.spot(region.0), &seat);
        self.regions.iter().min_by(|a, b| away(a).total_cmp(&away(b))).map_or(&STYLES[0], |region| region.1)
    }

    /// A new word in one of `forms`, where `*` stands for it.
    fn make(&mut self, at: DVec2, forms: &[&str]) -> String {
        self.make_in(self.style(at), at, forms)
    }

    fn make_in(&mut self, style: &Style, at: DVec2, forms: &[&str]) -> String {
        self.key = if self.by_place { self.key } else { self.key.at(0) };
        let key = if self.by_place { self.root.named(forms[0]).at(at.x as u64).at(at.y as u64) } else { self.key };
        let form = forms[key.bits() as usize % forms.len()];
        let fresh = |word: &String| {
            !self.reserved.contains(form.replace('*', word).as_str()) && self.taken.insert(word.clone())
        };
        form.replace('*', &style.words(key).find(fresh).unwrap_or_default())
    }

    fn name(&mut self, at: DVec2, forms: &[&str]) -> String {
        let own = self.own.find(|name| self.taken.insert((*name).clone())).cloned();
        own.unwrap_or_else(|| self.make(at, forms))
    }
}

/// The middles of `count` regions: the first towns, which are far apart. On a sphere, each is the furthest from the rest.
fn middles(land: &Land, towns: &[Town], count: usize) -> Vec<DVec2> {
    let mut middles = vec![towns.first().map_or(DVec2::ZERO, |town| town.at)];
    for next in towns.iter().take(count).skip(1) {
        let away = |town: &Town| {
            middles.iter().map(|&at| land.chord(&land.spot(at), &land.spot(town.at))).fold(f64::MAX, f64::min)
        };
        let great = towns[..count.max(towns.len() / 3).min(towns.len())].iter().filter(|_| land.is_sphere());
        middles.push(great.max_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(next).at);
    }
    middles
}

impl Names {
    /// The user's names go to towns, seas, ranges, rivers and lakes in turn.
    pub fn give(
        land: &Land,
        towns: &[Town],
        areas: &[Area],
        realm: &Realm,
        params: &params::Names,
        by_place: bool,
        key: Key,
    ) -> Self {
        let mut styles: Vec<_> = (STYLES.iter().zip(0..)).map(|(style, index)| (key.at(index).bits(), style)).collect();
        styles.sort_by_key(|style| style.0);
        let middles = middles(land, towns, params.regions as usize);
        let regions = middles.into_iter().zip(styles).map(|(at, style)| (at, style.1)).collect();
        let reserved = params
            .list
            .iter()
            .chain(&params.states)
            .chain(towns.iter().flat_map(|town| &town.label))
            .map(String::as_str)
            .collect();
        // Elsewhere than on a sphere, adding states changes no other name.
        let seat = |at: DVec2| match realm.owner.get(land.cell(at)) {
            Some(&id @ 1..) if land.is_sphere() => towns[realm.states[usize::from(id) - 1].capital].at,
            _ => at,
        };
        let mut namer = Namer {
            land,
            seat: &seat,
            regions,
            own: params.list.iter(),
            taken: BTreeSet::new(),
            reserved,
            key,
            root: key,
            by_place,
        };
        let town_name = |town: &Town| {
            namer.by_place |= town.label.is_some();
            let name = match &town.label {
                None => namer.name(town.at, &["*"]),
                Some(label) if label.is_empty() => namer.make(town.at, &["*"]),
                Some(label) => label.clone(),
            };
            namer.by_place = by_place;
            (name, namer.style(town.at).name.into())
        };
        let mut names = Self {
            towns: towns.iter().map(town_name).collect(),
            rivers: vec![String::new(); land.rivers.len()],
            ..Self::default()
        };
        for area in areas {
            names.areas.push(match area.kind {
                AreaKind::Sea if land.is_sphere() && area.reach > OCEAN * land.unit() => {
                    namer.name(area.at, &["* Ocean"])
                }
                AreaKind::Sea => namer.name(area.at, &["* Sea", "Sea of *", "* Sea", "* Deep"]),
                AreaKind::Range => namer.name(area.at, &["* Mountains", "* Range", "* Peaks", "* Heights"]),
            });
        }
        let mut longest: Vec<_> = land.rivers.iter().enumerate().collect();
        longest.sort_by_key(|(_, river)| std::cmp::Reverse(river.points.len()));
        for (number, river) in longest {
            names.rivers[number] = namer.name(river.points[river.points.len() / 2].at, &["River *"]);
        }
        names.lakes = land.lakes.iter().map(|lake| namer.name(land.centre(lake.cells[0]), &["Lake *"])).collect();
        let capital = towns.first().map_or(DVec2::ZERO, |town| town.at);
        names.title = if params.title.is_empty() { namer.make(capital, &["*"]) } else { params.title.clone() };
        for (number, at) in realm.states.iter().map(|state| towns[state.capital].at).enumerate() {
            let style = namer.style(at).of_realms();
            names.states.push(params.states.get(number).cloned().unwrap_or_else(|| namer.make_in(&style, at, &["*"])));
        }
        names
    }
}
