//! OpenEXR: the full-size level of the first part, in scan lines or tiles.

use std::fs::File;
use std::io::BufReader;

use exr::block::UncompressedBlock;
use exr::block::reader::ChunksReader;
use exr::meta::attribute::{ChannelList, SampleType};
use exr::prelude::{Vec2, f16};

use super::picture::Picture;
use super::{Fault, Number, Outcome, Raster, Raw, ReadOptions, TRUNCATED, checked_size, fault};

fn explain(cause: exr::error::Error) -> Fault {
    match cause {
        exr::error::Error::NotSupported(what) => format!("this kind of EXR cannot be read: {what}").into(),
        cause => format!("the EXR is damaged or truncated: {cause}").into(),
    }
}

/// The channels that make a pixel, in the order that [`Picture`] takes them.
fn chosen(channels: &ChannelList) -> Outcome<Vec<usize>> {
    let names: Vec<_> = channels.list.iter().map(|channel| channel.name.to_string()).collect();
    let find = |wanted: &&str| {
        names.iter().position(|name| name.rsplit('.').next().is_some_and(|last| last.eq_ignore_ascii_case(wanted)))
    };
    let sets: [&[&str]; 7] =
        [&["height"], &["R", "G", "B", "A"], &["R", "G", "B"], &["Y", "A"], &["Y"], &["R"], &["Z"]];
    match sets.iter().find_map(|set| set.iter().map(find).collect()) {
        Some(found) => Ok(found),
        None if names.len() == 1 => Ok(vec![0]),
        None => fault!("its channels are {}, and none is named height, R, Y or Z", names.join(", ")),
    }
}

/// The block's samples, a list for each channel of the file.
fn planes(block: &UncompressedBlock, channels: &ChannelList) -> Vec<Vec<f32>> {
    let mut planes = vec![Vec::new(); channels.list.len()];
    for line in block.lines(channels) {
        let (plane, bytes) = (&mut planes[line.location.channel], line.value);
        match channels.list[line.location.channel].sample_type {
            SampleType::F16 => plane.extend(bytes.as_chunks().0.iter().map(|&at| f16::from_ne_bytes(at).to_f32())),
            SampleType::F32 => plane.extend(bytes.as_chunks().0.iter().map(|&at| f32::from_ne_bytes(at))),
            SampleType::U32 => plane.extend(bytes.as_chunks().0.iter().map(|&at| u32::from_ne_bytes(at) as f32)),
        }
    }
    planes
}

pub fn open(file: File, options: &ReadOptions) -> Outcome<Raster> {
    let file_bytes = file.metadata()?.len();
    let reader = exr::block::read(BufReader::new(file), false).map_err(explain)?;
    let header = reader.headers().first().ok_or(TRUNCATED)?.clone();
    let size = checked_size(header.layer_size.0 as u64, header.layer_size.1 as u64, options)?;
    if 8 * header.chunk_count as u64 > file_bytes {
        fault!("{TRUNCATED}");
    }
    let (channels, picture) = (chosen(&header.channels)?, Picture::new(1.0, options));
    // Engines keep anything in the fourth channel, and heights too.
    let picture = if options.mask { picture } else { picture.opaque() };
    let chunks = reader.filter_chunks(false, |_, _, block| block.layer == 0 && block.level == Vec2(0, 0));
    let (mut spool, mut cells, mut pixel) = (Raw::spool(size)?, 0, Vec::new());
    for block in chunks.map_err(explain)?.sequential_decompressor(false) {
        let block = block.map_err(explain)?;
        let (planes, Vec2(x, y)) = (planes(&block, &header.channels), block.index.pixel_position);
        let samples = (0..block.index.pixel_size.area()).map(|at| {
            pixel.clear();
            pixel.extend(channels.iter().map(|&channel| planes[channel][at]));
            match pixel[..] {
                // Engines keep heights in red alone.
                [red, 0.0, 0.0, ..] if !options.mask => Ok(red),
                _ => picture.sample(&pixel),
            }
        });
        let samples: Vec<_> = samples.collect::<Outcome<_>>()?;
        for (y, row) in (y as u32..).zip(samples.chunks(block.index.pixel_size.0.max(1))) {
            spool.put([x as u32, y], row)?;
        }
        cells += samples.len();
    }
    if cells != header.layer_size.area() {
        fault!("{TRUNCATED}");
    }
    Ok(Raster { rgb: channels.len() > 2, ..Raster::bare(size, Number::Float, spool) })
}
