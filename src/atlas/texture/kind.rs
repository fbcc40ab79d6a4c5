//! The kinds of layer, and which keys each takes.

use super::keys::{
    Bands, Cells, Common, Coverage, Cracks, Edges, Faces, Features, Grain, Heat, Ising, Mask, Noise, Paint, Rain,
    Reaction, Relief, Ripples, Stack, Stones, Strands, Things, Warp, Whole,
};
use crate::params::Droplets;
use crate::params::schema::{Key, Setting, Table, choice, sentence};
use crate::recipe::print::about_keys;
use crate::stages::operators::wgsl::Wgsl;

choice! {
    /// What a layer is.
    Kind {
        /// The same everywhere.
        Fill = "fill",
        /// Fractal noise.
        Noise = "noise",
        /// Voronoi cells.
        Cells = "cells",
        /// The gaps between such cells.
        Cracks = "cracks",
        /// Beds.
        Bands = "bands",
        /// Waves.
        Ripples = "ripples",
        /// Stones that settle.
        Stones = "stones",
        /// Blades, tufts, leaves or twigs.
        Strands = "strands",
        /// Reaction-diffusion.
        GrayScott = "gray-scott",
        /// The domains of a cooling magnet.
        Ising = "ising",
        /// Diffusion of the heights.
        Heat = "heat",
        /// Erosion by rain.
        Droplets = "droplets",
        /// The user's shader.
        Wgsl = "wgsl",
    }
}

type Keys = fn() -> Vec<Key>;

impl Kind {
    /// The keys of this kind, but for those of its mask.
    pub fn keys(self) -> Vec<Key> {
        let painted = [Common::keys, Paint::keys];
        let pattern = [Common::keys, Paint::keys, Relief::keys, Warp::keys, Features::keys, Coverage::keys];
        let strewn = [Common::keys, Paint::keys, Warp::keys, Things::keys];
        let (shared, own): (&[Keys], &[Keys]) = match self {
            Self::Fill => (&painted, &[Relief::keys]),
            Self::Noise => (&pattern, &[Grain::keys, Noise::keys]),
            Self::Cells => (&pattern, &[Grain::keys, Cells::keys, Edges::keys, Faces::keys]),
            Self::Cracks => (&pattern, &[Grain::keys, Cracks::keys, Edges::keys]),
            Self::Bands => (&pattern, &[Grain::keys, Bands::keys, Edges::keys, Faces::keys]),
            Self::Ripples => (&pattern, &[Grain::keys, Ripples::keys]),
            Self::Stones => (&strewn, &[Stones::keys]),
            Self::Strands => (&strewn, &[Strands::keys]),
            Self::GrayScott => (&pattern, &[Reaction::keys]),
            Self::Ising => (&pattern, &[Ising::keys]),
            Self::Heat => (&painted, &[Heat::keys]),
            Self::Droplets => (&painted, &[Rain::keys, Droplets::keys]),
            Self::Wgsl => (&[Common::keys], &[Wgsl::keys]),
        };
        let is_idle = |name: &str| match self {
            Self::Fill => ["relief.height_m", "relief.curve", "paint.shade"].contains(&name),
            Self::Cells | Self::Bands => name == "coverage.softness",
            _ => name == "droplets.sea",
        };
        own.iter().chain(shared).flat_map(|keys| keys()).filter(|key| !is_idle(key.name)).collect()
    }

    fn all() -> Vec<Self> {
        Self::kind(..).examples().iter().filter_map(|word| Self::read(word, ..)).collect()
    }
}

/// Comments that explain every key, for a printed recipe.
pub fn manual() -> String {
    let mut text = format!("#\n# kind = \"layers\": {}\n", sentence(Whole::HELP));
    text += &about_keys(Whole::keys().iter().chain(&Stack::keys()));
    text += "#\n# kind = \"wgsl\": The same with one layer, of that kind, whose keys it takes.\n";
    let mut told = Vec::new();
    for kind in Kind::all() {
        let (old, new): (Vec<_>, Vec<_>) = kind.keys().into_iter().partition(|key| told.contains(&key.name));
        let old: String = old.iter().map(|key| format!(" {}", key.short_name())).collect();
        text += &format!(
            "#\n# A layer with kind = {}.{}{old}\n",
            kind.write(),
            if old.is_empty() { "" } else { " As above:" }
        );
        text += &about_keys(&new);
        told.extend(new.iter().map(|key| key.name));
    }
    text += &format!("#\n# {}\n", sentence(Mask::HELP));
    text + &about_keys(&Mask::keys())
}
