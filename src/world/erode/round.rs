//! One round of droplets over the user's map.
//!
//! A droplet's effect reaches further with every batch, so a long erosion is cut into rounds, each over the whole map.
//! The cut depends on the recipe alone. Between rounds, the change so far lies in a spool.

use std::path::PathBuf;

use crate::error::{Error, Result};
use crate::folder::band::Layout;
use crate::formats::{BLOCK, HeightMap, tiff_writer};
use crate::gpu::Run;
use crate::grid::Region;
use crate::layer::{Layer, Samples};
use crate::passes::droplets;
use crate::passes::units::{METRE, q12};
use crate::random::Key;
use crate::recipe::params::Droplets;
use crate::workers;
use crate::world::scene::Scene;

/// The longest halo of a round. On a tile of 2048 cells it adds a third.
const MOST_REACH: u32 = 160;
/// A change is spooled as the float whose bits are its Q12 metres plus this, which is exact and never NaN.
const BIAS: i32 = 1 << 30;
/// The layer under which it is spooled.
pub const CHANGE: Layer = Layer::Height;

/// The number of rounds, and the droplets of each.
pub fn split(params: &Droplets) -> (u32, Droplets) {
    let share = |rounds: u32| (rounds, Droplets { per_cell: params.per_cell / f64::from(rounds), ..params.clone() });
    let one_batch = droplets::reach(&Droplets { per_cell: f64::MIN_POSITIVE, ..params.clone() });
    let short = |(_, each): &(u32, Droplets)| droplets::reach(each) <= MOST_REACH.max(one_batch);
    (1..).map(share).find(short).unwrap_or_else(|| share(1))
}

fn change_q12(spooled: f32) -> i32 {
    spooled.to_bits() as i32 - BIAS
}

/// The metres of a band of the spool.
pub fn change_m(spooled: Samples) -> Vec<f32> {
    let Samples::F32(spooled) = spooled else { return Vec::new() };
    spooled.into_iter().map(|spooled| change_q12(spooled) as f32 / METRE).collect()
}

/// The spool of a finished round.
#[derive(Clone)]
pub struct Finished {
    pub layout: Layout,
    pub folder: PathBuf,
}

impl Finished {
    /// Adds its change to the heights of `region`.
    fn add_to(&self, heights: &mut [i32], region: Region) -> Result<()> {
        let (side, [west, north]) = (BLOCK as usize, region.origin.map(|at| at as usize));
        let blocks =
            |axis: usize| region.origin[axis] / BLOCK..(region.origin[axis] + region.size[axis]).div_ceil(BLOCK);
        let mut rows = (north..).zip(heights.chunks_mut(region.size[0] as usize));
        for index in blocks(1) {
            let band = self.layout.band(index, std::slice::from_ref(&self.folder))?;
            let changes = workers::map(blocks(0), |column| {
                let change = tiff_writer::unpack_tile(&band.record(CHANGE, column)?.read()?.packed, 1);
                change.ok_or_else(|| Error::Damaged(format!("{} is damaged; delete it", self.folder.display())))
            })?;
            let count = (index as usize + 1) * side - north.max(index as usize * side);
            for (y, row) in rows.by_ref().take(count) {
                let line = changes.iter().flat_map(|block| &block[y % side * side..][..side]).skip(west % side);
                row.iter_mut().zip(line).for_each(|(height, &change)| *height += change_q12(change));
            }
        }
        Ok(())
    }
}

/// A round, whose one layer is the change from the original map.
#[derive(Clone)]
pub struct Round<'a> {
    pub map: &'a HeightMap,
    pub params: &'a Droplets,
    pub key: Key,
    pub index: u32,
    pub before: Option<Finished>,
}

impl Scene for Round<'_> {
    fn tile(&self, run: &Run, region: Region, _: &[Layer]) -> Result<Vec<Samples>> {
        let around = region.grow(droplets::reach(self.params));
        let original: Vec<_> = self.map.window(around)?.into_iter().map(|metres| q12(metres.into())).collect();
        let mut heights = original.clone();
        self.before.iter().try_for_each(|before| before.add_to(&mut heights, around))?;
        let height = run.upload(around, &heights)?;
        drop(heights);

        let spacing = self.map.spacing();
        let sides_m = [0, 1].map(|axis| f64::from(region.grid.size[axis]) * spacing.0[axis]);
        let shape = sides_m.map(|side| side / sides_m[0].max(sides_m[1]));
        let hardness = droplets::hardness(self.params, shape, self.key).make(run, around)?;
        let key = self.key.named("droplets").at(self.index.into());
        let eroded = droplets::erode(run, &height, &hardness, spacing, self.params, key)?;

        let [x, y] = [0, 1].map(|axis| (region.origin[axis] - around.origin[axis]) as usize);
        let rows = original.chunks(around.size[0] as usize).skip(y);
        let cells = rows.flat_map(|row| &row[x..][..region.size[0] as usize]);
        let changes = run.download_part(&eroded.height, region)?.into_iter().zip(cells);
        Ok(vec![Samples::F32(changes.map(|(after, before)| f32::from_bits((after - before + BIAS) as u32)).collect())])
    }

    fn work(&self, region: Region) -> u64 {
        region.grow(droplets::reach(self.params)).cells() as u64
    }
}
