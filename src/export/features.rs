//! Reads `features.geojson` and `scatter.csv`. Places are in cells east and south of the folder's north-west corner, so
//! the centre of the first cell is at 0.5, 0.5.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::BufReader;

use glam::{DVec2, dvec2};
use serde::Deserialize;
use serde_json::{Map, Value};

use super::job::Job;
use crate::error::{Error, Result};
use crate::formats::Georef;
use crate::layer::Layer;
use crate::random::Key;

/// The kinds of row in `scatter.csv` that are symbols of a map, and not things on the ground.
const SYMBOLS: [&str; 2] = ["town", "mountain"];

#[derive(Deserialize)]
struct Collection {
    features: Vec<Stored>,
}

#[derive(Deserialize)]
struct Stored {
    properties: Map<String, Value>,
    geometry: Geometry,
}

#[derive(Deserialize)]
struct Geometry {
    coordinates: Coordinates,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Coordinates {
    Point(DVec2),
    Line(Vec<DVec2>),
    Polygon(Vec<Vec<DVec2>>),
    Other(serde::de::IgnoredAny),
}

/// A point, a line or a polygon, with the properties that docs/world-folder.md lists.
pub struct Feature {
    pub properties: Map<String, Value>,
    /// The point, the line, or the polygon's outer ring. Never empty.
    pub points: Vec<DVec2>,
    /// A polygon's further rings.
    pub holes: Vec<Vec<DVec2>>,
}

impl Feature {
    /// A property, or the empty text.
    pub fn text(&self, key: &str) -> &str {
        self.properties.get(key).and_then(Value::as_str).unwrap_or_default()
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        self.properties.get(key).and_then(Value::as_f64)
    }

    /// Such as `river`, `lake`, `road`, `town` or `tree`.
    pub fn kind(&self) -> &str {
        self.text("kind")
    }
}

/// A tree, or what a `[[scatter]]` entry placed. It has no height, as only the exported ground can give the final one.
#[derive(Debug, Clone, Copy)]
pub struct Thing {
    pub at: DVec2,
    pub width_m: f64,
    /// Clockwise, seen from above.
    pub degrees: f64,
}

/// Things by their kind and species, such as `tree` and `oak`.
pub type Things = BTreeMap<(String, String), Vec<Thing>>;

fn in_cells(georef: &Georef, coordinates: DVec2) -> DVec2 {
    (coordinates - DVec2::from(georef.corner)) / DVec2::from(georef.step)
}

/// All features, in the file's order. A world without that layer has none.
pub fn read(job: &Job) -> Result<Vec<Feature>> {
    if !job.world.has(Layer::Features) {
        return Ok(Vec::new());
    }
    let (path, georef) = (job.world.path(Layer::Features)?, job.georef()?);
    let file = File::open(&path).map_err(|cause| Error::reading(&path, cause))?;
    let stored: Collection =
        serde_json::from_reader(BufReader::new(file)).map_err(|cause| Error::reading(&path, cause))?;
    let features = stored.features.into_iter().filter_map(|Stored { properties, geometry }| {
        let mut rings = match geometry.coordinates {
            Coordinates::Point(point) => vec![vec![point]],
            Coordinates::Line(line) => vec![line],
            Coordinates::Polygon(rings) => rings,
            Coordinates::Other(_) => Vec::new(),
        };
        rings.iter_mut().flatten().for_each(|at| *at = in_cells(&georef, *at));
        let mut rings = rings.into_iter();
        let points = rings.next().filter(|points| !points.is_empty())?;
        Some(Feature { properties, points, holes: rings.collect() })
    });
    Ok(features.collect())
}

/// The things of `scatter.csv`. In a world without it, they are the trees among `features`.
pub fn things(job: &Job, features: &[Feature]) -> Result<Things> {
    let mut things = Things::new();
    let mut add =
        |kind: &str, species: &str, thing| things.entry((kind.into(), species.into())).or_default().push(thing);
    if !job.world.has(Layer::Scatter) {
        let first = DVec2::from(job.window.origin.map(f64::from));
        for tree in features.iter().filter(|feature| feature.kind() == "tree") {
            // By its place in the whole world, so that a window turns it the same way.
            let (at, [x, y]) = (tree.points[0], (tree.points[0] + first).to_array().map(|cells| cells as u64));
            let degrees = (Key::new(x).at(y).bits() % 360).into();
            add("tree", tree.text("species"), Thing { at, width_m: tree.number("width_m").unwrap_or(1.0), degrees });
        }
        return Ok(things);
    }
    let (path, georef) = (job.world.path(Layer::Scatter)?, job.georef()?);
    let text = std::fs::read_to_string(&path).map_err(|cause| Error::reading(&path, cause))?;
    for (index, fields) in records(&text).enumerate().skip(1) {
        let number = |column: usize| fields.get(column)?.parse().ok().filter(|number: &f64| number.is_finite());
        let [Some(x), Some(y), Some(width_m), Some(degrees)] = [2, 3, 5, 6].map(number) else {
            return Err(Error::reading(&path, format!("row {index} lacks a place, a width or a rotation")));
        };
        if !SYMBOLS.contains(&fields[0].as_str()) {
            add(&fields[0], &fields[1], Thing { at: in_cells(&georef, dvec2(x, y)), width_m, degrees });
        }
    }
    Ok(things)
}

/// The fields of each row of a CSV file (RFC 4180).
fn records(text: &str) -> impl Iterator<Item = Vec<String>> {
    let mut letters = text.chars().peekable();
    std::iter::from_fn(move || {
        letters.peek()?;
        let (mut fields, mut field, mut quoted) = (Vec::new(), String::new(), false);
        while let Some(letter) = letters.next() {
            match letter {
                '"' if quoted && letters.next_if_eq(&'"').is_some() => field.push('"'),
                '"' => quoted = !quoted,
                ',' if !quoted => fields.push(std::mem::take(&mut field)),
                '\n' if !quoted => break,
                _ => field.push(letter),
            }
        }
        fields.push(field);
        Some(fields)
    })
}
