use super::{gpu, run};
use crate::error::{Error, Result};
use crate::gpu::pace::LEAST_WORK;
use crate::gpu::{Field, Gpu, Run, Shader};
use crate::grid::{Edges, Grid, Region};
use crate::progress::{Cancel, Report};

const NUMBER: Shader = Shader {
    name: "test/number",
    text: "#write result
           struct Params { first: i32 }
           fn run(cell: vec2i) { put_result(cell, p.first + cell.y * frames.here.world.x + cell.x); }",
};
const INCREMENT: Shader = Shader {
    name: "test/increment",
    text: "#read source
           #write result
           fn run(cell: vec2i) { put_result(cell, source(cell) + 1); }",
};

fn whole(size: [u32; 2]) -> Region {
    Grid::new(size, Edges::Clamp).whole()
}

fn numbered(run: &Run, region: Region, first: i32) -> Result<Field> {
    run.kernel(NUMBER).set("first", first).make(region)
}

fn counts_up(run: &Run, size: [u32; 2]) -> Result<bool> {
    let cells = run.download(&numbered(run, whole(size), 7)?)?;
    Ok(cells.into_iter().eq(7..7 + whole(size).cells() as i32))
}

fn message<T>(outcome: Result<T>) -> String {
    match outcome {
        Err(Error::Gpu(message)) => message,
        other => panic!("not a GPU error: {:?}", other.err()),
    }
}

#[test]
fn every_cell_is_run_and_read_back_at_any_size() {
    for size in [[1, 1], [2, 2], [257, 129], [8192, 1], [1, 8192], [5793, 5793]] {
        assert!(counts_up(&run(), size).unwrap(), "{size:?}");
    }
}

#[test]
fn a_region_across_the_wrap_runs_in_world_coordinates() {
    let (run, region) = (run(), Grid::new([10, 10], Edges::WrapBoth).region([9, -1], [12, 1]));
    assert_eq!(run.download(&numbered(&run, region, 0).unwrap()).unwrap(), [99, 90, 91, 9, 0, 1]);
}

#[test]
fn a_part_that_a_field_does_not_hold_is_an_error() {
    let (run, grid) = (run(), Grid::new([10, 10], Edges::Clamp));
    let field = numbered(&run, grid.region([2, 2], [6, 6]), 0).unwrap();
    assert_eq!(run.download_part(&field, grid.region([4, 5], [6, 6])).unwrap(), [54, 55]);
    for outside in [grid.region([0, 0], [3, 3]), grid.region([5, 5], [8, 8])] {
        message(run.download_part(&field, outside));
    }
}

#[test]
fn a_long_loop_keeps_two_textures_and_an_upload_waits_for_earlier_reads() {
    let (run, region) = (run(), whole([8, 8]));
    let mut field = run.upload(region, &[0; 64]).unwrap();
    // More dispatches than one submission has uniforms for.
    for _ in 0..1500 {
        field = run.kernel(INCREMENT).read("source", &field).make(region).unwrap();
    }
    let reused = run.upload(region, &[-9; 64]).unwrap();
    assert_eq!(run.report().peak_gpu_bytes, 2 * 4 * 64);
    assert_eq!([&field, &reused].map(|field| run.download(field).unwrap()), [[1500; 64], [-9; 64]]);
}

#[test]
fn heavy_work_is_cut_into_bounded_submissions() {
    let (run, region) = (run(), whole([64, 100]));
    let ten_rows_each = (LEAST_WORK / 640) as u32;
    let field = run.kernel(NUMBER).set("first", 0).cost(ten_rows_each).make(region).unwrap();
    // A quick adapter is given more at a time once it has shown its speed.
    assert!(run.report().dispatches == 10 && (2..10).contains(&run.report().submissions));
    assert!(run.download(&field).unwrap().into_iter().eq(0..6400));
}

#[test]
fn an_invocation_of_several_cells_runs_each_once_whatever_the_bands() {
    let text = "#buffer visits
                #cells 16
                fn run(cell: vec2i) { atomicAdd(&visits[cell.y * 40 + cell.x], 1); }";
    for rows_in_a_band in [1, 7, 16, 33, 100] {
        let run = run();
        let visits = run.buffer("sums", 40 * 110).unwrap();
        let kernel = run.kernel(Shader { name: "test/visits", text }).buffer("visits", &visits);
        kernel.cost((LEAST_WORK / 40 / rows_in_a_band) as u32).run(whole([40, 75])).unwrap();
        assert_eq!(run.download_buffer(&visits).unwrap(), [vec![1; 40 * 75], vec![0; 40 * 35]].concat());
    }
}

#[test]
fn a_kernel_compiled_ahead_is_the_one_dispatched_and_a_broken_one_fails_only_when_it_is() {
    let (run, region) = (run(), whole([4, 4]));
    let [sound, broken] = [Shader { name: "test/ahead", ..NUMBER }, Shader { name: "test/broken ahead", text: "fn" }];
    let forms = || gpu().kernels.lock().unwrap().keys().filter(|key| key.starts_with(sound.name)).count();
    let until_begun = || {
        while forms() == 0 {
            std::thread::yield_now();
        }
    };
    run.compiling(vec![run.kernel(broken), run.kernel(sound)], region.grid, until_begun);
    assert_eq!(forms(), 1);
    let field = run.kernel(sound).set("first", 0).make(region).unwrap();
    assert!(run.download(&field).unwrap().into_iter().eq(0..16));
    assert_eq!(forms(), 1);
    assert!(message(run.kernel(broken).make(region)).contains("broken ahead"));
}

#[test]
fn a_cancelled_job_stops_at_its_next_submission() {
    let cancel = Cancel::new();
    let run = Run::new(gpu(), cancel.clone()).unwrap();
    assert!(counts_up(&run, [4, 4]).unwrap());
    let before = run.report().submissions;
    cancel.cancel();
    let heavy = run.kernel(NUMBER).set("first", 0).cost(u32::MAX).make(whole([64, 100]));
    assert!(matches!(heavy, Err(Error::Cancelled)));
    assert_eq!(run.report().submissions, before);
}

#[test]
fn running_out_of_memory_is_a_typed_error_and_smaller_work_goes_on() {
    let run = run();
    assert!(matches!(run.field(whole([gpu().max_side() + 1, 1])), Err(Error::OutOfMemory(_))));
    assert!(matches!(run.buffer("sums", gpu().max_words() as usize + 1), Err(Error::OutOfMemory(_))));
    run.limit_memory(Some(1 << 20));
    assert!(matches!(counts_up(&run, [600, 600]), Err(Error::OutOfMemory(_))));
    // Each of these fits only once the spare texture of the one before is let go.
    for side in [300, 310, 320] {
        assert!(counts_up(&run, [side, side]).unwrap());
    }
    assert!(run.report().peak_gpu_bytes <= 1 << 20);
}

#[test]
fn a_command_that_wgpu_refuses_is_a_typed_error_that_names_the_adapter() {
    let (run, region) = (run(), whole([4, 4]));
    let field = run.field(region).unwrap();
    let in_place =
        run.pass("wrong", || run.kernel(INCREMENT).read("source", &field).write("result", &field).run(region));
    assert!(message(in_place.and_then(|()| run.finish())).starts_with(&gpu().adapter().name));
    assert!(counts_up(&super::run(), [4, 4]).unwrap());
}

#[test]
fn a_mistake_in_a_shader_or_its_inputs_is_named() {
    let (run, region) = (run(), whole([4, 4]));
    let broken = Shader { name: "test/broken", text: "#write result\n\nfn run(cell: vec2i) {\nnowhere(cell);\n}" };
    assert!(message(run.kernel(broken).make(region)).starts_with("shaders/test/broken.wgsl:4"));
    let text = "#write result\nfn none() -> i32 { return; }\nfn run(cell: vec2i) { put_result(cell, none()); }";
    let invalid = message(run.kernel(Shader { name: "test/invalid", text }).make(region));
    assert!(invalid.starts_with("shaders/test/invalid.wgsl:2"), "{invalid}");
    assert!(message(run.kernel(NUMBER).make(region)).contains("`first` was not given"));
    assert!(message(run.kernel(NUMBER).set("first", [1, 2]).make(region)).contains("takes 1 words"));
    assert!(message(run.kernel(NUMBER).set("first", 1).set("last", 1).make(region)).contains("no `last`"));
    assert!(message(run.kernel(INCREMENT).make(region)).contains("`source` was not given"));
}

#[test]
fn a_lost_device_is_a_typed_error() {
    let own = Gpu::open().unwrap();
    let run = Run::new(&own, Cancel::new()).unwrap();
    assert!(counts_up(&run, [4, 4]).unwrap());
    own.device.destroy();
    let outcome = counts_up(&run, [9, 9]);
    assert!(matches!(outcome, Err(Error::DeviceLost(_))), "{outcome:?}");
}

#[test]
fn an_adopted_device_with_default_limits_works_and_its_loss_is_an_error() {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    let adopted = Gpu::adopt(device.clone(), queue);
    assert_eq!(adopted.adapter().name, adapter.get_info().name);
    let run = Run::new(&adopted, Cancel::new()).unwrap();
    assert!(counts_up(&run, [257, 129]).unwrap());
    device.destroy();
    let outcome = counts_up(&run, [9, 9]);
    assert!(matches!(outcome, Err(Error::DeviceLost(_) | Error::Gpu(_))), "{outcome:?}");
}

#[test]
fn an_unknown_adapter_name_lists_the_known_ones() {
    let Err(Error::NoAdapter(message)) = Gpu::open_named("abacus") else { panic!("an abacus was found") };
    assert!(message.contains("abacus") && message.contains(&gpu().adapter().name));
}

#[test]
fn passes_are_timed_by_the_gpu_and_none_waits_for_it() {
    let (run, region) = (run(), whole([512, 512]));
    for name in ["first", "second", "first"] {
        run.pass(name, || numbered(&run, region, 0)).unwrap();
    }
    let Report { passes, submissions, readbacks, .. } = run.report();
    // The one of each is the report's own.
    assert_eq!((submissions, readbacks), (1, 1));
    let stamped = passes.iter().filter(|pass| pass.gpu_seconds > 0.0).map(|pass| pass.name);
    assert_eq!(Vec::from_iter(stamped), ["first", "second"]);
}

#[test]
fn an_inner_pass_is_not_timed_twice() {
    let (run, started) = (run(), std::time::Instant::now());
    let nap = || {
        std::thread::sleep(std::time::Duration::from_millis(30));
        Ok(())
    };
    run.pass("outer", || run.pass("inner", nap)).unwrap();
    let passes = run.report().passes;
    assert_eq!(passes.iter().map(|pass| pass.name).collect::<Vec<_>>(), ["inner", "outer"]);
    assert!(passes[0].seconds >= 0.03 && passes[0].seconds + passes[1].seconds <= started.elapsed().as_secs_f64());
}
