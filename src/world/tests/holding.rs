//! Jobs in tiles of the default size, whose blocks wait in memory.

use std::cell::Cell;

use super::*;
use crate::error::Error;
use crate::folder::assemble;
use crate::world::stream::Task;

/// Two rows of two tiles.
fn wide<'a>() -> Job<'a> {
    Job::new(&recipe("2100x2100", 0)).layers(&[Layer::Height, Layer::Height16, Layer::Land, Layer::Features])
}

/// The number of files that blocks were written to, and of bands that have receipts.
fn stored(spool: &Path) -> [usize; 2] {
    let bands = |folder: &Path| names(folder).iter().filter(|name| name.starts_with("band-")).count();
    [bands(spool), bands(&spool.join("written"))]
}

#[test]
fn blocks_skip_the_spools_files_as_far_as_there_is_room_and_a_failure_loses_no_tile() {
    let (job, expected) = (wide(), plain(&wide().tile(1024)));
    let (plan, spec) = job.spec().unwrap();
    for (held_bytes, tiles_at_first) in [(1 << 30, 4), (1 << 30, 1), (1 << 30, 3), (1 << 20, 4), (1 << 20, 1)] {
        let (scratch, calls) = (tempfile::tempdir().unwrap(), Cell::new(0));
        let [spool, world] = ["spool", "world"].map(|name| scratch.path().join(name));
        fs::create_dir(&world).unwrap();
        let hook = |_| if calls.replace(calls.get() + 1) == tiles_at_first { Err(Error::Cancelled) } else { Ok(()) };
        let prepare: Prepare = &|_, _| Ok(Box::new(Formula { seed: 0, hook: &hook }));
        let task = Task { held_bytes, ..job.task(&plan, &spec, prepare) };
        let stream = || job.stream(gpu(), &task, &spool, "job", |source| assemble::world(&spec, source, &world));
        if stream().is_err() {
            assert_eq!(stream().unwrap().tiles, 4 - tiles_at_first);
        } else if held_bytes == 1 << 30 {
            assert_eq!(stored(&spool), [0, 9]);
        } else {
            assert_ne!(stored(&spool)[0], 0);
        }
        assert_eq!(contents(&world), expected, "{held_bytes} {tiles_at_first}");
    }
}

#[test]
fn a_job_that_sizes_its_tiles_or_its_memory_or_is_a_shard_holds_nothing() {
    let prepare: Prepare = &|_, _| Err(Error::Cancelled);
    let holds = |job: Job| job.spec().map(|(plan, spec)| job.task(&plan, &spec, prepare).held_bytes > 0).unwrap();
    let jobs = [wide(), wide().tile(2048), wide().memory(1 << 30), wide().shard(1, 2)];
    assert_eq!(jobs.map(holds), [true, false, false, false]);
}
