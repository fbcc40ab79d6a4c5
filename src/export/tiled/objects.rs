//! The world's features on a Tiled map: places and lines as objects, and rivers and roads painted into the ground.

use glam::DVec2;
use serde_json::{Value, json};

use super::terrain::{Terrain, Terrains};
use crate::draw::town::Rank;
use crate::error::Result;
use crate::export::features::{self, Feature};
use crate::export::job::Job;

/// Each object layer, the kinds of feature in it, and whether it is shown at first.
const LAYERS: [(&str, &[&str], bool); 3] =
    [("rivers", &["river"], false), ("roads", &["road"], false), ("places", &["town", "entrance", "exit"], true)];
/// A river is painted if it ends with this share of the greatest one's flow.
const PAINTED_FLOW: f64 = 0.2;

fn flow(object: &Feature) -> f64 {
    object.number("flow_m3_per_s").unwrap_or(0.0)
}

/// The corners along an object, each beside the one before.
fn corners(object: &Feature) -> Vec<[i64; 2]> {
    let mut corners = Vec::new();
    for goal in object.points.iter().map(|point| point.to_array().map(|at| at.round() as i64)) {
        let mut here = corners.pop().unwrap_or(goal);
        corners.push(here);
        while here != goal {
            let axis = usize::from((goal[1] - here[1]).abs() > (goal[0] - here[0]).abs());
            here[axis] += (goal[axis] - here[axis]).signum();
            corners.push(here);
        }
    }
    corners
}

fn described(object: &Feature, id: usize, pixels: u32) -> Value {
    let in_pixels = |point: DVec2| point.to_array().map(|at| (at * f64::from(pixels)).round() as i64);
    let property = |(name, value): (&String, &Value)| {
        let kind = match value {
            Value::Bool(_) => "bool",
            Value::Number(number) if number.is_f64() => "float",
            Value::Number(_) => "int",
            Value::String(_) if name != "kind" && name != "name" => "string",
            _ => return None,
        };
        Some(json!({"name": name, "type": kind, "value": value}))
    };
    let ([x, y], kind) = (in_pixels(object.points[0]), object.kind());
    let name = Some(object.text("name")).filter(|name| !name.is_empty()).unwrap_or(kind);
    let mut value = json!({
        "id": id, "name": name, "type": kind, "x": x, "y": y, "width": 0, "height": 0, "rotation": 0, "visible": true,
        "properties": object.properties.iter().filter_map(property).collect::<Vec<_>>(),
    });
    if object.points.len() == 1 {
        value["point"] = json!(true);
    } else {
        let points = object.points.iter().map(|&point| in_pixels(point));
        value["polyline"] = points.map(|point| json!({"x": point[0] - x, "y": point[1] - y})).collect();
    }
    value
}

/// Those features that a map shows. Their points are in tiles from its north-west corner.
pub struct Features(Vec<Feature>);

impl Features {
    /// For a map of `tiles`.
    pub fn read(job: &Job, tiles: [u32; 2]) -> Result<Self> {
        let cells = job.world.manifest.size;
        let place = |point: DVec2| {
            [0, 1].map(|axis| {
                let share = point[axis] / f64::from(cells[axis]);
                // With a tile for each cell, a cell's centre is a corner.
                share.clamp(0.0, 1.0) * f64::from(tiles[axis]) - if tiles[axis] == cells[axis] { 0.5 } else { 0.0 }
            })
        };
        let mut shown = features::read(job)?;
        // A town's streets are finer than its tile.
        shown.retain(|feature| feature.text("class") != "street");
        shown.iter_mut().flat_map(|feature| &mut feature.points).for_each(|point| *point = place(*point).into());
        Ok(Self(shown))
    }

    /// Paints the larger rivers as water, and then roads and towns as dirt.
    pub fn paint(&self, terrains: &mut Terrains) {
        let least_flow = PAINTED_FLOW * self.0.iter().map(flow).fold(0.0, f64::max);
        let rivers = self.0.iter().filter(|object| object.kind() == "river" && flow(object) >= least_flow);
        let built = self.0.iter().filter(|object| ["road", "town"].contains(&object.kind()));
        for (object, terrain) in
            rivers.map(|river| (river, Terrain::Water)).chain(built.map(|built| (built, Terrain::Dirt)))
        {
            for corner in corners(object) {
                // A road goes over water, and a town is never left in it.
                if let Some(found) = terrains.at(corner).filter(|found| !(terrain.is_wet() && found.is_wet())) {
                    *found = terrain;
                }
            }
        }
    }

    /// The corner and rank of each town.
    pub fn towns(&self) -> Vec<([i64; 2], Rank)> {
        let rank = |town: &Feature| {
            Rank::ALL.iter().copied().find(|rank| rank.name() == town.text("rank")).unwrap_or(Rank::Town)
        };
        self.0.iter().filter(|object| object.kind() == "town").map(|town| (corners(town)[0], rank(town))).collect()
    }

    /// The object layers that are not empty, with ids from `first_id`, and how many objects they hold.
    pub fn layers(&self, pixels: u32, first_id: usize) -> (Vec<Value>, usize) {
        let (mut layers, mut count) = (Vec::new(), 0);
        for (name, kinds, visible) in LAYERS {
            let objects = self.0.iter().filter(|object| kinds.contains(&object.kind()));
            let objects: Vec<_> =
                (count + 1..).zip(objects).map(|(id, object)| described(object, id, pixels)).collect();
            count += objects.len();
            if !objects.is_empty() {
                layers.push(json!({
                    "type": "objectgroup", "id": first_id + layers.len(), "name": name, "x": 0, "y": 0, "opacity": 1,
                    "visible": visible, "draworder": "topdown", "objects": objects,
                }));
            }
        }
        (layers, count)
    }
}
