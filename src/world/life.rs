//! The layers that show life on a world, for every model that has them.

use std::cell::OnceCell;
use std::rc::Rc;

use glam::DVec2;

use super::plan::Plan;
use crate::draw::{Drawing, PAPER, svg};
use crate::error::Result;
use crate::fantasy::{CloseUp, Sheet, plans, states};
use crate::gpu::{Field, Run, shader};
use crate::grid::Region;
use crate::kernels::noise::Fbm;
use crate::kernels::paint::{Painting, plain};
use crate::kernels::reading::{Reading, Side};
use crate::kernels::resample;
use crate::layer::{AnyLayer, Layer};
use crate::life::geojson::Projection;
use crate::life::people::Country;
use crate::life::{Life, documents};
use crate::params::Noise;
use crate::progress::Monitor;
use crate::recipe::{Model, Recipe};
use crate::units::q12;

/// The towns for each state of a recipe that gives no number of states.
const TOWNS_A_STATE: u32 = 4;

/// `recipe` with states, if it has none and yet their layer is picked out. Asking for all layers changes no recipe.
pub fn with_states(recipe: &Recipe, plan: &Plan, layers: &[AnyLayer]) -> Result<Option<Recipe>> {
    const KEY: &str = "states.count";
    let has = |layer: &Layer| layers.contains(&(*layer).into());
    if plan.has_states() || !has(&Layer::States) || plan.available().iter().all(has) {
        return Ok(None);
    }
    let (mut recipe, count) = (recipe.clone(), plan.params.towns.count.div_ceil(TOWNS_A_STATE).max(1));
    let note = match recipe.provenance.given.get(KEY) {
        Some(true) => format!("`{KEY}` is 0, so the layer `states` is empty"),
        _ => {
            recipe.set(KEY, count)?.provenance.given.remove(KEY);
            format!("the layer `states` needs states, so this world has `{KEY}` = {count}")
        }
    };
    recipe.provenance.notes.push(note);
    Ok(Some(recipe))
}

/// A settled land, and its drawings once they are asked for.
pub struct Settled<'a> {
    plan: &'a Plan<'a>,
    pub life: Rc<Life>,
    illustrated: OnceCell<Drawing>,
    ids: OnceCell<Drawing>,
    overlay: OnceCell<Drawing>,
    states: OnceCell<Drawing>,
    close_up: OnceCell<CloseUp>,
    /// Q12 people on a square kilometre, in each of the land's cells.
    density: OnceCell<Vec<i32>>,
}

impl<'a> Settled<'a> {
    /// Tells `monitor` of anything that did not fit.
    pub fn new(plan: &'a Plan<'a>, life: Rc<Life>, monitor: &Monitor) -> Self {
        monitor.notes(&super::notes::on_life(plan, &life));
        let [illustrated, ids, overlay, states] = Default::default();
        Self { plan, life, illustrated, ids, overlay, states, close_up: OnceCell::new(), density: OnceCell::new() }
    }

    fn sheet(&self) -> Sheet<'_> {
        Sheet::new(&self.life, &self.plan.params, self.plan.key.named("map"))
    }

    /// Output cells for each of the land's.
    fn scale(&self) -> DVec2 {
        self.plan.grid.extent() / self.life.land.size()
    }

    fn illustrated(&self, run: &Run) -> Result<&Drawing> {
        run.pass("draw", || Ok(self.illustrated.get_or_init(|| self.sheet().illustrated(&self.plan.params))))
    }

    /// The `fantasy` layer.
    pub fn fantasy(&self, run: &Run, region: Region) -> Result<Reading> {
        self.aged(run, &self.paint(run, self.illustrated(run)?, &plain(run, PAPER)?, region)?, region)
    }

    fn paint(&self, run: &Run, drawing: &Drawing, canvas: &Field, region: Region) -> Result<Field> {
        Painting { drawing, scale: self.scale(), ids: false }.over(run, canvas, region)
    }

    /// The sheet of a close-up, and all that is drawn on it once.
    fn closer(&self, run: &Run) -> Result<(Sheet<'_>, &CloseUp)> {
        let sheet = self.sheet().closer(self.plan.grid.long_side());
        let close_up =
            run.pass("draw", || Ok(self.close_up.get_or_init(|| CloseUp::new(&sheet, &self.plan.params.names))))?;
        Ok((sheet, close_up))
    }

    /// The `fantasy` layer as a close-up, with a `wash` of the ground's own slopes and waters.
    pub fn close_up(&self, run: &Run, wash: &Field, region: Region) -> Result<Reading> {
        let ((sheet, whole), corners) = (self.closer(run)?, region.corners().map(|corner| corner / self.scale()));
        let paint = |canvas: Field, drawing: &Drawing| self.paint(run, drawing, &canvas, region);
        let land = [&whole.under, &whole.trees(&sheet, corners)].into_iter().try_fold(plain(run, PAPER)?, paint)?;
        let ground = run.kernel(shader!("picture/over")).read("upper", wash).read("lower", &land).make(region)?;
        let squares = whole.squares(&sheet, &self.plan.params.names, corners);
        self.aged(run, &[&whole.over, &squares].into_iter().try_fold(ground, paint)?, region)
    }

    /// The samples of a `picture` on old paper.
    fn aged(&self, run: &Run, picture: &Field, region: Region) -> Result<Reading> {
        let key = self.plan.key.named("paper");
        let params = Noise { frequency: 4.0, octaves: 4, amplitude: 0.6, gain: 0.65, lacunarity: 3.3, warp: 0.0 };
        let aged = run
            .kernel(shader!("picture/paper"))
            .read("picture", picture)
            .read("stains", &Fbm { params, key, shape: self.life.land.grid().shape(), offset: 0.0 }.make(run, region)?)
            .set("key", key.bits())
            .set("rim", region.grid.long_side() / 11 + 1)
            .make(region)?;
        Ok(Reading::bytes(&aged))
    }

    /// The `zones` layer, on ground of `height` under water of `depth`.
    pub fn zones(&self, run: &Run, height: &Field, depth: &Field, region: Region) -> Result<Reading> {
        let drawing = self.ids.get_or_init(|| plans::ids(&self.sheet(), 1.0 / self.scale().x));
        let ids = Painting { drawing, scale: self.scale(), ids: true }.over(run, &plain(run, [0; 4])?, region)?;
        let kernel = run.kernel(shader!("picture/zones")).read("ids", &ids).read("height", height).read("depth", depth);
        Ok(Reading::bytes(&kernel.set("road", i32::from(plans::id("road")[0])).make(region)?))
    }

    /// The `states` layer, on ground of `height`.
    pub fn states(&self, run: &Run, height: &Field, region: Region) -> Result<Reading> {
        let drawing = self.states.get_or_init(|| states::ids(&self.life.realm, 1.0 / self.scale().min_element()));
        let ids = Painting { drawing, scale: self.scale(), ids: true }.over(run, &plain(run, [0; 4])?, region)?;
        Reading::bytes(&ids).on_one_side(run, height, Side::Land, region)
    }

    /// The `population` layer, on ground of `height`.
    pub fn population(&self, run: &Run, height: &Field, region: Region) -> Result<Reading> {
        let (land, people_per_km2) = (&self.life.land, self.plan.params.states.people_per_km2);
        let density = self.density.get_or_init(|| {
            Country::survey(land).food.values.iter().map(|&food| q12(f64::from(food) * people_per_km2)).collect()
        });
        let density = resample::sampled(run, &run.upload(land.grid().whole(), density)?, region)?;
        Reading::beyond_zero(&density, 1).on_one_side(run, height, Side::Land, region)
    }

    /// A lattice model's own `picture`, with rivers, roads and symbols on it.
    pub fn over(&self, run: &Run, picture: &Field, region: Region) -> Result<Field> {
        let (scale, with_zones) = (self.scale(), self.plan.model == Model::FourEquations);
        let drawing = self.overlay.get_or_init(|| self.sheet().overlay(&self.plan.params, scale.x, with_zones));
        self.paint(run, drawing, picture, region)
    }

    /// From the land's cells to the map's coordinates.
    pub fn projection(&self) -> Projection {
        let (plan, grid) = (self.plan, self.life.land.grid());
        Projection::new(grid, plan.georef.resized(plan.grid.size, grid.size)).clipped(plan.part_corners())
    }

    /// The file of `features`, `scatter` or `fantasy_svg`, or the legend of `states`.
    pub fn document(&self, run: &Run, layer: Layer) -> Result<Vec<u8>> {
        let (plan, land, map) = (self.plan, &self.life.land, self.projection());
        run.pass("features", || {
            Ok(match layer {
                // It is measured in pixels, as a hundredth of a cell would show.
                Layer::FantasySvg if plan.is_close_up() => {
                    let ((sheet, whole), factor) = (self.closer(run)?, self.scale().max_element());
                    let corners = plan.window.corners().map(|corner| corner / self.scale());
                    let mut drawing = whole.plain(&sheet, &plan.params.names, corners);
                    drawing.shapes.iter_mut().for_each(|shape| *shape = shape.moved(factor, DVec2::ZERO));
                    svg::write(&drawing, land.size(), Some(corners.map(|corner| corner * factor))).into_bytes()
                }
                Layer::FantasySvg => {
                    let view = plan.part().map(|window| window.corners().map(|corner| corner / self.scale()));
                    svg::write(self.illustrated(run)?, land.size(), view).into_bytes()
                }
                Layer::Scatter => documents::scatter(&self.life.rows(), &map),
                Layer::States => serde_json::json!(self.life.legend()).to_string().into_bytes(),
                _ => self.life.features(&map),
            })
        })
    }
}
