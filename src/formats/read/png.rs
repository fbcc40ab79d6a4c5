//! PNG of any colour type and depth. Samples are taken as they are stored: gamma and colour profiles do not apply to heights.

use std::fs::File;
use std::io::BufReader;

use png::{BitDepth, DecodingError, Transformations};

use super::picture::Picture;
use super::sample_type::SampleType;
use super::{
    Fault, MAX_DECODED_BYTES, MAX_DEFLATE_RATIO, Outcome, Raster, Raw, ReadOptions, TRUNCATED, checked_size, fault,
};

fn explain(cause: DecodingError) -> Fault {
    match cause {
        DecodingError::IoError(cause) if cause.kind() == std::io::ErrorKind::UnexpectedEof => TRUNCATED.into(),
        cause => format!("the PNG is damaged: {cause}").into(),
    }
}

pub fn open(file: File, options: &ReadOptions) -> Outcome<Raster> {
    let file_bytes = file.metadata()?.len();
    let mut decoder = png::Decoder::new(BufReader::new(file));
    decoder.set_transformations(Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info().map_err(explain)?;
    let size @ [columns, rows] = checked_size(header.width.into(), header.height.into(), options)?;
    if header.raw_row_length() as u64 * u64::from(rows) > MAX_DEFLATE_RATIO * file_bytes {
        fault!(
            "its header claims {columns}x{rows} pixels, which {file_bytes} bytes cannot hold; the file is truncated"
        );
    }
    let mut reader = decoder.read_info().map_err(explain)?;
    let (colour, depth) = reader.output_color_type();
    let sample = if depth == BitDepth::Sixteen { SampleType::U16 } else { SampleType::U8 };
    let (picture, mut spool) = (Picture::new(sample.number().white(), options), Raw::spool(size)?);
    let mut put = |y: u32, row: &[u8]| spool.put([0, y], &picture.row(sample.decode(row, true), colour.samples())?);
    if reader.info().interlaced {
        let Some(bytes) = reader.output_buffer_size().filter(|&bytes| bytes as u64 <= MAX_DECODED_BYTES) else {
            fault!("it is interlaced and decodes to over 1 GiB; save it without interlacing");
        };
        let mut whole = vec![0; bytes];
        let row_bytes = reader.next_frame(&mut whole).map_err(explain)?.line_size;
        (0..rows).zip(whole.chunks(row_bytes)).try_for_each(|(y, row)| put(y, row))?;
    } else {
        for y in 0..rows {
            put(y, reader.next_row().map_err(explain)?.ok_or(TRUNCATED)?.data())?;
        }
    }
    reader.finish().map_err(explain)?;
    Ok(Raster::bare(size, sample.number(), spool))
}
