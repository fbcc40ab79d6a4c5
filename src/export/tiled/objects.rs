//! The world's features on a Tiled map: places and lines as objects, and rivers and roads painted into the ground.

use glam::DVec2;
use serde_json::{Map, Value, json};

use super::terrain::{Terrain, Terrains};
use crate::draw::town::Rank;
use crate::error::Result;
use crate::export::features;
use crate::export::job::Job;

/// Each object layer, the kinds of feature in it, and whether it is shown at first.
const LAYERS: [(&str, &[&str], bool); 3] =
    [("rivers", &["river"], false), ("roads", &["road"], false), ("places", &["town", "entrance", "exit"], true)];
/// A river is painted if it ends with this share of the greatest one's flow.
const PAINTED_FLOW: f64 = 0.2;

/// A point or a line, in tiles from the map's north-west corner.
struct Object {
    properties: Map<String, Value>,
    points: Vec<[f64; 2]>,
}

impl Object {
    fn text(&self, key: &str) -> &str {
        self.properties.get(key).and_then(Value::as_str).unwrap_or_default()
    }

    fn flow(&self) -> f64 {
        self.properties.get("flow_m3_per_s").and_then(Value::as_f64).unwrap_or(0.0)
    }

    /// The corners along it, each beside the one before.
    fn corners(&self) -> Vec<[i64; 2]> {
        let mut corners = Vec::new();
        for goal in self.points.iter().map(|point| point.map(|at| at.round() as i64)) {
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

    fn json(&self, id: usize, pixels: u32) -> Value {
        let in_pixels = |point: [f64; 2]| point.map(|at| (at * f64::from(pixels)).round() as i64);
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
        let ([x, y], kind) = (in_pixels(self.points[0]), self.text("kind"));
        let name = Some(self.text("name")).filter(|name| !name.is_empty()).unwrap_or(kind);
        let mut object = json!({
            "id": id, "name": name, "type": kind, "x": x, "y": y, "width": 0, "height": 0, "rotation": 0, "visible": true,
            "properties": self.properties.iter().filter_map(property).collect::<Vec<_>>(),
        });
        if self.points.len() == 1 {
            object["point"] = json!(true);
        } else {
            let points = self.points.iter().map(|&point| in_pixels(point));
            object["polyline"] = points.map(|point| json!({"x": point[0] - x, "y": point[1] - y})).collect();
        }
        object
    }
}

/// Those features that a map shows.
pub struct Features(Vec<Object>);

impl Features {
    /// For a map of `tiles`.
    pub fn read(job: &Job, tiles: [u32; 2]) -> Result<Self> {
        let cells = job.world.manifest.size;
        let place = |point: &DVec2| {
            [0, 1].map(|axis| {
                let share = point[axis] / f64::from(cells[axis]);
                // With a tile for each cell, a cell's centre is a corner.
                share.clamp(0.0, 1.0) * f64::from(tiles[axis]) - if tiles[axis] == cells[axis] { 0.5 } else { 0.0 }
            })
        };
        // A town's streets are finer than its tile.
        let shown = features::read(job)?.into_iter().filter(|feature| feature.text("class") != "street");
        let objects = shown.map(|feature| Object {
            points: feature.points.iter().map(place).collect(),
            properties: feature.properties,
        });
        Ok(Self(objects.collect()))
    }

    /// Paints the larger rivers as water, and then roads and towns as dirt.
    pub fn paint(&self, terrains: &mut Terrains) {
        let least_flow = PAINTED_FLOW * self.0.iter().map(Object::flow).fold(0.0, f64::max);
        let rivers = self.0.iter().filter(|object| object.text("kind") == "river" && object.flow() >= least_flow);
        let built = self.0.iter().filter(|object| ["road", "town"].contains(&object.text("kind")));
        for (object, terrain) in
            rivers.map(|river| (river, Terrain::Water)).chain(built.map(|built| (built, Terrain::Dirt)))
        {
            for corner in object.corners() {
                // A road goes over water, and a town is never left in it.
                if let Some(found) = terrains.at(corner).filter(|found| !(terrain.is_wet() && found.is_wet())) {
                    *found = terrain;
                }
            }
        }
    }

    /// The corner and rank of each town.
    pub fn towns(&self) -> Vec<([i64; 2], Rank)> {
        let rank = |town: &Object| {
            Rank::ALL.iter().copied().find(|rank| rank.name() == town.text("rank")).unwrap_or(Rank::Town)
        };
        self.0
            .iter()
            .filter(|object| object.text("kind") == "town")
            .map(|town| (town.corners()[0], rank(town)))
            .collect()
    }

    /// The object layers that are not empty, with ids from `first_id`, and how many objects they hold.
    pub fn layers(&self, pixels: u32, first_id: usize) -> (Vec<Value>, usize) {
        let (mut layers, mut count) = (Vec::new(), 0);
        for (name, kinds, visible) in LAYERS {
            let objects = self.0.iter().filter(|object| kinds.contains(&object.text("kind")));
            let objects: Vec<_> = (count + 1..).zip(objects).map(|(id, object)| object.json(id, pixels)).collect();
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
