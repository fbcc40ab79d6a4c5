//! From a plan to the bytes of each file.

use std::cell::RefCell;
use std::path::Path;

use super::compose::{Composer, Plane};
use super::layout::{self, Page, stem};
use super::maps::{ALBEDO, Map, SURFACE, png};
use super::params::Ktx2;
use super::plan::{Plan, check_pages};
use super::recipe::Recipe;
use super::sets::Set;
use super::sheet::{Drawn, Slots, Stock, cut};
use super::{json, sprites, texture, tiled, tiles, transition};
use crate::error::{Error, Result};
use crate::formats::ktx2::{Encoding, Shape, Texture};
use crate::gpu::{Gpu, Run};
use crate::params::schema::Setting;
use crate::progress::{Cancel, Report};

/// The share of the work that is drawing.
const DRAWING: f64 = 0.4;

/// Takes a file's name and its bytes.
pub type Sink<'a> = &'a dyn Fn(String, Vec<u8>) -> Result<()>;

pub struct Bake<'a> {
    pub plan: &'a Plan,
    pub gpu: &'a Gpu,
    pub cancel: &'a Cancel,
    /// Hears the stage, and the share of the work that is done.
    pub progress: &'a dyn Fn(&'static str, f64),
    pub sink: Sink<'a>,
}

impl Bake<'_> {
    pub fn run(&self) -> Result<(Vec<Page>, Report)> {
        let (plan, run) = (self.plan, &Run::new(self.gpu, self.cancel.clone())?);
        let stock = &self.draw(run)?;
        if plan.frames.is_empty() {
            return Ok((Vec::new(), run.report()));
        }
        let pages = run.pass("pack", || Ok(layout::pages(plan, &stock.drawn)))?;
        check_pages(pages.len())?;
        let has_maps = plan.settings.maps && plan.frames.iter().any(|frame| frame.is_seamless());
        let planes = &[(Plane::Albedo, &ALBEDO[..]), (Plane::Surface, &SURFACE[..])][..1 + usize::from(has_maps)];
        let layers = if plan.settings.array && self.has_mips() { plan.tiles() } else { Vec::new() };
        let steps = planes.len() * (pages.len() + usize::from(!layers.is_empty()));
        let mut done = (0..).map(|step| DRAWING + (1.0 - DRAWING) * f64::from(step) / steps as f64);
        for &(plane, maps) in planes {
            let composer = Composer { run, stock, plane };
            for (number, page) in pages.iter().enumerate() {
                self.paged("pages", done.next().unwrap_or_default());
                self.page(&composer, page, &stem(number), maps)?;
            }
            if !layers.is_empty() {
                self.paged("array", done.next().unwrap_or_default());
                self.array(&composer, &layers, maps)?;
            }
        }
        let about = json::About { plan, drawn: &stock.drawn, pages: pages.len(), has_maps, layers: &layers };
        for (number, page) in pages.iter().enumerate() {
            (self.sink)(format!("{}.json", stem(number)), json::bytes(&about.page(page, number)))?;
            if page.tiles > 0 {
                (self.sink)(format!("{}.tsj", stem(number)), json::bytes(&tiled::tileset(plan, page, number)))?;
            }
        }
        Ok((pages, run.report()))
    }

    fn draw(&self, run: &Run) -> Result<Stock> {
        let (plan, count) = (self.plan, self.plan.frames.len());
        let mut stock = Stock { sheets: Vec::new(), drawn: vec![Drawn::default(); count] };
        if !plan.textures.is_empty() {
            let (cancel, sink) = (self.cancel, self.sink);
            let textures = texture::Bake { textures: &plan.textures, settings: &plan.settings, cancel, sink };
            textures.run(run, &mut stock, &|done| (self.progress)("textures", self.textures_share() * done))?;
        }
        self.paged("worlds", 0.0);
        let imported = |frame: usize| self.paged("worlds", DRAWING * frame as f64 / count as f64);
        sprites::import(run, self.gpu, plan, &mut stock, self.cancel, &imported)?;
        self.paged("drawing", if stock.sheets.is_empty() { 0.0 } else { DRAWING });
        sprites::paint(run, plan, &mut stock)?;
        tiles::draw(run, self.gpu, plan, &mut stock, self.cancel)?;
        transition::draw(run, plan, &mut stock)?;
        Ok(stock)
    }

    /// The share of the work that is textures.
    fn textures_share(&self) -> f64 {
        let textures: f64 = self.plan.textures.iter().map(|texture| f64::from(texture.side.pow(2))).sum();
        textures / (textures + self.plan.pixels() as f64)
    }

    /// Tells of the work on the pages, which follows that.
    fn paged(&self, stage: &'static str, done: f64) {
        (self.progress)(stage, self.textures_share() + (1.0 - self.textures_share()) * done);
    }

    fn encoding(&self, map: &Map) -> Option<Encoding> {
        match (self.plan.settings.ktx2, map.encodings) {
            (Ktx2::None, _) => None,
            (Ktx2::Godot, [_, Encoding::Bc7Srgb]) => Some(Encoding::Bc7),
            (format, encodings) => Some(encodings[usize::from(format.has_blocks())]),
        }
    }

    /// Godot takes one level or all, and all would bleed. Nor does it take an array.
    fn has_mips(&self) -> bool {
        !matches!(self.plan.settings.ktx2, Ktx2::None | Ktx2::Godot)
    }

    fn page(&self, composer: &Composer, page: &Page, stem: &str, maps: &[Map]) -> Result<()> {
        let (run, settings) = (composer.run, &self.plan.settings);
        let mips = if self.has_mips() { settings.mips } else { 0 };
        let fields = composer.page(page.size, &page.placed, mips)?;
        let words =
            run.pass("readback", || fields.iter().map(|field| run.download(field)).collect::<Result<Vec<_>>>())?;
        for map in maps {
            let levels: Vec<_> = words.iter().map(|words| vec![(map.pixels)(words).into_flattened()]).collect();
            let name = format!("{stem}{}.png", map.suffix);
            let png = || png(&levels[0][0], page.size, map.channels, self.cancel);
            let bytes = run.pass("png", || png().map_err(Error::writing(Path::new(&name))))?;
            (self.sink)(name, bytes)?;
            if let Some(encoding) = self.encoding(map) {
                self.ktx2(run, stem, map, &Texture { encoding, shape: Shape::Flat, size: page.size, levels })?;
            }
        }
        Ok(())
    }

    fn array(&self, composer: &Composer, frames: &[usize], maps: &[Map]) -> Result<()> {
        let (run, side) = (composer.run, self.plan.settings.tile);
        let mut words = vec![Vec::new(); side.ilog2() as usize + 1];
        for batch in frames.chunks(Slots::capacity(side)) {
            for (layers, (field, placed)) in words.iter_mut().zip(composer.layers(batch, side)?) {
                let sheet = run.pass("readback", || run.download(&field))?;
                layers.extend(placed.iter().map(|placed| cut(&sheet, field.region.size[0], placed.frame)));
            }
        }
        for (map, encoding) in maps.iter().filter_map(|map| Some((map, self.encoding(map)?))) {
            let level =
                |layers: &Vec<Vec<i32>>| layers.iter().map(|words| (map.pixels)(words).into_flattened()).collect();
            let levels = words.iter().map(level).collect();
            self.ktx2(run, "atlas-array", map, &Texture { encoding, shape: Shape::Array, size: [side; 2], levels })?;
        }
        Ok(())
    }

    fn ktx2(&self, run: &Run, stem: &str, map: &Map, texture: &Texture) -> Result<()> {
        let (name, mut bytes) = (format!("{stem}{}.ktx2", map.suffix), Vec::new());
        run.pass("ktx2", || texture.write(&mut bytes, self.cancel).map_err(Error::writing(Path::new(&name))))?;
        (self.sink)(name, bytes)
    }
}

/// Bakes a plan, and gives each file's name and bytes.
pub fn in_memory(plan: &Plan, gpu: &Gpu, cancel: &Cancel) -> Result<Vec<(String, Vec<u8>)>> {
    let files = RefCell::new(Vec::new());
    let sink = |name, bytes| {
        files.borrow_mut().push((name, bytes));
        Ok(())
    };
    Bake { plan, gpu, cancel, progress: &|_, _| (), sink: &sink }.run()?;
    Ok(files.into_inner())
}

/// Bakes the textures of a recipe that has nothing else, with `side` pixels, as one set of maps and no preview.
pub fn textures(
    mut recipe: Recipe,
    set: Set,
    side: u32,
    gpu: &Gpu,
    cancel: &Cancel,
    sink: &dyn Fn(String, Vec<u8>) -> Result<()>,
) -> Result<()> {
    recipe.set("atlas.sets", set.write())?.set("atlas.texture", side)?.set("atlas.preview", false)?;
    Bake { plan: &Plan::new(&recipe)?, gpu, cancel, progress: &|_, _| (), sink }.run().map(drop)
}
