//! What the files say of states and sea routes, and the measures that come with them.

use glam::DVec2;
use serde_json::{Value, json};

use super::Life;
use super::geojson::{Collection, Projection, rounded};
use crate::line::{bounds, simplified};
use crate::terrain::contour;
use crate::terrain::raster::each;

/// How far the coast of a state's polygon may stray from the shore, in cells.
const COAST_TOLERANCE: f64 = 0.03;

impl Life {
    /// What each id of the `states` layer stands for.
    pub fn legend(&self) -> Vec<&str> {
        ["none"].into_iter().chain(self.names.states.iter().map(String::as_str)).collect()
    }

    /// Whether features carry their lengths and areas, which on a sphere their coordinates do not show.
    fn is_measured(&self) -> bool {
        self.land.is_sphere() || !self.realm.states.is_empty()
    }

    pub(super) fn add_length(&self, properties: &mut Value, line: &[DVec2]) {
        if self.is_measured() {
            properties["length_km"] = json!(rounded(self.land.length_m(line) / 1000.0, 3));
        }
    }

    pub(super) fn add_area(&self, properties: &mut Value, cells: &[usize]) {
        if self.is_measured() {
            let cell_km2 = self.land.cell_km2();
            let area_km2: f64 = cells.iter().map(|&cell| cell_km2[self.land.row(cell)]).sum();
            properties["area_km2"] = json!(rounded(area_km2, 4));
        }
    }

    /// The people and the state of the town with this number.
    pub(super) fn add_people(&self, properties: &mut Value, town: usize) {
        if let Some(people) = self.realm.townsfolk.get(town) {
            properties["population"] = json!(people.ceil() as u64);
            properties["state"] = json!(self.realm.id_at(self.towns[town].at));
        }
    }

    pub(super) fn add_states(&self, features: &mut Collection, map: &Projection) {
        let states = &self.realm.states;
        if states.is_empty() {
            return;
        }
        let coast = |ring: Vec<DVec2>| (bounds(ring.iter().copied()), simplified(&ring, COAST_TOLERANCE));
        let coasts: Vec<_> = contour::rings(&self.land.shore, 0.0, 2).into_iter().map(coast).collect();
        let polygons = each(states.len(), |number| {
            let rings = &states[number].rings;
            let boxes: Vec<_> = rings.iter().map(|ring| bounds(ring.iter().copied())).collect();
            let is_near =
                |[low, high]: [DVec2; 2]| boxes.iter().any(|own| (low.cmple(own[1]) & high.cmpge(own[0])).all());
            let near: Vec<_> = coasts.iter().filter(|coast| is_near(coast.0)).map(|coast| coast.1.clone()).collect();
            map.overlap([rings, &near])
        });
        for (number, (state, polygons)) in states.iter().zip(polygons).enumerate() {
            let (capital, region) = &self.names.towns[state.capital];
            let properties = json!({
                "kind": "state", "number": number + 1, "name": self.names.states[number], "region": region,
                "capital": capital, "capital_number": state.capital,
                "population": state.people.ceil() as u64, "area_km2": rounded(state.area_km2, 4),
            });
            match &polygons[..] {
                [] => {}
                [polygon] => features.add(&properties, "Polygon", polygon),
                _ => features.add(&properties, "MultiPolygon", polygons),
            }
        }
    }

    pub(super) fn add_voyages(&self, features: &mut Collection, map: &Projection) {
        for (number, voyage) in self.voyages.iter().enumerate() {
            let [from, to] = voyage.ends;
            let mut properties = json!({"kind": "sea_route", "number": number, "from": from, "to": to});
            self.add_length(&mut properties, &voyage.line);
            map.pieces(&voyage.line).into_iter().for_each(|piece| features.add(&properties, "LineString", piece.line));
        }
    }
}
