//! The page's files, which are in the binary. No request ever names a file on the disk.

use super::answer::Answer;

macro_rules! files {
    ($($name:literal),+ $(,)?) => { &[$(($name, include_str!(concat!("../../assets/viewer/", $name)))),+] };
}

const FILES: &[(&str, &str)] = files![
    "core/api.js",
    "core/camera.js",
    "core/dom.js",
    "core/gestures.js",
    "core/math.js",
    "core/sparks.js",
    "core/stage.js",
    "editor/controls.js",
    "editor/editor.js",
    "galaxy/bodies.js",
    "galaxy/card.js",
    "galaxy/flight.js",
    "galaxy/glow.js",
    "galaxy/labels.js",
    "galaxy/list.js",
    "galaxy/view.js",
    "icon.svg",
    "index.html",
    "main.js",
    "shaders/backdrop.glsl",
    "shaders/ball.glsl",
    "shaders/common.glsl",
    "shaders/ground.glsl",
    "shaders/sparks.glsl",
    "style.css",
    "tabs.js",
    "world/air.js",
    "world/ground.js",
    "world/mesh.js",
    "world/orbit.js",
    "world/palette.js",
    "world/readout.js",
    "world/shape.js",
    "world/tiles.js",
    "world/view.js",
];

/// The file at the path of a URL.
pub fn find(path: &str) -> Option<Answer> {
    let name = if path == "/" { "index.html" } else { path.strip_prefix('/')? };
    let (_, text) = FILES.iter().find(|file| file.0 == name)?;
    let kind = match name.rsplit_once('.')?.1 {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "js" => "text/javascript; charset=utf-8",
        "svg" => "image/svg+xml",
        _ => "text/plain; charset=utf-8",
    };
    Some(Answer { kind, body: text.as_bytes().to_vec() })
}
