use std::cell::Cell;
use std::path::PathBuf;
use std::thread::sleep;
use std::time::Duration;

use super::*;
use crate::error::Error;
use crate::formats::HeightMap;
use crate::gpu::Gpu;
use crate::gpu::tests::lose;
use crate::progress::Cancel;

/// Bakes four tiles of 256 cells into `parent/world` and loses the device. Gives the spool.
fn interrupt(job: Job, parent: &Path) -> PathBuf {
    let calls = Cell::new(0);
    let hook = |_| if calls.replace(calls.get() + 1) < 4 { Ok(()) } else { Err(Error::DeviceLost("staged".into())) };
    assert!(matches!(bake_with(&job.tile(256), &parent.join("world"), &hook), Err(Error::DeviceLost(_))));
    let hidden = names(parent);
    assert!(hidden.len() == 1 && hidden[0].starts_with(".world"), "{hidden:?}");
    parent.join(&hidden[0]).join("spool")
}

/// Finishes the job, checks its bytes and that nothing else is left, and gives the number of tiles that it took.
fn finish(job: &Job, parent: &Path) -> u64 {
    let tiles = bake(job, &parent.join("world")).unwrap().tiles;
    assert_eq!(contents(&parent.join("world")), plain(job));
    assert_eq!(names(parent), ["world"]);
    tiles
}

#[test]
fn a_failed_job_goes_on_from_its_finished_tiles() {
    let (scratch, mut notes) = (tempfile::tempdir().unwrap(), Vec::new());
    interrupt(job(0), scratch.path());
    assert_eq!(finish(&job(0).tile(256).on_event(keep_notes(&mut notes)), scratch.path()), 5);
    assert!(notes.len() == 1 && notes[0].starts_with("resuming: 68%"), "{notes:?}");
}

/// The device is lost while other tiles are being read back and encoded: first as each tile begins, then at moments
/// spread over the time that the loop takes.
#[test]
fn a_device_lost_at_any_point_leaves_tiles_that_resume_to_the_same_bytes() {
    let (job, whole) = (job(0).tile(256), plain(&job(0)));
    let (plan, spec) = job.spec().unwrap();
    let mut failures = 0;
    for (tile, micros) in [(0, 0), (1, 0), (2, 0), (5, 0), (8, 0), (1, 300), (2, 1500), (3, 5000), (6, 800), (8, 2500)]
    {
        let (scratch, own, calls) = (tempfile::tempdir().unwrap(), Gpu::open().unwrap(), Cell::new(0));
        let dir = scratch.path().join("world");
        let outcome = std::thread::scope(|scope| {
            let hook = |_| {
                match (calls.replace(calls.get() + 1) == tile, micros) {
                    (false, _) => (),
                    (true, 0) => lose(&own),
                    (true, _) => drop(scope.spawn(|| (sleep(Duration::from_micros(micros)), lose(&own)))),
                }
                Ok(())
            };
            let prepare: Prepare = &|_, _| Ok(Box::new(Formula { seed: 0, hook: &hook }));
            job.bake_scene(&own, &plan, &spec, prepare, &dir)
        });
        if let Err(cause) = outcome {
            assert!(matches!(cause, Error::DeviceLost(_)) && !dir.exists(), "{tile} {micros}: {cause:?}");
            failures += 1;
            bake(&job, &dir).unwrap();
        }
        assert_eq!(contents(&dir), whole, "{tile} {micros}");
    }
    assert!(failures >= 5);
}

#[test]
fn each_further_tile_is_one_readback() {
    let readbacks = |tile| bake(&job(0).tile(tile), tempfile::tempdir().unwrap().path()).unwrap().readbacks;
    assert_eq!(readbacks(256) - readbacks(1024), 8);
}

#[test]
fn a_job_resumes_with_another_tile_size() {
    let scratch = tempfile::tempdir().unwrap();
    interrupt(job(0), scratch.path());
    assert_eq!(finish(&job(0), scratch.path()), 1);
}

#[test]
fn another_seed_layer_list_or_input_reuses_nothing() {
    let [map, other] = [1.0, 2.0].map(|metres| HeightMap::from_metres([8, 8], 10.0, vec![metres; 64]).unwrap());
    for (first, second) in
        [(job(0), job(1)), (job(0), job(0).layers(&[Layer::Height])), (job(0).from(&map), job(0).from(&other))]
    {
        let scratch = tempfile::tempdir().unwrap();
        interrupt(first, scratch.path());
        assert_eq!(finish(&second.tile(256), scratch.path()), 9);
    }
}

#[test]
fn another_version_reuses_nothing() {
    let (scratch, job) = (tempfile::tempdir().unwrap(), job(0).tile(256));
    let (plan, mut spec) = job.spec().unwrap();
    spec.manifest.version = "0.0.1".into();
    let hook = |tile: Region| if tile.origin[1] == 0 { Ok(()) } else { Err(Error::Cancelled) };
    let prepare: Prepare = &|_, _| Ok(Box::new(Formula { seed: 9, hook: &hook }));
    job.bake_scene(gpu(), &plan, &spec, prepare, &scratch.path().join("world")).unwrap_err();
    assert_eq!(finish(&job, scratch.path()), 9);
}

#[test]
fn damaged_pieces_of_the_spool_are_redone() {
    let length = |path: &Path| fs::metadata(path).unwrap().len();
    type Fault<'a> = &'a dyn Fn(&Path);
    let faults: [(Fault, u64); 5] = [
        (&|band| flip(band, length(band) as usize - 1), 6),
        (&|band| fs::File::options().write(true).open(band).unwrap().set_len(length(band) - 9).unwrap(), 6),
        (&|band| flip(band, 9), 8),
        (&|band| fs::remove_file(band).unwrap(), 8),
        (&|band| drop(fs::copy(band.with_file_name("band-0001.blocks"), band)), 8),
    ];
    for (fault, tiles) in faults {
        let scratch = tempfile::tempdir().unwrap();
        fault(&interrupt(job(0), scratch.path()).join("band-0000.blocks"));
        assert_eq!(finish(&job(0).tile(256), scratch.path()), tiles);
    }
}

#[test]
fn cancelling_at_any_event_leaves_no_output_and_the_same_bytes_later() {
    let (scratch, whole) = (tempfile::tempdir().unwrap(), plain(&job(0)));
    let mut stages = std::collections::BTreeSet::new();
    for stop_at in (1..).step_by(2) {
        let (cancel, dir, mut events) = (Cancel::new(), scratch.path().join(stop_at.to_string()), 0);
        let stopping = job(0).tile(256).cancel(cancel.clone()).on_event(|event| {
            events += 1;
            if let (true, Event::Progress { stage, .. }) = (events == stop_at, event) {
                stages.insert(*stage);
                cancel.cancel();
            }
        });
        let Err(error) = bake(&stopping, &dir) else { break };
        assert!(matches!(error, Error::Cancelled) && !dir.exists(), "{error}");
        bake(&job(0), &dir).unwrap();
        assert_eq!(contents(&dir), whole);
    }
    assert!(stages.contains("tiles") && stages.contains("writing"), "{stages:?}");
}

#[test]
fn a_writer_that_fails_stops_the_tiles_and_gives_its_own_error() {
    let (scratch, job, calls) = (tempfile::tempdir().unwrap(), Job::new(&recipe("8192", 0)).tile(256), Cell::new(0));
    let (plan, spec) = job.spec().unwrap();
    let hook = |_| {
        calls.set(calls.get() + 1);
        Ok(())
    };
    let prepare: Prepare = &|_, _| Ok(Box::new(Formula { seed: 0, hook: &hook }));
    let full = || Error::writing(Path::new("map.png"))(std::io::ErrorKind::StorageFull.into());
    let outcome =
        job.stream(gpu(), &job.task(&plan, &spec, prepare), &scratch.path().join("spool"), "job", |_| Err(full()));
    assert_fails(outcome, &["cannot write map.png", "no storage space"]);
    assert!(calls.get() < 1024);
}
