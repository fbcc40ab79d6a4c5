//! Textures for 3D engines, read back from their files.

mod layers;
mod maps;
mod recipes;
mod worlds;

use super::{Atlas, Picture};
use crate::export::made;

const SIDE: usize = 96;

/// The texture `t`, 1 m wide, with these keys.
fn texture(atlas: &str, keys: &str) -> Atlas {
    Atlas::bake(&format!(
        "atlas = {{ texture = {SIDE}, preview = false, {atlas} }}\n[[entry]]\nname = 't'\nsize_m = 1\n{keys}"
    ))
}

/// The same from layers, which are named `a`, `b` and so on.
fn layered(layers: &[&str]) -> Atlas {
    let tables: String = layers.iter().zip('a'..).map(|(keys, name)| format!("{name} = {{ {keys} }}\n")).collect();
    let names: Vec<_> = ('a'..).take(layers.len()).collect();
    texture("", &format!("kind = 'layers'\nlayers = {names:?}\n{tables}"))
}

/// The keys of a white shader whose heights are V-shaped grooves with this slope. `axis` is `x` or `y`.
fn grooves(axis: char, slope: f64) -> String {
    let height = format!(
        "mul(abs(((place().{axis} - SIDE / 192) & (SIDE - 1)) - SIDE / 2) * 1000 / 16, params.slope) * (MM / ONE)"
    );
    let text = format!("fn new_surface() -> Surface {{ return Surface({height}, vec3i(ONE), ONE / 2); }}");
    format!("kind = 'wgsl', params.slope = {slope}, text = '{text}'")
}

impl Atlas {
    /// One map of a texture.
    fn map(&self, texture: &str, map: &str) -> Picture {
        Picture::open(&self.path(&format!("textures/{texture}-{map}.png")))
    }

    /// The heights of `t`, row by row.
    fn metres(&self) -> Vec<f64> {
        let range = &self.json("textures.json")["textures"][0]["height_m"];
        let [low, high] = [0, 1].map(|end| range[end].as_f64().unwrap());
        let words = made::Picture::png(&std::fs::read(self.path("textures/t-height.png")).unwrap());
        words.samples.iter().map(|word| low + (high - low) * word / 65535.0).collect()
    }

    /// The share of `t` that is red, on its bare grey.
    fn red_share(&self) -> f64 {
        mean(self.map("t", "albedo").pixels.iter().map(|pixel| f64::from(pixel[0] - pixel[1]) / 255.0))
    }
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let values: Vec<_> = values.into_iter().collect();
    values.iter().sum::<f64>() / values.len() as f64
}
