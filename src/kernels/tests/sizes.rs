use super::*;
use crate::gpu::tests::run;
use crate::kernels::noise::Fbm;
use crate::kernels::{anneal, combine, distance, droplets, gray_scott, heat, normal, resample};
use crate::params::{Droplets, GrayScott, Heat, Ising, Noise};
use crate::units::Spacing;

/// No pass gives this, or anything that a few steps could make of it.
const DIRT: i32 = 0x7fff_7f7f;

#[test]
fn the_core_passes_write_every_cell_of_dirty_memory_at_tiny_ragged_and_large_sizes() {
    for size in [[2, 2], [257, 129], [4096, 4096]] {
        let (run, grid, key) = (run(), Grid::new(size, Edges::Clamp), Key::new(1));
        let (region, spacing) = (grid.whole(), Spacing::square(1.0));
        let blank = run.field(region).unwrap();
        let check = |name: &str, allowed: std::ops::Range<i32>, pass: &dyn Fn() -> crate::Result<Field>| {
            drop([(); 4].map(|()| combine::scale(&run, &blank, 0.0, DIRT, combine::ANY).unwrap()));
            let field = pass().unwrap();
            let cells = run.download(&field).unwrap();
            assert_eq!(cells.iter().position(|cell| !allowed.contains(cell)), None, "{name} at {size:?}");
            assert!(cells.iter().any(|&cell| cell != 0), "{name} is blank at {size:?}");
            field
        };
        let fbm = Fbm { params: Noise::default(), key, shape: [1.0; 2], offset: 1.0 };
        let level = check("noise", 1..1 << 17, &|| fbm.make(&run, region));
        check("heat", 1..1 << 17, &|| heat::suppress(&run, &level, &Heat::default()));
        let few_steps = GrayScott { steps: 5, ..GrayScott::default() };
        check("gray_scott", 1..60_000, &|| gray_scott::pattern(&run, &level, &level, &few_steps, key));
        let few_sweeps = Ising { sweeps: 5, refine_sweeps: 1, freeze_sweeps: 1, ..Ising::default() };
        let spins = check("ising", -1..2, &|| anneal::anneal(&run, grid, &few_sweeps, key));
        check("distance", -1 << 21..1 << 21, &|| distance::from_shore(&run, &spins));
        let drizzle = Droplets { per_cell: 0.1, life: 3, radius: 1.8, ..Droplets::default() };
        check("droplets", 1..1 << 17, &|| Ok(droplets::erode(&run, &level, &spins, spacing, &drizzle, key)?.height));
        check("normal", -1 << 23..0, &|| normal::normals(&run, &level, spacing, region));
        let coarse = Map::random(grid.map(|_| 5), 1, 1000).upload(&run);
        check("resample", -500..1500, &|| resample::cubic(&run, &coarse, region));
    }
}
