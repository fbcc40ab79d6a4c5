//! A user's programs, which between them call every function of 0.2.

use landkiln::export::{self, Export, Target};
use landkiln::{Cancel, Encoding, Error, Event, Gpu, HeightMap, Job, Layer, ReadOptions, Recipe, Samples, atlas, pass};

use crate::maps::GPU;

type Outcome = Result<(), Box<dyn std::error::Error>>;

const SIZE: [u32; 2] = [48, 32];

/// A cone 100 m high, in a sea.
fn cone_m() -> Vec<f32> {
    crate::maps::cells(SIZE, |x, y| 100.0 - 8.0 * (x - 24.0).hypot(y - 16.0))
}

#[test]
fn a_program_opens_an_adapter_or_brings_its_own() -> Outcome {
    let best = Gpu::adapters()?.remove(0);
    for gpu in [Gpu::open()?, Gpu::open_named(&best.name)?] {
        let opened = gpu.adapter();
        assert_eq!((opened.kind, &opened.backend, &opened.driver), (best.kind, &best.backend, &best.driver));
    }
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    assert_eq!(Gpu::adopt(device, queue).adapter().name, adapter.get_info().name);
    Ok(())
}

#[test]
fn a_program_edits_a_recipe_and_bakes_it_in_memory_to_a_folder_and_in_shards() -> Outcome {
    let scratch = tempfile::tempdir()?;
    let at = |name: &str| scratch.path().join(name);
    assert_eq!(Recipe::default(), Recipe::builtin(Recipe::builtins()[0].0)?);
    let mut recipe = Recipe::load("ising-map")?;
    recipe.set("seed", 7)?.set("size", "64x300")?;
    let recipe = Recipe::from_toml(&recipe.to_toml())?;
    assert!(recipe.seed() == 7 && recipe.uses("ising.hot") && !recipe.uses("noise.gain"));
    assert!(Recipe::json_schema(Some(&recipe)).len() < Recipe::json_schema(None).len());

    let layers = [Layer::Height, Layer::Features];
    let job = || Job::new(&recipe).layers(&layers).tile(256).memory(1 << 30);
    let mut progress = 0.0;
    let follow = |event: &Event| {
        if let Event::Progress { done, .. } = event {
            progress = *done;
        }
    };
    let watched = Job::new(&recipe).layers(&layers).tile(256);
    let world = watched.frames(at("frames")).on_event(follow).generate(&GPU)?;
    assert!(progress == 1.0 && at("frames/annealing-0000.png").exists());
    assert_eq!((world.size(), world.cell_m(), world.report().tiles), ([64, 300], [30.0; 2], 2));
    assert!(matches!(world.layer(Layer::Height), Some(Samples::F32(metres)) if metres.iter().any(|&m| m > 100.0)));
    assert_eq!(world.features().ok_or("no features")?.as_bytes(), world.document(Layer::Features).unwrap());

    world.save(at("saved"))?;
    assert!(matches!(job().check(at("saved")), Err(Error::Input(_))));
    let mut report = job().force(true).shard(1, 2).bake(&GPU, at("first"))?;
    report += job().shard(2, 2).bake(&GPU, at("second"))?;
    assert!(report.tiles == 2 && report.passes.iter().any(|pass| pass.name == "ising"));
    landkiln::merge(&[at("first"), at("second")], at("merged"), false)?;
    landkiln::verify(at("merged"))?;
    assert!(job().is_baked(at("merged")) && job().is_baked(at("saved")) && !job().is_baked(at("first")));
    assert_eq!(std::fs::read(at("merged/height.tif"))?, std::fs::read(at("saved/height.tif"))?);

    let cancel = Cancel::new();
    cancel.cancel();
    assert!(matches!(job().cancel(cancel).generate(&GPU), Err(Error::Cancelled)));
    Ok(())
}

#[test]
fn a_program_reads_its_own_land_then_builds_on_it_and_erodes_it() -> Outcome {
    let scratch = tempfile::tempdir()?;
    let (raw, eroded) = (scratch.path().join("cone.r16"), scratch.path().join("eroded.tif"));
    std::fs::write(
        &raw,
        cone_m().iter().flat_map(|m| (((m + 200.0) * 100.0) as u16).to_be_bytes()).collect::<Vec<_>>(),
    )?;
    let options = ReadOptions::default().range(-200.0, 455.35).cell(20.0).raw_size(SIZE).encoding(Encoding::BigEndian);
    let map = HeightMap::open(&raw, &options.mask(false))?;
    assert_eq!((map.size(), map.cell_m()), (SIZE, [20.0; 2]));
    assert!(map.metres()?.iter().zip(cone_m()).all(|(read, written)| (read - written).abs() < 0.02));

    let mut recipe = Recipe::default();
    recipe.set("world.grid", 128)?;
    let kept = Job::new(&recipe).layers(&[Layer::Height]).from(&map).generate(&GPU)?;
    assert_eq!(kept.layer(Layer::Height), Some(&Samples::F32(map.metres()?)));
    let mask = HeightMap::from_metres(SIZE, 20.0, cone_m())?;
    assert!(mask.notes().is_empty());
    let grown = Job::new(&recipe).layers(&[Layer::Land]).coast(&mask).generate(&GPU)?;
    assert!(matches!(grown.layer(Layer::Land), Some(Samples::U8(land)) if (land[0], land[16 * 48 + 24]) == (0, 255)));

    let job = Job::new(&Recipe::erosion());
    job.check_erode(&map, &eroded)?;
    assert!(job.erode(&GPU, &map, &eroded)?.dispatches > 0);
    assert_ne!(HeightMap::open(&eroded, &ReadOptions::default())?.metres()?, map.metres()?);
    Ok(())
}

#[test]
fn a_program_runs_single_passes() -> Outcome {
    let mut recipe = Recipe::default();
    recipe.set("heat.alpha", 0.125)?.set("heat.steps", 1)?.set("gray_scott.steps", 1)?;
    assert_eq!(pass::diffuse(&GPU, &recipe, [3, 1], &[0.0, 8.0, 0.0])?, [1.0, 6.0, 1.0]);
    assert_eq!(pass::distance(&GPU, &recipe, [3, 1], &[1.0, 0.0, 0.0])?, [0.0, 1.0, 2.0]);
    let [a, b] = pass::gray_scott(&GPU, &recipe, [1, 1], [&[0.0], &[1.0]])?;
    assert!((a[0] - 0.037).abs() < 1e-4 && (b[0] - 0.903).abs() < 1e-4);
    let flank = 16 * 48 + 27;
    assert!((50.0..cone_m()[flank]).contains(&pass::droplets(&GPU, &recipe, SIZE, &cone_m(), 10.0)?[flank]));
    Ok(())
}

#[test]
fn a_program_bakes_an_atlas() -> Outcome {
    let (scratch, mut events) = (tempfile::tempdir()?, 0);
    assert!(atlas::Recipe::load(atlas::Recipe::builtins()[0].0)?.to_toml().contains("[[entry]]"));
    let mut recipe = atlas::Recipe::from_toml("[[entry]]\nname = 'oak'\nkind = 'tree'")?;
    recipe.set("atlas.tile", 16)?.set("oak.variants", 3)?;
    let job = atlas::Job::new(&recipe).force(true).cancel(Cancel::new()).on_event(|_| events += 1);
    job.check(scratch.path())?;
    let atlas::Baked { frames, pages, fill, report, .. } = job.bake(&GPU, scratch.path())?;
    drop(job);
    assert!((frames, pages.len()) == (3, 1) && fill > 0.0 && report.dispatches > 0 && events > 0);
    Ok(())
}

#[test]
fn a_program_exports_a_world_with_every_option() -> Outcome {
    let scratch = tempfile::tempdir()?;
    let (world, output) = (scratch.path().join("world"), scratch.path().join("export"));
    Job::new(Recipe::load("ising-map")?.set("size", 48)?).bake(&GPU, &world)?;
    for (target, export) in [
        (Target::Png16, Export::new(Target::Png16).size(33).tile(17).overlap(true).range(-2000.0, 2000.0)),
        (Target::Gltf, Export::new(Target::Gltf).error(20.0).cancel(Cancel::new()).on_event(|_| ())),
        (Target::Minecraft, Export::new(Target::Minecraft).block(10.0).adapter("")),
        (Target::Xyz, Export::new(Target::Xyz).encoding(export::Encoding::Terrarium).fill(true)),
        (Target::Xyz, Export::new(Target::Xyz).centre(8.5, 46.6)),
    ] {
        let numbers = export.force(true).write(&world, &output)?;
        assert_eq!(serde_json::from_str::<serde_json::Value>(&numbers.json())?["target"], target.name());
        assert_eq!(std::fs::read_to_string(output.join("import.txt"))?, numbers.to_string());
    }
    Ok(())
}
