//! Deflate for predicted samples: runs and Huffman codes, with no search for matches.

use std::io;

use zlib_rs::{Deflate, DeflateConfig, DeflateFlush, Strategy};

/// Opens a zlib stream.
pub const HEADER: [u8; 2] = [0x78, 0x01];

/// Appends `data` as deflate blocks that end on a byte, so that pieces made apart can be joined.
pub fn piece(data: &[u8], out: &mut Vec<u8>) -> io::Result<()> {
    let config = DeflateConfig { level: 1, window_bits: -15, strategy: Strategy::Rle, ..DeflateConfig::default() };
    let (mut deflate, start) = (Deflate::new_with_config(config), out.len());
    out.resize(start + zlib_rs::compress_bound(data.len()) + 64, 0);
    deflate
        .compress(data, &mut out[start..], DeflateFlush::SyncFlush)
        .map_err(|cause| io::Error::other(cause.as_str()))?;
    out.truncate(start + deflate.total_out() as usize);
    Ok(())
}

/// Closes a zlib stream whose data has the checksum `adler`.
pub fn trailer(adler: u32) -> [u8; 6] {
    let [a, b, c, d] = adler.to_be_bytes();
    [0x03, 0x00, a, b, c, d]
}

/// `data` as a whole zlib stream.
pub fn zlib(data: &[u8]) -> io::Result<Vec<u8>> {
    let mut out = HEADER.to_vec();
    piece(data, &mut out)?;
    out.extend(trailer(zlib_rs::adler32::adler32(1, data)));
    Ok(out)
}

/// The `length` bytes of a zlib stream.
pub fn inflate(stream: &[u8], length: usize) -> Option<Vec<u8>> {
    let mut data = vec![0; length];
    let (filled, code) = zlib_rs::decompress_slice(&mut data, stream, zlib_rs::InflateConfig::default());
    (code == zlib_rs::ReturnCode::Ok && filled.len() == length).then_some(data)
}
