//! The schedule and the runner, on stages that only add up neighbours.

use std::sync::{Arc, Condvar, Mutex};
use std::time::Duration;

use super::ladder::detail_rungs;
use super::*;
use crate::error::Result;
use crate::gpu::tests::run;
use crate::grid::{Edges, Grid};
use crate::kernels::heat;
use crate::random::Key;
use crate::terrain::raster::Raster;
use crate::units::Spacing;

const A: Quantity = Quantity { name: "a", unit: "m", bits: 12 };
const B: Quantity = Quantity { name: "b", unit: "m", bits: 12 };

type Work = fn(&StageContext) -> Result<()>;

#[derive(Debug)]
struct Fake(Access, Work);

impl Stage for Fake {
    fn access(&self, _: Spacing) -> Access {
        self.0.clone()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        self.1(context)
    }
}

fn stage(phase: Phase, name: &'static str, access: Access, work: Work) -> Listed<'static> {
    Listed { name: name.into(), kind: name, phase, enabled: true, added: false, stage: Arc::new(Fake(access, work)) }
}

fn noise(context: &StageContext) -> Raster {
    let key = context.key("noise");
    Raster::from_fn(context.region.grid, |cell| 100.0 * key.at(cell as u64).unit())
}

/// Writes `A` on the world grid, and hands it to the tile.
fn start_list() -> Vec<Listed<'static>> {
    vec![
        stage(Phase::World, "noise", Access::writes(&[A]), |context| context.put(A, noise(context))),
        stage(Phase::Base, "ground", Access::changes(A, 0), |context| context.put(A, context.field(A)?.clone())),
    ]
}

/// Reads 3 cells away, whatever it declares.
fn blur(phase: Phase, declared: u32) -> Listed<'static> {
    stage(phase, "blur", Access::changes(A, declared), |context| {
        context.put(A, heat::diffuse(context.run, &context.with_halo(A)?, 0.2, 3)?)
    })
}

/// From a world grid of 128 cells to an output of 512.
fn schedule(list: &[Listed<'static>], wanted: &[Quantity]) -> std::result::Result<Schedule<'static>, Fault> {
    let ladder = Ladder::doubling(Grid::new([1, 1], Edges::WrapX), 128, 1000.0);
    let level =
        |(phase, side)| Level { phase, grid: Grid::new([side; 2], Edges::WrapX), spacing: Spacing::square(1.0) };
    let levels =
        [(Phase::World, 128), (Phase::Base, 128), (Phase::Rung, 256), (Phase::Rung, 512), (Phase::Finish, 512)];
    Schedule::new(list, ladder, levels.map(level).into(), Key::new(1), wanted)
}

/// `A` over the cells from `start` to `end`.
fn tile(added: &[Listed<'static>], start: [i64; 2], end: [i64; 2]) -> Result<Vec<i32>> {
    let (run, schedule) = (run(), schedule(&[&start_list(), added].concat(), &[A]).unwrap());
    let region = schedule.levels[4].grid.region(start, end);
    let runner = Runner::new(&run, schedule, None)?;
    runner.prepare(&run, &[], &|_, _| ())?;
    run.download_part(runner.tile(&run, region, &[A])?.field(&run, A)?, region)
}

#[test]
fn halos_are_the_sums_of_later_reaches_and_unwanted_stages_do_not_run() {
    let unwanted = stage(Phase::Finish, "far", Access::writes(&[B]).reads_around(40, &[A]), |_| unreachable!());
    let list =
        [start_list(), vec![blur(Phase::Rung, 3), blur(Phase::Rung, 5), blur(Phase::Finish, 4), unwanted]].concat();
    let halos = |wanted| schedule(&list, wanted).unwrap().steps.iter().map(|step| step.halo).collect::<Vec<_>>();
    let [world_and_base, rung] = [&[Some(0); 2][..], &[Some(8), Some(5), Some(0)]];
    assert_eq!(halos(&[A]), [world_and_base, rung, rung, &[Some(4), Some(0), None]].concat());
    assert_eq!(halos(&[B])[8..], [Some(44), Some(40), Some(0)]);
}

#[test]
fn a_tile_equals_its_part_of_the_whole_even_at_the_seam() {
    let blurs = [blur(Phase::Rung, 3), blur(Phase::Finish, 3)];
    let whole = tile(&blurs, [0, 0], [512, 512]).unwrap();
    for [x, y] in [[0, 0], [201, 77], [482, 492]] {
        let part: Vec<_> = whole.chunks(512).skip(y).take(20).flat_map(|row| &row[x..x + 30]).copied().collect();
        assert!(part.iter().any(|&word| word != part[0]));
        assert_eq!(tile(&blurs, [x as i64, y as i64], [x as i64 + 30, y as i64 + 20]).unwrap(), part);
    }
}

#[test]
fn a_stage_that_breaks_its_declaration_is_an_error() {
    let finish = |access, work| stage(Phase::Finish, "rogue", access, work);
    let small: Work = |context| context.put(A, context.run.field(context.region.squares(4).next().unwrap())?);
    for (rogue, cause) in [
        (blur(Phase::Rung, 2), "`blur` reads further than it declared"),
        (finish(Access::writes(&[A]), |context| context.field(A).map(drop)), "did not declare that it reads `a`"),
        (finish(Access::changes(A, 0), |_| Ok(())), "did not write `a`"),
        (finish(Access::changes(A, 0), small), "left cells of its region out of `a`"),
    ] {
        let error = tile(&[rogue], [100, 100], [130, 120]).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_later_stage_runs_while_an_earlier_one_works_on_the_host() {
    static RAN: (Mutex<bool>, Condvar) = (Mutex::new(false), Condvar::new());
    // It can only end well once the other has run. The limit is for a runner that would leave it waiting.
    let waits: Work = |context| {
        let wait =
            || *RAN.1.wait_timeout_while(RAN.0.lock().unwrap(), Duration::from_secs(120), |ran| !*ran).unwrap().0;
        assert!(context.on_host(wait)?);
        context.put(A, noise(context))
    };
    let releases: Work = |context| {
        *RAN.0.lock().unwrap() = true;
        RAN.1.notify_all();
        context.put(B, noise(context))
    };
    let list = [
        stage(Phase::World, "host", Access::writes(&[A]), waits),
        stage(Phase::World, "gpu", Access::writes(&[B]), releases),
    ];
    let run = run();
    Runner::new(&run, schedule(&list, &[A, B]).unwrap(), None).unwrap().prepare(&run, &[], &|_, _| ()).unwrap();
}

#[test]
fn rungs_are_bounded_however_a_map_is_stretched() {
    let sides = [2, 3, 64, 150, 256, 1000, 16_384, 131_072];
    let grids: Vec<_> = sides.iter().flat_map(|&x| sides.map(|y| Grid::new([x, y], Edges::Clamp))).collect();
    for (base, output) in grids.iter().flat_map(|base| grids.iter().map(move |output| (*base, *output))) {
        let last = detail_rungs(base, output).pop().unwrap_or(base);
        for axis in 0..2 {
            let (own, wanted) = (last.size[axis], output.size[axis]);
            assert!(f64::from(own) * 1.1 >= f64::from(wanted), "{base:?} {output:?}");
            assert!(own == base.size[axis] || own <= (16 * wanted).min(1 << 18), "{base:?} {output:?}");
        }
    }
}
