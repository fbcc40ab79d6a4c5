//! What an edit costs a program that keeps its device and its cache, as the editor does. `benches/release.py` runs it:
//!
//!     cargo bench --bench edits -- RECIPE KEY VALUE...
//!
//! It bakes the recipe's `map.png` at 512 with each value in turn, and prints the seconds of each bake as JSON.

use std::time::Instant;

use landkiln::{Cache, Gpu, Job, Layer, Recipe};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let words: Vec<_> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let [recipe, key, values @ ..] = &words[..] else {
        eprintln!("give a recipe, a key and its values");
        return Ok(());
    };
    let (gpu, cache, scratch) = (Gpu::open()?, Cache::in_memory(1 << 30), tempfile::tempdir()?);
    let (mut recipe, mut seconds) = (Recipe::load(recipe)?, Vec::new());
    recipe.set("size", 512)?;
    for value in values {
        let (started, folder) = (Instant::now(), scratch.path().join(seconds.len().to_string()));
        Job::new(recipe.set(key, value)?).layers(&[Layer::Map]).cache(&cache).bake(&gpu, folder)?;
        seconds.push(started.elapsed().as_secs_f64());
    }
    println!("{seconds:?}");
    Ok(())
}
