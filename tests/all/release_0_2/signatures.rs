//! Every public function, field, variant, constant and trait of 0.2. A change that would break a user's program stops
//! this file from compiling. Never edit it to match.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::AddAssign;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use landkiln::export::{self, Export, Numbers, Target};
use landkiln::{
    Adapter, AdapterKind, Cancel, Encoding, Error, Event, Gpu, HeightMap, Job, Layer, PassTime, ReadOptions, Recipe,
    Report, Samples, World, atlas, pass,
};

type Result<T> = std::result::Result<T, Error>;

/// Each function has that signature, for any `P`, `V` and `L` that 0.2 took as a path, a value and a listener.
/// `'a` is how long a job or an export borrows.
macro_rules! functions {
    ($($function:path: $signature:ty;)+) => {
        const _: () = {
            #[expect(dead_code, reason = "it only has to compile")]
            #[allow(clippy::extra_unused_type_parameters, clippy::extra_unused_lifetimes, clippy::type_complexity)]
            fn check<'a, P: AsRef<Path>, V: ToString, L: FnMut(&Event) + Send + 'a>() {
                $(let _: $signature = $function;)+
            }
        };
    };
}

/// Each struct has those fields, of those types.
macro_rules! fields {
    ($($owner:ty { $($field:ident: $type:ty),+ $(,)? })+) => {
        $($(const _: fn($owner) -> $type = |owner| owner.$field;)+)+
    };
}

/// Each type meets those bounds.
macro_rules! traits {
    ($($($type:ty),+ => [$($bounds:tt)+];)+) => {
        $(const _: () = {
            const fn check<T: $($bounds)+>() {}
            $(check::<$type>();)+
        };)+
    };
}

functions! {
    landkiln::merge: fn(&[P], P, bool) -> Result<()>;
    landkiln::merge: fn(&[PathBuf], &'a str, bool) -> Result<()>;
    landkiln::verify: fn(P) -> landkiln::Result<()>;

    Cancel::new: fn() -> Cancel;
    Cancel::cancel: fn(&Cancel);

    Gpu::adapters: fn() -> Result<Vec<Adapter>>;
    Gpu::open: fn() -> Result<Gpu>;
    Gpu::open_named: fn(&str) -> Result<Gpu>;
    Gpu::adopt: fn(wgpu::Device, wgpu::Queue) -> Gpu;
    Gpu::adapter: fn(&Gpu) -> &Adapter;

    HeightMap::open: fn(P, &ReadOptions) -> Result<HeightMap>;
    HeightMap::from_metres: fn([u32; 2], f64, Vec<f32>) -> Result<HeightMap>;
    HeightMap::size: fn(&HeightMap) -> [u32; 2];
    HeightMap::cell_m: fn(&HeightMap) -> [f64; 2];
    HeightMap::notes: fn(&HeightMap) -> &[String];
    HeightMap::metres: fn(&HeightMap) -> Result<Vec<f32>>;

    ReadOptions::range: fn(ReadOptions, f64, f64) -> ReadOptions;
    ReadOptions::cell: fn(ReadOptions, f64) -> ReadOptions;
    ReadOptions::raw_size: fn(ReadOptions, [u32; 2]) -> ReadOptions;
    ReadOptions::encoding: fn(ReadOptions, Encoding) -> ReadOptions;
    ReadOptions::mask: fn(ReadOptions, bool) -> ReadOptions;

    Layer::name: fn(Layer) -> &'static str;
    Layer::file: fn(Layer) -> &'static str;
    Layer::unit: fn(Layer) -> &'static str;
    Layer::channels: fn(Layer) -> usize;

    Recipe::builtins: fn() -> Vec<(&'static str, &'static str)>;
    Recipe::builtin: fn(&str) -> Result<Recipe>;
    Recipe::erosion: fn() -> Recipe;
    Recipe::load: fn(P) -> Result<Recipe>;
    Recipe::from_toml: fn(&str) -> Result<Recipe>;
    Recipe::set: for<'r> fn(&'r mut Recipe, &str, V) -> Result<&'r mut Recipe>;
    Recipe::seed: fn(&Recipe) -> u64;
    Recipe::uses: fn(&Recipe, &str) -> bool;
    Recipe::to_toml: fn(&Recipe) -> String;
    Recipe::json_schema: fn(Option<&Recipe>) -> String;

    Job::new: fn(&Recipe) -> Job<'a>;
    Job::layers: fn(Job<'a>, &[Layer]) -> Job<'a>;
    Job::from: fn(Job<'a>, &'a HeightMap) -> Job<'a>;
    Job::coast: fn(Job<'a>, &'a HeightMap) -> Job<'a>;
    Job::tile: fn(Job<'a>, u32) -> Job<'a>;
    Job::memory: fn(Job<'a>, u64) -> Job<'a>;
    Job::shard: fn(Job<'a>, u32, u32) -> Job<'a>;
    Job::frames: fn(Job<'a>, P) -> Job<'a>;
    Job::force: fn(Job<'a>, bool) -> Job<'a>;
    Job::on_event: fn(Job<'a>, L) -> Job<'a>;
    Job::cancel: fn(Job<'a>, Cancel) -> Job<'a>;
    Job::check: fn(&Job<'a>, P) -> Result<()>;
    Job::generate: fn(&Job<'a>, &Gpu) -> Result<World>;
    Job::bake: fn(&Job<'a>, &Gpu, P) -> Result<Report>;
    Job::is_baked: fn(&Job<'a>, P) -> bool;
    Job::check_erode: fn(&Job<'a>, &HeightMap, P) -> Result<()>;
    Job::erode: fn(&Job<'a>, &Gpu, &HeightMap, P) -> Result<Report>;

    World::size: fn(&World) -> [u32; 2];
    World::cell_m: fn(&World) -> [f64; 2];
    World::layer: fn(&World, Layer) -> Option<&Samples>;
    World::features: fn(&World) -> Option<&str>;
    World::document: fn(&World, Layer) -> Option<&[u8]>;
    World::report: fn(&World) -> &Report;
    World::save: fn(&World, P) -> Result<()>;

    pass::diffuse: fn(&Gpu, &Recipe, [u32; 2], &[f32]) -> Result<Vec<f32>>;
    pass::gray_scott: fn(&Gpu, &Recipe, [u32; 2], [&[f32]; 2]) -> Result<[Vec<f32>; 2]>;
    pass::distance: fn(&Gpu, &Recipe, [u32; 2], &[f32]) -> Result<Vec<f32>>;
    pass::droplets: fn(&Gpu, &Recipe, [u32; 2], &[f32], f64) -> Result<Vec<f32>>;

    atlas::Recipe::builtins: fn() -> Vec<(&'static str, &'static str)>;
    atlas::Recipe::load: fn(P) -> Result<atlas::Recipe>;
    atlas::Recipe::from_toml: fn(&str) -> Result<atlas::Recipe>;
    atlas::Recipe::set: for<'r> fn(&'r mut atlas::Recipe, &str, V) -> Result<&'r mut atlas::Recipe>;
    atlas::Recipe::to_toml: fn(&atlas::Recipe) -> String;

    atlas::Job::new: fn(&atlas::Recipe) -> atlas::Job<'a>;
    atlas::Job::force: fn(atlas::Job<'a>, bool) -> atlas::Job<'a>;
    atlas::Job::on_event: fn(atlas::Job<'a>, L) -> atlas::Job<'a>;
    atlas::Job::cancel: fn(atlas::Job<'a>, Cancel) -> atlas::Job<'a>;
    atlas::Job::check: fn(&atlas::Job<'a>, P) -> Result<()>;
    atlas::Job::bake: fn(&atlas::Job<'a>, &Gpu, P) -> Result<atlas::Baked>;

    Export::new: fn(Target) -> Export<'a>;
    Export::size: fn(Export<'a>, u32) -> Export<'a>;
    Export::tile: fn(Export<'a>, u32) -> Export<'a>;
    Export::overlap: fn(Export<'a>, bool) -> Export<'a>;
    Export::range: fn(Export<'a>, f64, f64) -> Export<'a>;
    Export::error: fn(Export<'a>, f64) -> Export<'a>;
    Export::block: fn(Export<'a>, f64) -> Export<'a>;
    Export::encoding: fn(Export<'a>, export::Encoding) -> Export<'a>;
    Export::centre: fn(Export<'a>, f64, f64) -> Export<'a>;
    Export::fill: fn(Export<'a>, bool) -> Export<'a>;
    Export::adapter: fn(Export<'a>, &str) -> Export<'a>;
    Export::force: fn(Export<'a>, bool) -> Export<'a>;
    Export::cancel: fn(Export<'a>, Cancel) -> Export<'a>;
    Export::on_event: fn(Export<'a>, L) -> Export<'a>;
    Export::write: fn(&Export<'a>, P, P) -> Result<Numbers>;
    Export::write: fn(&Export<'a>, PathBuf, &'a str) -> Result<Numbers>;
    Numbers::json: fn(&Numbers) -> String;
    Target::name: fn(Target) -> &'static str;
    export::Encoding::name: fn(export::Encoding) -> &'static str;

    Error::Input: fn(String) -> Error;
    Error::NoAdapter: fn(String) -> Error;
    Error::OutOfMemory: fn(String) -> Error;
    Error::DeviceLost: fn(String) -> Error;
    Error::Gpu: fn(String) -> Error;
    Error::Damaged: fn(String) -> Error;
    Event::Note: fn(String) -> Event;
    Samples::F32: fn(Vec<f32>) -> Samples;
    Samples::U16: fn(Vec<u16>) -> Samples;
    Samples::U8: fn(Vec<u8>) -> Samples;
}

// The variants that are only names are in `names.rs`.
const _: Error = Error::Cancelled;
const _: fn(Error) -> Option<(PathBuf, std::io::Error)> =
    |error| if let Error::Write { path, source, .. } = error { Some((path, source)) } else { None };
const _: fn(Event) -> Option<(&'static str, f64)> =
    |event| if let Event::Progress { stage, done, .. } = event { Some((stage, done)) } else { None };

const _: &[Layer] = Layer::ALL;
const _: &[Target] = Target::ALL;
const _: &[export::Encoding] = export::Encoding::ALL;

fields! {
    Adapter { name: String, kind: AdapterKind, backend: String, driver: String }
    PassTime { name: &'static str, seconds: f64 }
    Report {
        adapter: String, passes: Vec<PassTime>, peak_gpu_bytes: u64, dispatches: u64, submissions: u64, readbacks: u64,
        texture_bytes: u64, transfer_bytes: u64, waiting_seconds: f64, tiles: u64, tile_size: u32, halo_share: f64,
    }
    atlas::Baked { frames: usize, pages: Vec<[u32; 2]>, fill: f64, report: Report }
}

traits! {
    Error => [std::error::Error + Send + Sync + Unpin + 'static];
    Gpu, HeightMap, Job<'_>, World, atlas::Job<'_> => [Debug + Send + Sync + Unpin];
    Export<'_> => [Send + Sync + Unpin];

    Adapter, AdapterKind, Cancel, Encoding, Event, Layer, PassTime, ReadOptions, Recipe, Report, Samples,
    atlas::Baked, atlas::Recipe, export::Encoding, Numbers, Target
        => [Debug + Clone + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static];
    World, HeightMap, Job<'_>, atlas::Job<'_>, Export<'_> => [UnwindSafe + RefUnwindSafe];

    Event, ReadOptions, Recipe, Samples, atlas::Recipe => [PartialEq];
    Cancel, ReadOptions, Recipe, Report => [Default];
    Encoding, Layer, export::Encoding, Target => [Copy + Eq + FromStr<Err = Error>];
    AdapterKind, Layer => [Copy + Ord];
    Layer => [Hash];
    PassTime, Report => [serde::Serialize];
    Report => [AddAssign];
    Numbers => [Display];
}
