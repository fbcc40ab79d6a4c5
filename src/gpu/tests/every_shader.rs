//! Runs every shader on the disk, shaped for a processor over memory that is full of one word, and shaped for a GPU
//! over another. The result would change if a shape mattered, or if a cell were read and never written.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Mutex, RwLock};

use super::{backends, corpus};
use crate::gpu::{AdapterKind, Field, Gpu, Run, Shader};
use crate::grid::{Edges, Grid};
use crate::{Cancel, HeightMap, Job, Layer, Recipe, Result, atlas, pass, stages};

/// One far above any height or count, and one far below. Neither has a byte of zero or of the other's.
const DIRT: [i32; 2] = [0x7f7e_7d7c, -0x3b3a_3938];
/// The kernel that no GPU is given.
const SOFTWARE_ONLY: &str = "core/noise_columns";

/// What a test has a device do to new fields, and what it learns of the dispatches.
#[derive(Default)]
pub struct Probe {
    dirt: Mutex<Option<i32>>,
    dispatched: Mutex<BTreeMap<&'static str, Shader>>,
    /// Held while a readback is lent out, when wgpu cannot be made to lose the device.
    pub lending: RwLock<()>,
}

impl Probe {
    pub fn on_field(&self, run: &Run, field: &Field) -> Result<()> {
        let dirt = *self.dirt.lock().unwrap();
        dirt.map_or(Ok(()), |dirt| run.overwrite(field, &vec![dirt; field.region.cells()]))
    }

    pub fn on_dispatch(&self, shader: Shader) {
        self.dispatched.lock().unwrap().insert(shader.name, shader);
    }
}

impl Gpu {
    /// Leaves each kernel that this device has run in `target/tmp/shaders/{folder}`, for other compilers.
    pub(crate) fn leave_translations(&self, folder: &str) {
        assert_eq!(self.adapter().kind, AdapterKind::Discrete);
        let (kernels, dispatched) = (self.kernels.lock().unwrap(), self.probe.dispatched.lock().unwrap());
        let form = |key: &String| {
            let (name, constants) = parse_key(key.clone().leak());
            Some((*dispatched.get(name)?, constants))
        };
        backends::leave(folder, kernels.keys().filter_map(form));
    }
}

/// The shader's name and constants in a key of `Gpu::kernels`, such as `core/fill[("A", 1), ("B", -2)]`.
fn parse_key(key: &'static str) -> (&'static str, Vec<(&'static str, i32)>) {
    let (name, list) = key.split_once('[').unwrap();
    let words: Vec<_> = list.split(['(', '"', ',', ' ', ')', ']']).filter(|word| !word.is_empty()).collect();
    (name, words.chunks(2).map(|pair| (pair[0], pair[1].parse().unwrap())).collect())
}

/// The names of the files that `work` writes differently on the two devices, each with its own dirt.
fn unsteady_files(gpus: [&Gpu; 2], work: impl Fn(&Gpu, &Path)) -> Vec<String> {
    let [first, second] = [(gpus[0], DIRT[0]), (gpus[1], DIRT[1])].map(|(gpu, dirt)| {
        *gpu.probe.dirt.lock().unwrap() = Some(dirt);
        let scratch = tempfile::tempdir().unwrap();
        work(gpu, scratch.path());
        let (mut folders, mut files) = (vec![scratch.path().to_owned()], BTreeMap::new());
        while let Some(folder) = folders.pop() {
            for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
                if path.is_dir() {
                    folders.push(path);
                } else {
                    let name = path.strip_prefix(&scratch).unwrap().display().to_string();
                    files.insert(name, std::fs::read(path).unwrap());
                }
            }
        }
        files
    });
    assert!(!first.is_empty() && first.keys().eq(second.keys()));
    first.keys().filter(|name| first[*name] != second[*name]).cloned().collect()
}

/// The shaders on the disk that `gpu` has not run.
fn never_dispatched(gpu: &Gpu) -> Vec<&'static str> {
    let (files, dispatched) = (corpus::files(), gpu.probe.dispatched.lock().unwrap());
    let was_run = |name: &str| dispatched.values().any(|&shader| corpus::file_name(shader) == name);
    corpus::kernels(&files).map(|shader| shader.name).filter(|name| !was_run(name)).collect()
}

fn recipe(name: &str, settings: &str) -> Recipe {
    let mut recipe = Recipe::load(name).unwrap();
    for (key, value) in settings.split_whitespace().map(|setting| setting.split_once('=').unwrap()) {
        recipe.set(key, value).unwrap();
    }
    recipe
}

/// Tiny and ragged sizes, but for one that is large enough for the kernels that only large fields get.
fn bake_worlds(gpu: &Gpu, folder: &Path) {
    let quick = "world.grid=128 gray_scott.steps=5 ising.sweeps=5";
    for (name, sizes, settings) in [
        ("island", ["2x2", "257x129"], "coast.outline=ising"),
        ("island", ["3x5", "67x33"], "coast.outline=plates"),
        ("island", ["2x3", "259x65"], "detail.method=gullies"),
        ("island", ["5x2", "259x65"], "world.extent_m=2000"),
        ("terra", ["4", "259"], "fantasy.close_up=100"),
        ("four-equations", ["2x2", "257x129"], ""),
        ("ising-map", ["2x2", "257x129"], ""),
        ("dungeon", ["2x2", "257x129"], ""),
        ("planet", ["4", "259"], "craters.density=0.5 cracks.depth_m=500"),
    ] {
        for size in sizes {
            let recipe = recipe(name, &format!("{quick} size={size} {settings}"));
            Job::new(&recipe)
                .layers(Layer::ALL)
                .tile(256)
                .bake(gpu, folder.join(format!("{name}-{size}-{settings}")))
                .unwrap();
        }
    }
    let stages = stages::kinds::examples().concat();
    let staged = Recipe::from_toml(&format!("size = '259x33'\nworld.grid = 128\n{stages}")).unwrap();
    Job::new(&staged).layers(&[Layer::Height, Layer::Wear]).tile(256).bake(gpu, folder.join("staged")).unwrap();
    for name in ["drawn", "landforms"] {
        let stored =
            Recipe::load(format!("{}/tests/fixtures/format-2/{name}.toml", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let job = Job::new(&stored).layers(&[Layer::Map, Layer::Scatter]).named_layers(&["masks", "materials"]);
        job.tile(256).bake(gpu, folder.join(name)).unwrap();
    }
    let island = recipe("island", "world.grid=128 size=300");
    Job::new(&island).window([9, 99, 259, 33]).bake(gpu, folder.join("window")).unwrap();
    let large = recipe("four-equations", "size=2049x1025 noise.warp=0 noise.octaves=1 heat.steps=0 gray_scott.steps=0");
    Job::new(&large).layers(&[Layer::Land]).bake(gpu, folder.join("large")).unwrap();
    let watched = Job::new(&recipe("dungeon", "size=33x17 ising.sweeps=2")).frames(folder.join("frames"));
    watched.bake(gpu, folder.join("watched")).unwrap();
}

fn work_on_own_land(gpu: &Gpu, folder: &Path) {
    let size = [259, 17];
    let metres: Vec<_> = (0..size[0] * size[1]).map(|cell| (cell % 259 % 37 + cell % 5) as f32 - 9.0).collect();
    let distances = pass::distance(gpu, &Recipe::default(), size, &metres).unwrap();
    std::fs::write(folder.join("distances"), bytemuck::cast_slice(&distances)).unwrap();
    let map = HeightMap::from_metres(size, 5.0, metres).unwrap();
    Job::new(&Recipe::erosion()).erode(gpu, &map, folder.join("eroded.tif")).unwrap();
}

fn bake_atlases(gpu: &Gpu, folder: &Path) {
    let more = "entry = [
        { name = 'clouds', kind = 'noise' },
        { name = 'spots', kind = 'gray-scott', steps = 5 },
        { name = 'oak', kind = 'tree' },
        { name = 'chart', kind = 'world', from = 'ising-map', ising.sweeps = 2 },
        { name = 'patch', kind = 'transition', between = ['spots', 'chart'], set = 'blob' },
    ]";
    for tile in [8, 21] {
        let text = format!("extends = 'terrain-tiles'\natlas = {{ tile = {tile}, variants = 1 }}\n{more}");
        atlas::Job::new(&atlas::Recipe::from_toml(&text).unwrap())
            .bake(gpu, folder.join(format!("atlas-{tile}")))
            .unwrap();
    }
    let layers = atlas::Recipe::from_toml(include_str!("../../../tests/fixtures/layers.toml")).unwrap();
    atlas::Job::new(&layers).bake(gpu, folder.join("layers")).unwrap();
}

#[test]
fn every_shader_is_run_and_neither_its_shape_nor_dirty_memory_changes_a_byte() {
    let [software, hardware] =
        [AdapterKind::Software, AdapterKind::Discrete].map(|kind| Gpu::open().unwrap().posing_as(kind));
    for work in [bake_worlds, work_on_own_land, bake_atlases] {
        assert_eq!(unsteady_files([&software, &hardware], work), [""; 0]);
    }
    assert_eq!(never_dispatched(&software), [""; 0], "add a job that runs these to this test");
    assert_eq!(never_dispatched(&hardware), [SOFTWARE_ONLY]);
    hardware.leave_translations("every_shader");
}

#[test]
fn a_skipped_cell_and_a_shader_that_was_not_run_are_both_found() {
    let text = "#write result\nfn run(cell: vec2i) { if any(cell != vec2i(2, 1)) { put_result(cell, 1); } }";
    let (gpu, files) = (Gpu::open().unwrap(), corpus::files());
    let all = never_dispatched(&gpu);
    assert_eq!(all.len(), corpus::kernels(&files).count());
    let unsteady = unsteady_files([&gpu; 2], |gpu, folder| {
        let run = Run::new(gpu, Cancel::new()).unwrap();
        let field = run.kernel(Shader { name: all[0], text }).make(Grid::new([3, 2], Edges::Clamp).whole()).unwrap();
        std::fs::write(folder.join("holed"), bytemuck::cast_slice(&run.download(&field).unwrap())).unwrap();
    });
    assert_eq!((unsteady, never_dispatched(&gpu)), (vec!["holed".into()], all[1..].to_vec()));
}
