//! Reads a place from a GeoJSON file.

use serde_json::Value as Json;
use toml::Value;

use crate::params::schema::Form;
use crate::phrases::{excerpt, suggest};

/// Each geometry in `json`, with the name of its feature.
fn geometries<'a>(json: &'a Json, name: Option<&'a str>, found: &mut Vec<(Option<&'a str>, &'a Json)>) {
    let name =
        json["properties"]["name"].as_str().or(json["properties"]["Name"].as_str()).or(json["id"].as_str()).or(name);
    let members = ["features", "geometries"].into_iter().filter_map(|key| json[key].as_array()).flatten();
    members.chain(json.get("geometry")).for_each(|member| geometries(member, name, found));
    found.extend(json.get("coordinates").map(|_| (name, json)));
}

/// The one place of this form in `text`, or the one whose feature is named `wanted`, as a recipe would give it.
pub fn read(text: &str, form: Form, wanted: Option<&str>) -> Result<Value, String> {
    let json: Json = serde_json::from_str(text).map_err(|cause| format!("it is not GeoJSON: {cause}"))?;
    let (mut all, mut parts) = (Vec::new(), Vec::new());
    geometries(&json, None, &mut all);
    let kind = match form {
        Form::Point => "Point",
        Form::Line => "LineString",
        Form::Polygon => "Polygon",
    };
    for (name, geometry) in all {
        match geometry["type"].as_str().and_then(|own| own.strip_suffix(kind)) {
            Some("") => parts.push((name, &geometry["coordinates"])),
            Some("Multi") => {
                parts.extend(geometry["coordinates"].as_array().into_iter().flatten().map(|part| (name, part)))
            }
            _ => {}
        }
    }
    let chosen: Vec<_> = parts.iter().filter(|part| wanted.is_none() || part.0 == wanted).map(|part| part.1).collect();
    let coordinates = match (&chosen[..], wanted) {
        ([one], _) => *one,
        ([], None) => return Err(format!("it has no {kind}")),
        ([], Some(name)) => {
            let near = suggest(name, parts.iter().filter_map(|part| part.0));
            return Err(format!("it has no {kind} whose `name` is `{}`{near}", excerpt(name)));
        }
        (many, _) => {
            return Err(format!("it has {} of type {kind}; choose one by its `name`, as FILE#NAME", many.len()));
        }
    };
    // A third number is a height.
    let place = |at: &Json| Some(Value::from(vec![at.get(0)?.as_f64()?, at.get(1)?.as_f64()?]));
    let line = |line: &Json| line.as_array()?.iter().map(place).collect::<Option<Vec<_>>>().map(Value::from);
    let value = match form {
        Form::Point => place(coordinates),
        Form::Line => line(coordinates),
        Form::Polygon if coordinates.get(1).is_some() => {
            return Err("its Polygon has a hole, and a place may have none".into());
        }
        Form::Polygon => line(&coordinates[0]),
    };
    value.ok_or_else(|| format!("the coordinates of its {kind} are not pairs of numbers"))
}
