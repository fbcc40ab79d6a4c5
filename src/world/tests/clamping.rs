//! Heights outside the range that windows share.

use super::{Formula, Layer, Prepare, Samples, gpu, job, keep_notes};
use crate::world::World;
use crate::world::cropped::Cropped;

#[test]
fn height16_clamps_what_lies_outside_the_shared_range_and_says_so_once() {
    let mut notes = Vec::new();
    let world = {
        let job = job(0).window([1, 1, 500, 300]).tile(256).on_event(keep_notes(&mut notes));
        let (plan, spec) = job.spec().unwrap();
        let whole = || Box::new(Formula { seed: 0, hook: &|_| Ok(()) });
        let prepare: Prepare = &|run, _| Ok(Box::new(Cropped::new(run, whole(), &plan, &job.monitor)?));
        World::compute(&job, gpu(), &job.task(&plan, &spec, prepare), spec).unwrap()
    };
    let Some(Samples::U16(words)) = world.layer(Layer::Height16) else { panic!("there is no height16") };
    assert_eq!((words[0], words[words.len() - 1], world.height16_range_m()), (0, u16::MAX, Some([-20.0, 10.0])));
    assert!(notes.len() == 1 && notes[0].contains("outside the -20 to 10 m"), "{notes:?}");
}
