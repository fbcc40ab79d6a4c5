//! `features.geojson` and `scatter.csv`.

use std::fmt::Write;

use glam::DVec2;
use serde_json::json;

use super::Life;
use super::places::AreaKind;
use super::roads::Surface;
use super::symbol::{Kind, Symbol};
use crate::life::ZONE_IDS;
use crate::life::geojson::{Collection, Piece, Projection, rounded};
use crate::terrain::lake_outline;
use crate::terrain::rivers::Mouth;

/// What the files say of a symbol.
pub struct Row<'a> {
    pub kind: &'a str,
    pub species: &'a str,
    /// In cells of the land.
    pub at: DVec2,
    pub height_m: f64,
    pub width_m: f64,
    pub degrees: u32,
    /// Only a town has one.
    pub name: Option<&'a str>,
}

impl Life {
    fn height_m(&self, at: DVec2) -> f64 {
        rounded(self.land.height.sample(at), 1)
    }

    fn width_m(&self, half_width: f64) -> f64 {
        (200.0 * half_width * self.land.spacing.mean_m()).floor() / 100.0
    }

    fn row(&self, symbol: &Symbol) -> Row<'static> {
        let (kind, species) = match symbol.kind {
            Kind::Tree(species) => ("tree", species.name()),
            Kind::Mountain(relief) => ("mountain", relief.name()),
        };
        let (height_m, width_m) = (self.height_m(symbol.at), self.width_m(symbol.half_width));
        Row {
            kind,
            species,
            at: symbol.at,
            name: None,
            height_m,
            width_m,
            degrees: symbol.key.named("turn").bits() % 360,
        }
    }

    /// The mountains and trees. On a sphere each symbol stands for a whole country of them, so it is only on the map.
    fn things(&self) -> impl Iterator<Item = Row<'_>> {
        self.symbols.iter().filter(|_| !self.land.is_sphere()).map(|symbol| self.row(symbol))
    }

    fn add_waters(&self, features: &mut Collection, map: &Projection) {
        for (number, river) in self.courses.as_ref().unwrap_or(&self.land.rivers).iter().enumerate() {
            let course: Vec<_> = river.points.iter().map(|point| point.at).collect();
            for Piece { line, last, cut } in map.pieces(&course) {
                let (ends, into) = match river.mouth {
                    _ if let Some(cut) = cut => (cut, Some(number)),
                    Mouth::Sea => ("sea", None),
                    Mouth::Edge => ("edge", None),
                    Mouth::Lake(lake) => ("lake", Some(lake)),
                    Mouth::River(trunk) => ("river", Some(trunk)),
                };
                let last = &river.points[last];
                let mut properties = json!({
                    "kind": "river", "number": number, "name": self.names.rivers[number], "ends": ends, "into": into,
                    "width_m": rounded(last.width_m, 1), "flow_m3_per_s": rounded(last.flow, 3),
                });
                self.add_length(&mut properties, &course);
                features.add(&properties, "LineString", line);
            }
        }
        for (number, lake) in self.land.lakes.iter().enumerate() {
            let mut properties = json!({
                "kind": "lake", "number": number, "name": self.names.lakes[number],
                "level_m": rounded(lake.level_m, 3), "closed": lake.closed,
            });
            self.add_area(&mut properties, &lake.cells);
            for polygon in lake_outline::polygons(lake, self.land.grid()).flat_map(|polygon| map.polygons(polygon)) {
                features.add(&properties, "Polygon", polygon);
            }
        }
    }

    fn add_towns(&self, features: &mut Collection, map: &Projection) {
        for (number, (town, (name, style))) in self.towns.iter().zip(&self.names.towns).enumerate() {
            let mut properties = json!({
                "kind": "town", "number": number, "name": name, "region": style, "rank": town.rank.name(),
                "harbour": town.harbour, "land_mass": town.mass, "height_m": self.height_m(town.at),
            });
            self.add_people(&mut properties, number);
            features.add_point(&properties, map.point(town.at));
        }
        for zone in self.plans.iter().flat_map(|plan| &plan.zones) {
            let (used, strength) = (ZONE_IDS[1 + zone.kind], rounded(zone.strength, 3));
            let properties = json!({"kind": "zone", "town": zone.town, "use": used, "strength": strength});
            features.add_point(&properties, map.point(zone.at));
        }
        for (number, road) in self.roads.iter().enumerate() {
            let bridges: Vec<_> = road.bridges.iter().filter_map(|bridge| map.point(bridge[0])).collect();
            let [from, to] = road.ends;
            let mut properties =
                json!({"kind": "road", "class": "road", "number": number, "from": from, "to": to, "bridges": bridges});
            if let Some(Surface { name, width_m }) = &road.surface {
                (properties["name"], properties["width_m"]) = (json!(name), json!(width_m));
            }
            self.add_length(&mut properties, &road.line);
            map.pieces(&road.line).into_iter().for_each(|piece| features.add(&properties, "LineString", piece.line));
        }
        for piece in self.plans.iter().flat_map(|plan| &plan.streets).flat_map(|street| map.pieces(street)) {
            features.add(&json!({"kind": "road", "class": "street"}), "LineString", piece.line);
        }
    }

    /// The file of the `features` layer.
    pub fn features(&self, map: &Projection) -> Vec<u8> {
        let mut features = Collection::new(map);
        self.add_waters(&mut features, map);
        self.add_towns(&mut features, map);
        self.add_states(&mut features, map);
        self.add_voyages(&mut features, map);
        for (area, name) in self.areas.iter().zip(&self.names.areas) {
            let kind = if area.kind == AreaKind::Sea { "sea" } else { "range" };
            features.add_point(&json!({"kind": kind, "name": name}), map.point(area.at));
        }
        for Row { kind, species, at, height_m, width_m, .. } in self.things() {
            let Some(DVec2 { x, y }) = map.point(at) else { continue };
            let properties = format_args!(
                r#"{{"height_m":{height_m:?},"kind":"{kind}","species":"{species}","width_m":{width_m:?}}}"#
            );
            features.add_written(properties, "Point", format_args!("[{x:?},{y:?}]"));
        }
        features.finish()
    }

    /// The towns, mountains and trees: all that an engine would place a model at.
    pub fn rows(&self) -> Vec<Row<'_>> {
        let towns = self.towns.iter().zip(&self.names.towns).map(|(town, (name, _))| {
            let (at, height_m, width_m) =
                (town.at, self.height_m(town.at), self.width_m(town.half_on_ground(&self.land)));
            Row { kind: "town", species: town.rank.name(), at, height_m, width_m, degrees: 0, name: Some(name) }
        });
        towns.chain(self.things()).collect()
    }
}

/// The file of the `scatter` layer.
pub fn scatter(rows: &[Row], map: &Projection) -> Vec<u8> {
    let mut text = String::from("kind,species,x,y,height_m,width_m,rotation_deg,name\n");
    let word = |text: &str| match text.starts_with(char::is_alphabetic) && text.chars().all(char::is_alphanumeric) {
        true => text.to_owned(),
        false => field(text),
    };
    for &Row { kind, species, at, height_m, width_m, degrees, name } in rows {
        let (Some(DVec2 { x, y }), name) = (map.point(at), name.map_or(String::new(), field)) else { continue };
        let _ = writeln!(text, "{},{},{x},{y},{height_m},{width_m},{degrees},{name}", word(kind), word(species));
    }
    text.into_bytes()
}

/// A quoted field. An apostrophe goes before text that a spreadsheet would run as a formula.
fn field(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}
