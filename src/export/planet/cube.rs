//! Six faces for each layer. Their outer texels lie on the cube's edges, so neighbours hold the same values there.

use super::globe::{FACES, Globe, angles};
use super::{face_side, texels};
use crate::error::{Result, refuse};
use crate::export::images::{bytes, png, with_alpha};
use crate::export::job::{Estimate, Job};
use crate::export::layer_reader::LayerReader;
use crate::export::numbers::Numbers;
use crate::export::steps::Steps;
use crate::formats::glb::unit;
use crate::formats::ktx2::{Encoding, Shape, Texture};
use crate::layer::{Layer, Samples};

const MAX_SIDE: u32 = 32768;
/// A KTX2 texture is made in memory.
const MAX_KTX_SIDE: u32 = 2048;

type Change = fn([f64; 3], &mut [f32]);

/// Turns a normal from east, north and up to the planet's own axes, which are the same on every face.
fn to_planet_axes(direction: [f64; 3], sample: &mut [f32]) {
    let [(sin_east, cos_east), (sin_north, cos_north)] = angles(direction).map(libm::sincos);
    let [east, north, up] = [0, 1, 2].map(|channel| f64::from(sample[channel]) - 127.5);
    let out = up * cos_north - north * sin_north;
    let normal =
        [out * sin_east + east * cos_east, up * sin_north + north * cos_north, out * cos_east - east * sin_east];
    sample.copy_from_slice(&unit(normal).map(|part| (127.5 + 127.5 * part) as f32));
}

pub fn write(job: &Job) -> Result<Numbers> {
    if job.is_window() {
        refuse!("{} is a window, and only a whole planet has cube faces", job.world.dir.display());
    }
    let Some(radius_m) = job.radius_m() else {
        refuse!(
            "{} is not a planet, and only a planet has cube faces; `generate planet` makes one",
            job.world.dir.display()
        )
    };
    let side = face_side(job, job.long_side() / 4, MAX_SIDE);
    let (places, ktx_side) = (texels(side), side.min(MAX_KTX_SIDE));
    let bytes_needed = 6.0 * (6.0 * f64::from(side).powi(2) + 11.0 * f64::from(ktx_side).powi(2));
    let passes = 20 + 2 * ktx_side.ilog2() as usize;
    job.write(Estimate { files: &["height-px.png"], bytes: bytes_needed, passes }, |stage| {
        let faces = |name: &str, source: &LayerReader, bits: u8, change: Change, encode: &dyn Fn(&[f32]) -> Samples| {
            let globe = Globe::new(source, side)?;
            FACES.iter().enumerate().try_for_each(|(face, suffix)| {
                let bands = globe.face(face, &places, change).map(|band| Ok(encode(&band?)));
                let pixel = (source.channels, bits);
                stage.file(&format!("{name}-{suffix}.png"), |file| png(file, [side; 2], pixel, bands, job.cancel()))
            })
        };
        let range_m = job.range_m();
        faces("height", &stage.heights()?, 16, |_, _| (), &|band| Samples::U16(Steps::spanning(range_m).words(band)))?;
        let mut numbers = Numbers::new("Cube faces: north is +Y, longitude 0 is +Z, 90° east is +X")
            .add("faces", "Faces", FACES)
            .add("size", "Texels a side", side)
            .add("radius_m", "Radius at sea level (m)", radius_m)
            .say("height", "height-FACE.png")
            .add("range_m", "Samples 0, 65535 (m)", range_m);
        let pictures: [(_, _, Change); 2] =
            [(Layer::Map, Encoding::Rgba8Srgb, |_, _| ()), (Layer::Normal, Encoding::Rgba8, to_planet_axes)];
        for (layer, encoding, change) in pictures.into_iter().filter(|picture| job.uses(picture.0, "cube map of it")) {
            let (source, name) = (LayerReader::open(stage, layer)?, layer.name());
            faces(name, &source, 8, change, &bytes)?;
            let levels =
                (0..=ktx_side.ilog2()).map(|mip| level(&source, ktx_side >> mip, change)).collect::<Result<_>>()?;
            let texture = Texture { encoding, shape: Shape::Cube, size: [ktx_side; 2], levels };
            stage.file(&format!("{name}.ktx2"), |file| texture.write(file, job.cancel()))?;
            numbers = numbers.say(name, format!("{name}-FACE.png, and {name}.ktx2 of {ktx_side} a side with mips"));
        }
        Ok(numbers)
    })
}

/// The six faces of one mip. Each is sampled from the planet anew, so its edges agree too.
fn level(source: &LayerReader, side: u32, change: Change) -> Result<Vec<Vec<u8>>> {
    let (globe, places) = (Globe::new(source, side)?, texels(side));
    let face = |face| {
        let bands = globe.face(face, &places, change).map(|band| Ok(with_alpha(&band?, u8::MAX)));
        Ok(bands.collect::<Result<Vec<_>>>()?.concat())
    };
    (0..FACES.len()).map(face).collect()
}
