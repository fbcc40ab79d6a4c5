//! The helpers that other tests lean on can fail.

use std::panic::{AssertUnwindSafe, catch_unwind};

use landkiln::{HeightMap, Job, Layer};

use crate::maps::GPU;
use crate::sandbox::Sandbox;
use crate::tiles::checksums;
use crate::viewer::running::Reply;
use crate::worlds::{assert_has_relief, recipe};

fn panics<T>(check: impl FnOnce() -> T) -> bool {
    catch_unwind(AssertUnwindSafe(check)).is_err()
}

#[test]
fn a_sandbox_notices_a_wrong_status_a_wrong_cause_and_a_file_left_behind() {
    let sandbox = Sandbox::without_driver();
    sandbox.fails("generate nowhere", 2, "nowhere");
    assert!(panics(|| sandbox.succeeds("generate nowhere")));
    assert!(panics(|| sandbox.fails("generate nowhere", 1, "nowhere")));
    assert!(panics(|| sandbox.fails("generate nowhere", 2, "elsewhere")));
    assert!(panics(|| sandbox.fails("galaxy 1", 0, "Added")));
}

#[test]
fn comparing_folders_notices_one_bit_even_in_a_hidden_file() {
    let sandbox = Sandbox::new();
    let [before, after] = ["0", "1"].map(|text| {
        sandbox.put("folder/.hidden", text);
        (sandbox.files(""), checksums(&sandbox.path("folder")))
    });
    assert!(before.0 != after.0 && before.1 != after.1);
}

#[test]
fn a_refusal_must_have_both_its_status_and_its_cause() {
    let reply = Reply { status: 400, head: String::new(), body: b"[7]".into() };
    reply.is_refusal(400, "7");
    assert!(panics(|| reply.is_refusal(404, "7")) && panics(|| reply.is_refusal(400, "8")) && panics(|| reply.json()));
}

#[test]
#[should_panic(expected = "is flat")]
fn a_world_of_zeros_has_no_relief() {
    let (scratch, zeros) = (tempfile::tempdir().unwrap(), HeightMap::from_metres([8, 8], 30.0, vec![0.0; 64]).unwrap());
    Job::new(&recipe("island", "")).from(&zeros).layers(&[Layer::Height]).bake(&GPU, scratch.path()).unwrap();
    assert_has_relief(scratch.path());
}
