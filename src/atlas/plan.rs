//! Every frame that a recipe asks for, checked with no GPU.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::entry::{self, Instance, Kind};
use super::margins::Margins;
use super::material::{Material, Preset};
use super::params::{Atlas, GrayScott, MAX_FRAMES, Params};
use super::picture::Import;
use super::recipe::Recipe;
use super::symbol::Symbol;
use crate::draw::{Colour, mix, rgb};
use crate::error::{Result, refuse};
use crate::phrases::suggest;
use crate::random::Key;
use crate::recipe::entries::Entry;
use crate::units::q12;

/// Every frame is on the GPU at once, in up to 8 bytes a pixel.
const MAX_PIXELS: u64 = 1 << 27;
/// Each page's JSON names all the others.
const MAX_PAGES: usize = 256;

const REACTION_COLOURS: [Colour; 4] = [rgb(0x14233c), rgb(0x2f6f8f), rgb(0xe8a45c), rgb(0xfff2d0)];

/// How a frame is made.
pub enum Maker {
    Material(Material),
    Reaction(GrayScott, [Colour; 4], Key),
    /// A Wang tile, from the frames at its corners: north-west, north-east, south-west, south-east.
    Corners([usize; 4]),
    Symbol(Symbol),
    Import(Box<Import>),
}

pub struct Frame {
    pub name: String,
    /// Before trimming.
    pub size: [u32; 2],
    pub trim: bool,
    pub maker: Maker,
}

/// The variants of a material, as frames. They join one another.
pub struct Terrain {
    pub name: String,
    pub frames: std::ops::Range<usize>,
}

pub struct Plan {
    pub settings: Atlas,
    pub frames: Vec<Frame>,
    pub terrains: Vec<Terrain>,
    /// Those of the recipe, and those that its entries read.
    pub files: Vec<PathBuf>,
}

impl Frame {
    /// Whether it is drawn on a torus, and has heights.
    pub fn is_seamless(&self) -> bool {
        matches!(self.maker, Maker::Material(_) | Maker::Reaction(..) | Maker::Corners(_))
    }
}

impl Plan {
    pub fn new(recipe: &Recipe) -> Result<Self> {
        let mut plan = Self {
            settings: Params::read(&recipe.settings).atlas,
            frames: Vec::new(),
            terrains: Vec::new(),
            files: recipe.provenance.files.clone(),
        };
        let (mut transitions, mut left_out) = (Vec::new(), BTreeSet::new());
        for entry in recipe.entries.iter() {
            for instance in entry::instances(entry)? {
                match (instance.kind, instance.variants) {
                    (_, Some(0)) => drop(left_out.insert(&entry.name)),
                    (Kind::Transition, _) => transitions.push((entry, instance)),
                    _ => entry.blame(plan.add(entry, &instance, recipe.seed))?,
                }
            }
        }
        for (entry, Instance { name, params, variants, .. }) in transitions {
            if !params.transition.between.iter().any(|name| left_out.contains(name)) {
                entry.blame(plan.add_transition(&name, &params.transition.between, variants.unwrap_or(1) as usize))?;
            }
        }
        if let ([entry], 0) = (&recipe.entries[..], plan.settings.columns) {
            plan.settings.columns = entry::chart_columns(entry).unwrap_or(0);
        }
        plan.check()?;
        Ok(plan)
    }

    /// The frames that lie in a grid, for Tiled and for the array.
    pub fn tiles(&self) -> Vec<usize> {
        let is_tile = |frame: &Frame| frame.is_seamless() && frame.size == [self.settings.tile; 2];
        (0..self.frames.len()).filter(|&index| is_tile(&self.frames[index])).collect()
    }

    pub fn pixels(&self) -> u64 {
        self.frames.iter().map(|frame| u64::from(frame.size[0]) * u64::from(frame.size[1])).sum()
    }

    /// Adds the Wang tile with these terrains at its corners. `choice` picks the variants that it is made from.
    pub fn add_corners(&mut self, name: String, terrains: [usize; 4], choice: usize) -> Result<()> {
        let corners = terrains.map(|terrain| &self.terrains[terrain].frames).map(|all| all.start + choice % all.len());
        let size = self.frames[corners[0]].size;
        if corners.iter().any(|&corner| self.frames[corner].size != size) {
            refuse!("its materials must all have one `size`");
        }
        self.push(Frame { name, size, trim: false, maker: Maker::Corners(corners) })
    }

    fn push(&mut self, frame: Frame) -> Result<()> {
        if self.frames.len() == MAX_FRAMES {
            refuse!("an atlas holds at most {MAX_FRAMES} frames");
        }
        self.frames.push(frame);
        Ok(())
    }

    fn add(&mut self, entry: &Entry, instance: &Instance, seed: u64) -> Result<()> {
        let Instance { kind, name, params, .. } = instance;
        // The steps of a sweep share their random numbers, so that only the swept keys tell them apart.
        let key = Key::new(seed).named(&entry.name).at(params.entry.seed.into());
        let (side, first) = (instance.size.unwrap_or(self.settings.tile), self.frames.len());
        let variants = if Import::is_file(instance) { 1 } else { instance.variants.unwrap_or(self.settings.variants) };
        for variant in 0..variants {
            let maker = match kind {
                Kind::Material | Kind::Noise => Maker::Material(material(instance, key, variant)?),
                Kind::GrayScott => {
                    let colours = colours(&params.gray_scott.colours, REACTION_COLOURS)?;
                    Maker::Reaction(params.gray_scott.clone(), colours, key.at(variant.into()))
                }
                Kind::World | Kind::Image => {
                    let step = seed.wrapping_mul(1000).wrapping_add(u64::from(params.entry.seed) + u64::from(variant));
                    let import = Import::new(instance, side, step)?;
                    self.files.extend_from_slice(import.files());
                    Maker::Import(Box::new(import))
                }
                _ => Maker::Symbol(Symbol::new(instance, key.named(name).at(variant.into()))),
            };
            let size = if let Maker::Import(import) = &maker { import.size } else { [side; 2] };
            let name = if variants == 1 { name.clone() } else { format!("{name}/{variant}") };
            let trim = params.entry.trim && matches!(maker, Maker::Symbol(_) | Maker::Import(_));
            self.push(Frame { name, size, trim, maker })?;
        }
        if matches!(kind, Kind::Material | Kind::Noise) {
            self.terrains.push(Terrain { name: name.clone(), frames: first..self.frames.len() });
        }
        Ok(())
    }

    /// The index of the terrain with this name.
    pub fn terrain(&self, name: &str) -> Result<usize> {
        match self.terrains.iter().position(|terrain| terrain.name == name) {
            Some(index) => Ok(index),
            None => {
                let near = suggest(name, self.terrains.iter().map(|terrain| &*terrain.name));
                refuse!("no `material` or `noise` entry is named `{name}`{near}")
            }
        }
    }

    fn add_transition(&mut self, name: &str, between: &[String], variants: usize) -> Result<()> {
        let count = between.len();
        if !(2..=4).contains(&count) || between.iter().collect::<BTreeSet<_>>().len() < count {
            refuse!("`between` must name two, three or four different materials");
        }
        let terrains = between.iter().map(|name| self.terrain(name)).collect::<Result<Vec<_>>>()?;
        (0..variants).flat_map(|variant| (0..count.pow(4)).map(move |index| (variant, index))).try_for_each(
            |(variant, index)| {
                let digits = [3, 2, 1, 0].map(|place| index / count.pow(place) % count);
                let code = digits.map(|digit| digit.to_string()).concat();
                let name = if variants == 1 { format!("{name}/{code}") } else { format!("{name}/{code}/{variant}") };
                self.add_corners(name, digits.map(|digit| terrains[digit]), index + index / 4 + variant)
            },
        )
    }

    pub fn check(&self) -> Result<()> {
        if self.frames.is_empty() {
            refuse!("the recipe has no entries; add an `[[entry]]`, or `extends = \"terrain-tiles\"`");
        }
        if self.pixels() > MAX_PIXELS {
            let [asked, most] = [self.pixels(), MAX_PIXELS].map(|pixels| pixels / 1_000_000);
            refuse!("the frames have {asked} million pixels, but one atlas holds {most} million; split the recipe");
        }
        let (margins, mut names) = (Margins::of(&self.settings), BTreeSet::new());
        if margins.cell(1) > margins.page {
            let Atlas { page, mips, extrude, .. } = self.settings;
            let blocks = if self.settings.ktx2.has_blocks() { ", `atlas.ktx2` of \"bc7\" or \"godot\"" } else { "" };
            refuse!(
                "`atlas.page` is {page}, but with `atlas.mips` of {mips}{blocks} and `atlas.extrude` of {extrude}, \
                 even one pixel takes {}; raise the page, or lower the others",
                margins.cell(1)
            );
        }
        for Frame { name, size, .. } in &self.frames {
            let side = margins.cell(size[0].max(size[1]));
            if side > margins.page {
                refuse!(
                    "`{name}` needs {side} pixels with its extrusion, but `atlas.page` allows {}. `atlas.extrude` and `atlas.mips` set the room around a frame",
                    margins.page
                );
            }
            if !names.insert(name) {
                refuse!("two frames would be named `{name}`; a sweep must not repeat a value");
            }
        }
        check_pages(self.min_pages(margins))
    }

    /// The pages that the frames take at least. Those that are trimmed have no size until they are drawn.
    fn min_pages(&self, margins: Margins) -> usize {
        let area = |frame: &Frame| frame.size.map(|side| u64::from(margins.cell(side))).iter().product::<u64>();
        let covered: u64 = self.frames.iter().filter(|frame| !frame.trim).map(area).sum();
        let tiles_a_page = (margins.page / margins.cell(self.settings.tile)).max(1).pow(2);
        self.tiles()
            .len()
            .div_ceil(tiles_a_page as usize)
            .max(covered.div_ceil(u64::from(margins.page).pow(2)) as usize)
    }
}

pub fn check_pages(count: usize) -> Result<()> {
    if count > MAX_PAGES {
        refuse!("the frames take {count} pages or more, but an atlas has at most {MAX_PAGES}; raise `atlas.page`");
    }
    Ok(())
}

fn material(Instance { kind, params, .. }: &Instance, key: Key, variant: u32) -> Result<Material> {
    let Params { material, noise, .. } = params;
    let styled = |preset: Preset, given: &[String], relief: f64| {
        let preset = Preset { depth: preset.depth * relief, colours: colours(given, preset.colours)?, ..preset };
        Result::Ok(Material::new(preset, key, variant))
    };
    Ok(match kind {
        Kind::Noise => Material {
            frequency: f64::from(noise.frequency) / 4.0,
            knobs: [noise.octaves as i32, q12(noise.gain), q12(noise.warp), q12(noise.ridges)],
            ..styled(Preset::NOISE, &noise.colours, noise.relief)?
        },
        _ => Material {
            frequency: material.frequency,
            roughness: material.roughness,
            ..styled(material.material, &material.colours, material.relief / material.frequency)?
        },
    })
}

/// Four colours from none, one, two or four.
fn colours(given: &[String], usual: [Colour; 4]) -> Result<[Colour; 4]> {
    let parse = |text: &String| {
        let digits = text.strip_prefix('#').filter(|hex| hex.len() == 6 && !hex.starts_with('+'))?;
        u32::from_str_radix(digits, 16).ok().map(rgb)
    };
    Ok(match given.iter().map(parse).collect::<Option<Vec<_>>>().as_deref() {
        Some([]) => usual,
        Some(&[only]) => [only; 4],
        Some(&[first, last]) => [0.0, 1.0, 2.0, 3.0].map(|step| mix(first, last, step / 3.0)),
        Some(&[first, second, third, last]) => [first, second, third, last],
        _ => refuse!("`colours` must be one, two or four colours such as \"#4c7d2c\""),
    })
}
