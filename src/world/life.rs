//! The layers that show life on a world, for every model that has them.

use std::cell::OnceCell;

use super::plan::Plan;
use crate::draw::{Drawing, PAPER, svg};
use crate::error::Result;
use crate::fantasy::{Sheet, plans};
use crate::gpu::{Field, Run, shader};
use crate::grid::Region;
use crate::kernels::noise::Fbm;
use crate::kernels::paint::{Painting, plain};
use crate::kernels::readback::Readback;
use crate::layer::{Layer, Samples};
use crate::life::Life;
use crate::life::geojson::Projection;
use crate::life::land::Land;
use crate::params::Noise;
use crate::recipe::Model;

/// A settled land, and its drawings once they are asked for.
pub struct Settled<'a> {
    plan: &'a Plan<'a>,
    life: Life,
    illustrated: OnceCell<Drawing>,
    ids: OnceCell<Drawing>,
    overlay: OnceCell<Drawing>,
}

/// Settles a land the first time that it is needed, as most layers need none of it.
#[derive(Default)]
pub struct Lazy<'a>(OnceCell<Settled<'a>>);

impl<'a> Lazy<'a> {
    /// The settled land, from `survey` if this is the first time.
    pub fn get(&self, run: &Run, plan: &'a Plan<'a>, survey: impl FnOnce() -> Result<Land>) -> Result<&Settled<'a>> {
        self.beside(run, plan, survey, || Ok(())).map(|both| both.0)
    }

    /// As [`Self::get`]. The GPU does `meanwhile`, which must not need the life, while the host settles the land.
    pub fn beside<T>(
        &self,
        run: &Run,
        plan: &'a Plan<'a>,
        survey: impl FnOnce() -> Result<Land>,
        meanwhile: impl FnOnce() -> Result<T>,
    ) -> Result<(&Settled<'a>, T)> {
        if let Some(settled) = self.0.get() {
            return Ok((settled, meanwhile()?));
        }
        let (land, one_town) = (run.pass("survey", survey)?, plan.model == Model::FourEquations);
        let settle = || Life::new(land, &plan.params, one_town, plan.key.named("life"));
        let (life, made) = run.beside("life", settle, meanwhile)?;
        let [illustrated, ids, overlay] = Default::default();
        Ok((self.0.get_or_init(|| Settled { plan, life, illustrated, ids, overlay }), made))
    }
}

impl Settled<'_> {
    fn sheet(&self) -> Sheet<'_> {
        Sheet::new(&self.life, &self.plan.params, self.plan.key.named("map"))
    }

    /// Output cells for each of the land's.
    fn scale(&self) -> [f64; 2] {
        [0, 1].map(|axis| f64::from(self.plan.grid.size[axis]) / self.life.land.size()[axis])
    }

    fn illustrated(&self, run: &Run) -> Result<&Drawing> {
        run.pass("draw", || Ok(self.illustrated.get_or_init(|| self.sheet().illustrated(&self.plan.params))))
    }

    /// The `fantasy` layer.
    pub fn fantasy(&self, run: &Run, region: Region) -> Result<Samples> {
        let (painting, key) = (
            Painting { drawing: self.illustrated(run)?, scale: self.scale(), ids: false },
            self.plan.key.named("paper"),
        );
        let params = Noise { frequency: 4.0, octaves: 4, amplitude: 0.6, gain: 0.65, lacunarity: 3.3, warp: 0.0 };
        let aged = run
            .kernel(shader!("picture/paper"))
            .read("picture", &painting.over(run, &plain(run, PAPER)?, region)?)
            .read("stains", &Fbm { params, key, shape: self.life.land.grid().shape(), offset: 0.0 }.make(run, region)?)
            .set("key", key.bits())
            .set("rim", region.grid.long_side() / 11 + 1)
            .make(region)?;
        Readback(run, region).bytes::<3>(&aged)
    }

    /// The `zones` layer, on ground of `height` under water of `depth`.
    pub fn zones(&self, run: &Run, height: &Field, depth: &Field, region: Region) -> Result<Samples> {
        let drawing = self.ids.get_or_init(|| plans::ids(&self.sheet(), 1.0 / self.scale()[0]));
        let ids = Painting { drawing, scale: self.scale(), ids: true }.over(run, &plain(run, [0; 4])?, region)?;
        let kernel = run.kernel(shader!("picture/zones")).read("ids", &ids).read("height", height).read("depth", depth);
        Readback(run, region).bytes::<1>(&kernel.set("road", i32::from(plans::id("road")[0])).make(region)?)
    }

    /// A lattice model's own `picture`, with rivers, roads and symbols on it.
    pub fn over(&self, run: &Run, picture: &Field, region: Region) -> Result<Field> {
        let (scale, with_zones) = (self.scale(), self.plan.model == Model::FourEquations);
        let drawing = self.overlay.get_or_init(|| self.sheet().overlay(&self.plan.params, scale[0], with_zones));
        Painting { drawing, scale, ids: false }.over(run, picture, region)
    }

    /// The file of `features`, `scatter` or `fantasy_svg`.
    pub fn document(&self, run: &Run, layer: Layer) -> Result<Vec<u8>> {
        let (plan, land) = (self.plan, &self.life.land);
        let map = Projection::new(land.grid(), plan.georef.resized(plan.grid.size, land.grid().size));
        run.pass("features", || {
            Ok(match layer {
                Layer::FantasySvg => svg::write(self.illustrated(run)?, land.size()).into_bytes(),
                Layer::Scatter => self.life.scatter(&map),
                _ => self.life.features(&map),
            })
        })
    }
}
