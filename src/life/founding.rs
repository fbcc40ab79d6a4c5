//! Each state grows from its capital over the land that it reaches at least cost, so borders settle on barriers.

use std::collections::VecDeque;

use super::borders;
use super::flood::Flood;
use super::land::Land;
use super::people::{Country, river_sizes};
use super::states::{Realm, State};
use super::towns::Town;
use super::travel;
use super::ways::groups;
use crate::draw::town::Rank;
use crate::params::States;
use crate::random::Key;
use crate::terrain::raster::{Raster, around, tabulate};
use crate::terrain::river_line::Point;

/// The share of the people round a village, a town and a city who live in it.
const TOWNSFOLK: [f64; 3] = [0.01, 0.025, 0.06];
/// Capitals stand closer by this power of their people, and a lot changes that by up to this share.
const CROWDING: f64 = 0.3;
const LOT: f64 = 0.3;
/// No town counts as further from a capital than this, in thousandths of the map.
const REMOTE: f64 = 300.0;
/// Ice that covers this share of the map in one sheet belongs to nobody.
const ICE_SHEET: f64 = 0.001;
/// A capital holds the ground within this many cells, whatever lies there.
const HOME: f64 = 2.5;
/// The most and the least that a state's vigour makes of the cost of travel.
const VIGOUR: [f64; 2] = [1.45, 0.7];
/// Land that is this many degrees C warmer or colder than the capital costs twice as much, as its crops fail there.
const FOREIGN_C: f32 = 9.0;

/// All that states grow from.
pub struct Founding<'a> {
    land: &'a Land,
    country: &'a Country,
    rivers: &'a [&'a [Point]],
    params: &'a States,
    key: Key,
    tolls: Raster,
    /// Whether a cell is land that can be claimed.
    open: Vec<bool>,
    /// The people who are nearer to each town than to any other.
    hinterlands: Vec<f64>,
    /// The numbers of the towns that become capitals.
    pub capitals: Vec<usize>,
}

/// Whether each cell is land, and not under an ice sheet.
fn claimable(land: &Land) -> Vec<bool> {
    let grid = land.grid();
    let icy = tabulate(grid.cells(), |cell| land.shore[cell] > 0.0 && land.is_ice_cap(land.centre(cell)));
    let sheets = groups(grid, |cell| icy[cell], |_, _| true);
    let sizes = sizes(&sheets, |_| true);
    let is_vast = |sheet: u32| sizes[sheet as usize] as f64 > ICE_SHEET * grid.cells() as f64;
    tabulate(grid.cells(), |cell| land.shore[cell] > 0.0 && !sheets[cell].is_some_and(is_vast))
}

/// The cells of each group that are `counted`.
fn sizes(groups: &[Option<u32>], counted: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut sizes = vec![0; groups.iter().flatten().max().map_or(0, |last| *last as usize + 1)];
    for (cell, group) in groups.iter().enumerate() {
        group.iter().for_each(|&group| sizes[group as usize] += usize::from(counted(cell)));
    }
    sizes
}

impl<'a> Founding<'a> {
    /// Chooses the capitals. `rivers` are those that bar the way.
    pub fn new(
        land: &'a Land,
        country: &'a Country,
        rivers: &'a [&'a [Point]],
        towns: &[Town],
        params: &'a States,
        key: Key,
    ) -> Self {
        let open = claimable(land);
        let journey = (open.iter().filter(|open| **open).count() as f64 / f64::from(params.count)).sqrt() / 2.0;
        let tolls = travel::tolls(land, country, &river_sizes(land, rivers), journey, key.named("travel"));
        let sites = towns.iter().enumerate().map(|(number, town)| (land.cell(town.at), number));
        let sites: Vec<_> = sites.filter(|site| open[site.0]).collect();
        let nearest = Flood::new(land, land.grid(), sites.iter().copied(), |_, to, _| open[to].then(|| tolls[to]));
        let mut hinterlands = country.share_out(land, towns.len(), |cell| nearest.source(cell));
        hinterlands.iter_mut().for_each(|food| *food *= params.people_per_km2);

        // Each next capital is the town that is both great and far from the others. So good land has smaller states.
        let weight = |number: usize| {
            let townsfolk = hinterlands[number] * TOWNSFOLK[towns[number].rank as usize];
            libm::pow(townsfolk, CROWDING) * (1.0 + LOT * key.named("capitals").at(number as u64).signed())
        };
        let free = REMOTE * land.unit();
        let mut left: Vec<_> =
            sites.iter().map(|&(_, town)| (town, land.spot(towns[town].at), weight(town), free)).collect();
        let mut capitals = Vec::new();
        while capitals.len() < params.count as usize {
            let worth = |index: usize| left[index].2 * left[index].3;
            let Some(best) = (0..left.len()).max_by(|&a, &b| worth(a).total_cmp(&worth(b))) else { break };
            let (capital, spot, ..) = left.remove(best);
            for (town, own, _, away) in &mut left {
                let overseas = if towns[*town].mass == towns[capital].mass { 1.0 } else { 2.0 };
                *away = away.min(overseas * land.chord(own, &spot));
            }
            capitals.push(capital);
        }
        capitals.sort_unstable();
        Self { land, country, rivers, params, key, tolls, open, hinterlands, capitals }
    }

    /// The id of the state that reaches each cell over land.
    fn overland(&self, towns: &[Town]) -> Vec<u8> {
        let (land, warmth) = (self.land, self.land.growth.warmth.resized(self.land.grid()));
        let seat = |&town: &usize| {
            let vigour = VIGOUR[0] + (VIGOUR[1] - VIGOUR[0]) * self.key.named("vigour").at(town as u64).share();
            (land.cell(towns[town].at), vigour as f32)
        };
        let (seats, mut tolls): (Vec<_>, _) = (self.capitals.iter().map(seat).collect(), self.tolls.clone());
        let mut home = vec![None; land.grid().cells()];
        for (number, &(seat, _)) in seats.iter().enumerate() {
            for (cell, _) in self.tolls.disc(seat, HOME as f32) {
                (tolls[cell], home[cell]) = (0.0, Some(number as u8));
            }
        }
        let toll = |_, to: usize, state: usize| {
            let (seat, vigour) = seats[state];
            let foreign = (warmth[to] - warmth[seat]) / FOREIGN_C;
            let is_open = self.open[to] && home[to].is_none_or(|own| usize::from(own) == state);
            is_open.then(|| vigour * (tolls[to] + foreign * foreign))
        };
        let grown = Flood::new(land, land.grid(), seats.iter().map(|seat| seat.0).zip(0..), toll);
        tabulate(land.grid().cells(), |cell| grown.source(cell).map_or(0, |state| state as u8 + 1))
    }

    /// Gives each piece of land that has no state to the nearest, unless it is the rim of a land that is mostly ice.
    fn annex(&self, owner: &mut [u8]) {
        let (land, grid) = (self.land, self.land.grid());
        let masses = groups(grid, |cell| land.shore[cell] > 0.0, |_, _| true);
        let [free, frozen] = [true, false].map(|open| sizes(&masses, |cell| self.open[cell] == open));
        let is_wanted = |mass: u32| free[mass as usize] > frozen[mass as usize];
        let pieces = groups(
            grid,
            |cell| self.open[cell] && owner[cell] == 0 && masses[cell].is_some_and(is_wanted),
            |_, _| true,
        );
        let is_rim = |cell: &usize| owner[*cell] > 0 && around(grid, *cell).iter().any(|&other| owner[other] == 0);
        let rims = (0..grid.cells()).filter(is_rim).map(|cell| (cell, owner[cell].into()));
        // An island is crossed for nothing, so all of it, and the chain behind it, goes to the first that lands.
        let toll = |_, to: usize, _| (owner[to] == 0).then(|| f32::from(pieces[to].is_none()));
        let sailed = Flood::new(land, grid, rims, toll);
        let mut lords = vec![None; sizes(&pieces, |_| true).len()];
        for (cell, piece) in pieces.iter().enumerate().filter_map(|(cell, piece)| Some((cell, (*piece)?))) {
            owner[cell] = *lords[piece as usize].get_or_insert(sailed.source(cell).unwrap_or(0) as u8);
        }
    }

    /// Gives each cell of the sea the id of the nearest land, so that a finer coast has one too.
    fn offshore(&self, owner: &mut [u8]) {
        let grid = self.land.grid();
        let mut known: Vec<_> = self.land.shore.values.iter().map(|cells| *cells > 0.0).collect();
        let mut open: VecDeque<_> = (0..grid.cells()).filter(|&cell| known[cell]).collect();
        while let Some(cell) = open.pop_front() {
            for &other in &around(grid, cell)[..4] {
                if !std::mem::replace(&mut known[other], true) {
                    owner[other] = owner[cell];
                    open.push_back(other);
                }
            }
        }
    }

    /// Grows the states.
    pub fn realm(&self, towns: &[Town]) -> Realm {
        let (land, count, mut owner) = (self.land, self.capitals.len(), self.overland(towns));
        self.annex(&mut owner);
        self.offshore(&mut owner);
        let state_of = |cell: usize| usize::from(owner[cell]).checked_sub(1);
        let (food, mut areas, cell_km2) =
            (self.country.share_out(land, count, state_of), vec![0.0; count], land.cell_km2());
        for cell in (0..owner.len()).filter(|&cell| land.shore[cell] > 0.0) {
            state_of(cell).into_iter().for_each(|state| areas[state] += cell_km2[land.row(cell)]);
        }
        let (borders, rings) = borders::trace(land, &owner, count, self.rivers, self.key.named("borders"));
        let state = |(number, rings): (usize, _)| State {
            capital: self.capitals[number],
            people: food[number] * self.params.people_per_km2,
            area_km2: areas[number],
            rings,
        };
        let townsfolk =
            towns.iter().zip(&self.hinterlands).map(|(town, people)| people * TOWNSFOLK[town.rank as usize]);
        Realm {
            states: rings.into_iter().enumerate().map(state).collect(),
            owner,
            borders,
            townsfolk: townsfolk.collect(),
        }
    }
}

/// Makes cities of the capitals, but for those that the recipe draws.
pub fn promote(towns: &mut [Town], capitals: &[usize]) {
    for &number in capitals {
        if towns[number].label.is_none() {
            towns[number].raise_to(Rank::City);
        }
    }
}
