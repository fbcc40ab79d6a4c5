//! One round of droplets over the user's map. Between rounds, the change so far lies in a spool.

use std::path::PathBuf;
use std::sync::Arc;

use super::schedule::Schedule;
use super::valleys;
use crate::error::{Error, Result};
use crate::folder::band::Layout;
use crate::formats::{BLOCK, HeightMap, tiff_writer};
use crate::gpu::{Field, Run, shader};
use crate::grid::{Edges, Grid, Region};
use crate::kernels::reading::Reading;
use crate::kernels::{combine, droplets, resample};
use crate::layer::{AnyLayer, Layer};
use crate::pipeline::{self, Access, Ladder, Level, Phase, Runner, Stage, StageContext};
use crate::progress::Cancel;
use crate::random::Key;
use crate::stages::fields::{HEIGHT, INPUT_HEIGHT};
use crate::stages::list::stage;
use crate::stages::map_reader::InputMap;
use crate::units::{METRE, Spacing, q12};
use crate::workers;
use crate::world::scene::Scene;

/// A change is spooled as the float whose bits are its Q12 metres plus this, which is exact and never NaN.
const BIAS: i32 = 1 << 30;
/// The layer under which it is spooled.
pub const CHANGE: AnyLayer = AnyLayer::Fixed(Layer::Height);

fn change_q12(spooled: f32) -> i32 {
    spooled.to_bits() as i32 - BIAS
}

/// The metres of a block of the spool.
pub fn change_m(spooled: Vec<f32>) -> Vec<f32> {
    spooled.into_iter().map(|spooled| change_q12(spooled) as f32 / METRE).collect()
}

/// The spool of a finished round.
#[derive(Clone)]
pub struct Finished {
    pub layout: Layout,
    pub folder: PathBuf,
}

impl Finished {
    /// Its change over a region of its own grid.
    fn read(&self, region: Region) -> Result<Vec<i32>> {
        let ([west, north], side) = (region.origin, BLOCK as usize);
        let [east, south] = [west + region.size[0], north + region.size[1]];
        let mut change = Vec::with_capacity(region.cells());
        for index in north / BLOCK..south.div_ceil(BLOCK) {
            let band = self.layout.band(index, std::slice::from_ref(&self.folder))?;
            let blocks = workers::map(west / BLOCK..east.div_ceil(BLOCK), |column| {
                let block = tiff_writer::unpack_tile(&band.record(CHANGE, column)?.read()?.packed, 1);
                block.ok_or_else(|| Error::Damaged(format!("{} is damaged; delete it", self.folder.display())))
            })?;
            for y in north.max(index * BLOCK)..south.min((index + 1) * BLOCK) {
                let row = blocks.iter().flat_map(|block| &block[y as usize % side * side..][..side]);
                change.extend(row.skip(west as usize % side).take(region.size[0] as usize).copied().map(change_q12));
            }
        }
        Ok(change)
    }

    /// Its change over a region of the same grid, or of the next rung.
    fn change(&self, run: &Run, region: Region) -> Result<Field> {
        let grid = Grid::new(self.layout.size, Edges::Clamp);
        // The next rung is exactly twice as fine, though an odd side ends half a coarse cell early.
        let doubled = if grid == region.grid { region } else { Region { grid: grid.map(|side| 2 * side), ..region } };
        let footprint = resample::footprint(doubled, grid);
        let mut change = resample::cubic(run, &run.upload(footprint, &self.read(footprint)?)?, doubled)?;
        change.region = region;
        Ok(change)
    }
}

/// A round, whose one layer is the change from the original map.
#[derive(Clone)]
pub struct Round<'a> {
    pub map: &'a HeightMap,
    pub schedule: &'a Schedule,
    pub key: Key,
    pub index: u32,
    pub before: Option<Finished>,
    /// In the first round: what the valleys add to each cell of its grid, if there are any.
    pub valleys: Option<Arc<[i32]>>,
    /// In the last: the mask, if there is one, and the map as the change will be added to it.
    pub mask: Option<[&'a HeightMap; 2]>,
    pub cancel: &'a Cancel,
}

impl Round<'_> {
    /// The same round, with its valleys cut if it is to have any.
    pub fn prepared(&self, run: &Run) -> Result<Self> {
        let Some(length) = self.schedule.valleys.filter(|_| self.index == 0) else { return Ok(self.clone()) };
        let (grid, spacing) = (self.schedule.grid(0), self.map.spacing().scaled(self.schedule.factor(0).into()));
        let (heights, sea, key) = (self.original(grid.whole())?, self.schedule.droplets.sea, self.key.named("valleys"));
        let change = run.timed("valleys", || valleys::change(&heights, grid, spacing, length, sea, key));
        Ok(Self { valleys: Some(change.into()), ..self.clone() })
    }

    /// The original heights over `region`, each the mean of the map's cells under it.
    fn original(&self, region: Region) -> Result<Vec<i32>> {
        let (factor, full) = (self.schedule.factor(self.index), Grid::new(self.map.size(), Edges::Clamp));
        if factor == 1 {
            return Ok(self.map.window(region)?.into_iter().map(|metres| q12(metres.into())).collect());
        }
        let (mut means, columns) = (vec![0; region.cells()], region.size[0] as usize);
        for part in region.squares((2048 / factor).max(1)) {
            self.cancel.check()?;
            let end = [0, 1].map(|axis| part.origin[axis] + part.size[axis]);
            let under = full.region(part.origin.map(|at| (at * factor).into()), end.map(|at| (at * factor).into()));
            let [x, y] = [0, 1].map(|axis| (part.origin[axis] - region.origin[axis]) as usize);
            let (metres, factor, width) = (self.map.window(under)?, factor as usize, under.size[0] as usize);
            for (rows, line) in metres.chunks(factor * width).zip(means.chunks_mut(columns).skip(y)) {
                for (start, mean) in (0..width).step_by(factor).zip(&mut line[x..]) {
                    let cells = rows.chunks(width).flat_map(|row| &row[start..width.min(start + factor)]);
                    let (sum, count) =
                        cells.fold((0.0, 0.0), |(sum, count), &cell| (sum + f64::from(cell), count + 1.0));
                    *mean = q12(sum / count);
                }
            }
        }
        Ok(means)
    }
}

impl std::fmt::Debug for Round<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "round {}", self.index)
    }
}

/// The stage that a round starts with: the map on its grid, with the change so far.
#[derive(Debug)]
struct Ground<'a>(&'a Round<'a>);

impl Stage for Ground<'_> {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[HEIGHT, INPUT_HEIGHT]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let StageContext { run, region, .. } = *context;
        let original = run.upload(region, &self.0.original(region)?)?;
        context.put(INPUT_HEIGHT, original.clone())?;
        let change = match (&self.0.before, &self.0.valleys) {
            (Some(before), _) => before.change(run, region)?,
            (None, Some(valleys)) => run.upload(region.grid.whole(), valleys)?,
            (None, None) => return context.put(HEIGHT, original),
        };
        context.put(HEIGHT, combine::sum(run, [(&original, 1.0), (&change, 1.0)], combine::ANY, region)?)
    }
}

/// Runoff, with a random stream for each round, and then creep.
impl Stage for Round<'_> {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, self.schedule.reach()).reads_around(droplets::CREEP_REACH, &[INPUT_HEIGHT])
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let StageContext { run, region, spacing, ladder, .. } = *context;
        let (params, height) = (&self.schedule.droplets, context.with_halo(HEIGHT)?);
        let shape = ladder.extent_m.map(|side_m| side_m / ladder.long_side_m());
        let hardness = droplets::hardness(params, shape, self.key).make(run, height.region)?;
        let rain = context.key("droplets").at(self.index.into());
        let worn = droplets::runoff(run, &height, &hardness, spacing, params, rain)?.height;
        context.put(HEIGHT, droplets::creep(run, &worn, context.field(INPUT_HEIGHT)?, spacing, region)?)
    }
}

impl Round<'_> {
    fn steps(&self) -> Result<pipeline::Schedule<'_>> {
        let (grid, own) = (self.schedule.grid(self.index), self.map.spacing());
        let spacing = own.scaled(self.schedule.factor(self.index).into());
        let ladder = Ladder::single(grid, [0, 1].map(|axis| f64::from(self.map.size()[axis]) * own.0[axis]));
        let levels = [Phase::World, Phase::Base, Phase::Finish].map(|phase| Level { phase, grid, spacing });
        let list =
            [stage(Phase::Base, "ground", true, Ground(self)), stage(Phase::Finish, "droplets", true, self.clone())];
        let steps = pipeline::Schedule::new(&list, ladder, levels.into(), self.key, &[HEIGHT, INPUT_HEIGHT]);
        steps.map_err(|fault| Error::Input(fault.cause))
    }
}

impl Scene for Round<'_> {
    fn tile(&self, run: &Run, region: Region, _: &[AnyLayer]) -> Result<Vec<Reading>> {
        let fields = Runner::new(run, self.steps()?, None)?.tile(run, region, &[HEIGHT, INPUT_HEIGHT])?;
        let (after, before) = (fields.field(run, HEIGHT)?, fields.field(run, INPUT_HEIGHT)?);
        let kernel = run.kernel(shader!("core/droplets_change")).read("after", after).read("before", before);
        let spooled = kernel.set("sea", self.schedule.droplets.sea).set("bias", BIAS).make(region)?;
        let Some([mask, written]) = self.mask else { return Ok(vec![Reading::floats(&spooled)]) };
        let [spooled, before] = run.download_parts([&spooled, before], region)?;
        let after = spooled.into_iter().zip(before).map(|(spooled, before)| spooled - BIAS + before);
        let changes = after.zip(written.window(region)?).map(|(after, metres)| after - q12(metres.into()));
        let masked = changes.zip(InputMap(mask).mean(run, region, mask.as_share())?);
        let masked = masked.map(|(change, share)| (f64::from(change) * f64::from(share)).round() as i32 + BIAS);
        Ok(vec![Reading::floats(&run.upload(region, &Vec::from_iter(masked))?)])
    }

    fn work(&self, region: Region) -> u64 {
        self.steps().map_or(0, |steps| steps.widest(region).iter().map(|level| level.cells() as u64).sum())
    }
}
