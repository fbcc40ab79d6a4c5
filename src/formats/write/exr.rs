//! Writes a float EXR from the top down.

use std::io::{self, Seek, Write};

use exr::block::writer::ChunksWriter;
use exr::block::{BlockIndex, UncompressedBlock};
use exr::meta::BlockDescription;
use exr::meta::header::Header;
use exr::prelude::{ChannelDescription, Compression, LineOrder, SampleType, Vec2};

use crate::workers;

const COMPRESSION: Compression = Compression::ZIP16;

/// Writes one channel `Y`, or the same heights in each of `R`, `G` and `B`. Bands are a multiple of 16 rows.
pub fn write(
    sink: impl Write + Seek,
    size: [u32; 2],
    rgb: bool,
    bands: impl Iterator<Item = io::Result<Vec<f32>>>,
) -> io::Result<()> {
    let (names, columns): (&[&str], _) = (if rgb { &["B", "G", "R"] } else { &["Y"] }, size[0] as usize);
    let channels = names.iter().map(|&name| ChannelDescription::named(name, SampleType::F32)).collect();
    let mut header = Header::new("height".into(), (columns, size[1] as usize), channels);
    header.own_attributes.layer_name = None;
    // In any other order, the bytes would depend on which thread finished first.
    let header = header.with_encoding(COMPRESSION, BlockDescription::ScanLines, LineOrder::Increasing);
    let (block_rows, mut written) = (COMPRESSION.scan_lines_per_block(), 0);
    let outcome = exr::block::write(sink, vec![header].into(), true, |meta, writer| {
        for band in bands {
            let chunks = workers::map((written..).zip(band?.chunks(block_rows * columns)), |(at, heights)| {
                let (pixel_position, pixel_size) = (Vec2(0, at * block_rows), Vec2(columns, heights.len() / columns));
                let index = BlockIndex { layer: 0, pixel_position, pixel_size, level: Vec2(0, 0) };
                let data = heights.chunks(columns).flat_map(|row| bytemuck::cast_slice(row).repeat(names.len()));
                UncompressedBlock { index, data: data.collect() }.compress_to_chunk(&meta.headers)
            })?;
            for chunk in chunks {
                writer.write_chunk(written, chunk)?;
                written += 1;
            }
        }
        Ok(())
    });
    outcome.map_err(|cause| match cause {
        exr::error::Error::Io(cause) => cause,
        other => io::Error::other(other),
    })
}
