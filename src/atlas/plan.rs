//! Every frame that a recipe asks for, checked with no GPU.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::entry::{self, Instance, Kind};
use super::margins::Margins;
use super::material::{Material, Preset};
use super::params::{Atlas, GrayScott, MAX_FRAMES, Params};
use super::picture::Import;
use super::picture_tile::PictureTile;
use super::recipe::Recipe;
use super::symbol::Symbol;
use super::terrain::{BlobSet, Mix, Terrain};
use super::texture::{self, Texture};
use crate::draw::{Colour, mix, rgb};
use crate::error::{Result, refuse};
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
    Picture(Box<PictureTile>),
    /// One of the plan's textures, shrunk.
    Texture,
    Transition(Mix),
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

pub struct Plan {
    pub seed: u64,
    pub settings: Atlas,
    pub frames: Vec<Frame>,
    pub textures: Vec<Texture>,
    /// In the order of their frames.
    pub terrains: Vec<Terrain>,
    pub blob_sets: Vec<BlobSet>,
    /// Those of the recipe, and those that its entries read.
    pub files: Vec<PathBuf>,
}

impl Frame {
    /// Whether it is drawn on a torus, and has heights.
    pub fn is_seamless(&self) -> bool {
        !matches!(self.maker, Maker::Symbol(_) | Maker::Import(_))
    }
}

impl Plan {
    pub fn new(recipe: &Recipe) -> Result<Self> {
        let mut plan = Self {
            seed: recipe.seed,
            settings: Params::read(&recipe.settings).atlas,
            frames: Vec::new(),
            textures: Vec::new(),
            terrains: Vec::new(),
            blob_sets: Vec::new(),
            files: recipe.provenance.files.clone(),
        };
        let (mut others, mut transitions, mut left_out) = (Vec::new(), Vec::new(), BTreeSet::new());
        for entry in recipe.entries.iter() {
            for instance in entry::instances(entry)? {
                match (instance.kind, instance.variants) {
                    (_, Some(0)) => drop(left_out.insert(&entry.name)),
                    (Kind::Transition, _) => transitions.push((entry, instance)),
                    _ => others.push((entry, instance)),
                }
            }
        }
        transitions.retain(|(_, it)| !it.params.transition.between.iter().any(|name| left_out.contains(name)));
        let mixed: BTreeSet<_> = transitions.iter().flat_map(|(_, it)| &it.params.transition.between).collect();
        for (entry, instance) in others {
            let in_transition = mixed.contains(&instance.name);
            entry
                .blame(plan.add(entry, instance, in_transition).and_then(|()| texture::check_count(&plan.textures)))?;
        }
        for (entry, instance) in &transitions {
            entry.blame(plan.add_transition(instance))?;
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

    pub fn push(&mut self, frame: Frame) -> Result<()> {
        if self.frames.len() == MAX_FRAMES {
            refuse!("an atlas holds at most {MAX_FRAMES} frames");
        }
        self.frames.push(frame);
        Ok(())
    }

    fn add(&mut self, entry: &Entry, mut instance: Instance, in_transition: bool) -> Result<()> {
        let is_texture = instance.design.is_some();
        let side = instance.size.unwrap_or(if is_texture { self.settings.texture } else { self.settings.tile });
        if in_transition {
            instance.size = Some(side);
        }
        let instance @ Instance { kind, name, params, .. } = &instance;
        // The steps of a sweep share their random numbers, so that only the swept keys tell them apart.
        let key = Key::new(self.seed).named(&entry.name).at(params.entry.seed.into());
        let (variants, first) = (self.variants(instance, in_transition)?, self.frames.len());
        for variant in 0..variants {
            let (mut size, own_name) =
                ([side; 2], if variants == 1 { name.clone() } else { format!("{name}/{variant}") });
            if let Some(design) = instance.design.clone() {
                let frame = (in_transition || design.whole.tile).then_some(self.frames.len());
                self.files.extend_from_slice(&design.files);
                self.textures.push(Texture {
                    name: own_name.clone(),
                    side,
                    design,
                    key: key.at(variant.into()),
                    frame,
                });
                size = [self.settings.tile; 2];
                if frame.is_none() {
                    continue;
                }
            }
            let maker = match kind {
                Kind::Material | Kind::Noise => Maker::Material(material(instance, key, variant)?),
                Kind::GrayScott => {
                    let colours = colours(&params.gray_scott.colours, REACTION_COLOURS)?;
                    Maker::Reaction(params.gray_scott.clone(), colours, key.at(variant.into()))
                }
                Kind::World | Kind::Image => {
                    let own = u64::from(params.entry.seed) + u64::from(variant);
                    let import = Import::new(instance, side, self.seed.wrapping_mul(1000).wrapping_add(own))?;
                    self.files.extend_from_slice(import.files());
                    size = import.size;
                    if in_transition {
                        Maker::Picture(PictureTile::new(import, entry, instance)?.into())
                    } else {
                        Maker::Import(import.into())
                    }
                }
                Kind::Layers | Kind::Wgsl => Maker::Texture,
                _ => Maker::Symbol(Symbol::new(instance, key.named(name).at(variant.into()))),
            };
            let trim = params.entry.trim && matches!(maker, Maker::Symbol(_) | Maker::Import(_));
            self.push(Frame { name: own_name, size, trim, maker })?;
        }
        let (liquid, colour) = match self.frames.get(first).map(|frame| &frame.maker) {
            Some(Maker::Material(Material { preset, .. })) => (preset.liquid, preset.colours[1]),
            Some(Maker::Reaction(_, colours, _)) if in_transition => (false, colours[1]),
            Some(Maker::Picture(picture)) => (picture.params.liquid, rgb(key.bits() >> 8)),
            Some(Maker::Texture) if in_transition => (false, rgb(key.bits() >> 8)),
            _ => return Ok(()),
        };
        self.terrains.push(Terrain { name: name.clone(), frames: first..self.frames.len(), liquid, colour });
        Ok(())
    }

    fn variants(&self, instance: &Instance, in_transition: bool) -> Result<u32> {
        let never_join = matches!(instance.kind, Kind::GrayScott | Kind::World | Kind::Layers | Kind::Wgsl);
        Ok(match instance.variants {
            _ if Import::is_file(instance) => 1,
            Some(given @ 2..) if in_transition && never_join => {
                refuse!("`variants` is {given}, but in a transition it must be 1: they would not join one another")
            }
            _ if in_transition && never_join => 1,
            None if instance.design.is_some() => 1,
            given => given.unwrap_or(self.settings.variants),
        })
    }

    pub fn check(&self) -> Result<()> {
        texture::check(&self.textures, &self.settings)?;
        if self.frames.is_empty() && !self.textures.is_empty() {
            return Ok(());
        } else if self.frames.is_empty() {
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
            roughness: noise.roughness,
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
