//! `atlas.json`: TexturePacker's hash form, as PixiJS and Phaser read it.

use serde_json::{Map, Value, json};

use super::layout::{Page, Placed, stem};
use super::plan::Plan;
use super::sheet::{Drawn, Rect};

/// What every page's description draws on.
pub struct About<'a> {
    pub plan: &'a Plan,
    pub drawn: &'a [Drawn],
    pub pages: usize,
    pub has_maps: bool,
    /// The frames in the texture array.
    pub layers: &'a [usize],
}

impl About<'_> {
    pub fn page(&self, page: &Page, number: usize) -> Value {
        let named = |placed: &Placed| (self.plan.frames[placed.index].name.clone(), self.frame(placed));
        let frames: Map<_, _> = page.placed.iter().map(named).collect();
        let mut meta = json!({
            "app": "landkiln",
            "version": env!("CARGO_PKG_VERSION"),
            "image": format!("{}.png", stem(number)),
            "format": "RGBA8888",
            "size": { "w": page.size[0], "h": page.size[1] },
            "scale": "1",
            "mips": self.plan.settings.mips,
        });
        if self.has_maps {
            let file = |map: &str| (map.to_owned(), format!("{}-{map}.png", stem(number)).into());
            meta["maps"] = Value::Object(["normal", "height", "roughness"].into_iter().map(file).collect());
        }
        if self.pages > 1 {
            let others = (0..self.pages).filter(|&other| other != number);
            meta["related_multi_packs"] = others.map(|other| format!("{}.json", stem(other))).collect();
        }
        json!({ "frames": frames, "meta": meta })
    }

    fn frame(&self, &Placed { index, frame, .. }: &Placed) -> Value {
        let rect = |Rect { origin: [x, y], size: [w, h] }| json!({ "x": x, "y": y, "w": w, "h": h });
        let whole = self.plan.frames[index].size;
        let mut value = json!({
            "frame": rect(frame),
            "rotated": false,
            "trimmed": frame.size != whole,
            "spriteSourceSize": rect(Rect { origin: self.drawn[index].trimmed, ..frame }),
            "sourceSize": { "w": whole[0], "h": whole[1] },
        });
        if let Ok(layer) = self.layers.binary_search(&index) {
            value["layer"] = layer.into();
        }
        value
    }
}

pub fn bytes(value: &Value) -> Vec<u8> {
    format!("{value:#}\n").into_bytes()
}
