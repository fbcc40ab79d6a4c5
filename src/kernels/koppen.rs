//! The climate of each cell of a sphere, its Köppen class, and the biome that follows from that.

use crate::error::Result;
use crate::gpu::{Dispatch, Field, Run, shader};
use crate::grid::Region;
use crate::units::fixed;

macro_rules! classes {
    ($($($code:literal)+ => $biome:literal,)+) => {
        /// The code of each id. Ids are stored in worlds, and `climate/koppen.wgsl` counts on their order.
        pub const CLASSES: &[&str] = &[$($($code,)+)+];
        const BIOME_FROM_CLASS: &[&str] = &[$($(($code, $biome).1,)+)+];
    };
}

classes! {
    "sea" => "sea",
    "Af" => "tropical rainforest",
    "Am" => "tropical seasonal forest",
    "Aw" => "savanna",
    "BWh" => "hot desert",
    "BWk" => "cold desert",
    "BSh" => "shrubland",
    "BSk" => "grassland",
    "Csa" "Csb" "Csc" => "shrubland",
    "Cwa" "Cwb" "Cwc" "Cfa" "Cfb" => "temperate forest",
    "Cfc" => "temperate rainforest",
    "Dsa" "Dsb" => "grassland",
    "Dsc" "Dsd" => "boreal forest",
    "Dwa" "Dwb" => "temperate forest",
    "Dwc" "Dwd" => "boreal forest",
    "Dfa" "Dfb" => "temperate forest",
    "Dfc" "Dfd" => "boreal forest",
    "ET" => "tundra",
    "EF" => "snow and ice",
}

/// For each class id, the place of its biome in `biomes`, padded to whole vectors.
pub fn biome_from_class(biomes: &[&str]) -> [i32; 32] {
    let id = |name: &&str| biomes.iter().position(|biome| biome == name);
    std::array::from_fn(|class| BIOME_FROM_CLASS.get(class).and_then(id).unwrap_or(0) as i32)
}

/// The ground of some cells.
pub struct Cells<'a> {
    pub height: &'a Field,
    /// The world grid's heights, in the same cells.
    pub broad_height: &'a Field,
    /// Q16 noise.
    pub mottle: &'a Field,
    pub lapse_c_per_km: f64,
    pub region: Region,
}

impl Cells<'_> {
    /// Their temperature and rain, from the first at sea level on any grid, and the world grid's rain in these cells.
    pub fn weather(&self, run: &Run, sea_level_c: &Field, broad_rain: &Field) -> Result<[Field; 2]> {
        let kernel = (run.kernel(shader!("climate/local")).read("sea_level", sea_level_c))
            .read("broad_rain", broad_rain)
            .read("broad_height", self.broad_height)
            .read("height", self.height)
            .read("mottle", self.mottle)
            .set("lapse_c_per_m_q20", fixed(self.lapse_c_per_km / 1000.0, 20));
        run.pass("local climate", || kernel.make_all(self.region, ["temperature", "rain"]))
    }
}

/// The kernel of [`classify`], with nothing bound.
pub fn kernel<'a>(run: &'a Run) -> Dispatch<'a> {
    let id = |code| CLASSES.iter().position(|class| *class == code).unwrap_or(0) as u32;
    let firsts = [("AF", "Af"), ("BWH", "BWh"), ("BSH", "BSh"), ("CSA", "Csa"), ("DSA", "Dsa"), ("ET", "ET")];
    firsts
        .into_iter()
        .fold(run.kernel(shader!("climate/koppen")), |kernel, (name, code)| kernel.constant(name, id(code)))
}

/// The words of `lib/koppen.wgsl`, from a year's temperature and rain, and the members of its `Summary` on any grid.
pub fn classify(run: &Run, height: &Field, year: &[Field; 2], summary: &[&Field], region: Region) -> Result<Field> {
    let kernel = kernel(run).read("height", height).read("temperature", &year[0]).read("rain", &year[1]);
    let names = ["warmest", "fourth", "coldest", "driest", "allowance", "dry_summer", "dry_winter"];
    let kernel = names.into_iter().zip(summary).fold(kernel, |kernel, (name, field)| kernel.read(name, field));
    run.pass("koppen", || kernel.cost(64).make(region))
}
