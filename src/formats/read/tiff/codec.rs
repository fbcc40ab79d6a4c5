//! Turns the stored bytes of a strip or tile into rows of samples: compression, then the predictor.
//!
//! The `tiff` crate reads only the tags. Its own decoding takes some whole LZW tiles for truncated ones.

use std::io::{self, BufRead, Read};

use weezl::LzwStatus;

/// How chunks are compressed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Codec {
    None,
    Lzw,
    Deflate,
    PackBits,
    Zstd,
}

impl Codec {
    /// From the Compression tag. The error is the name of a codec that is not read.
    pub fn from_tag(code: u16) -> Result<Self, String> {
        Err(match code {
            1 => return Ok(Self::None),
            5 => return Ok(Self::Lzw),
            8 | 32946 => return Ok(Self::Deflate),
            32773 => return Ok(Self::PackBits),
            50000 => return Ok(Self::Zstd),
            2..=4 => "CCITT".into(),
            6 | 7 => "JPEG".into(),
            34712 => "JPEG 2000".into(),
            34887 => "LERC".into(),
            34925 => "LZMA".into(),
            50001 => "WebP".into(),
            50002 | 52546 => "JPEG XL".into(),
            other => format!("codec {other}"),
        })
    }

    /// It makes no more bytes than this from one.
    pub fn max_ratio(self) -> u64 {
        if self == Self::Zstd { 1 << 15 } else { 1 << 12 }
    }

    /// Whether the Predictor tag applies.
    pub fn predicts(self) -> bool {
        !matches!(self, Self::None | Self::PackBits)
    }

    /// Fills `bytes` from a chunk of `length` bytes at the start of `packed`.
    pub fn unpack(self, mut packed: impl BufRead, length: u64, bytes: &mut [u8]) -> io::Result<()> {
        match self {
            Self::None => packed.read_exact(bytes),
            Self::Lzw => lzw(packed.take(length), bytes),
            Self::Deflate => flate2::bufread::ZlibDecoder::new(packed).read_exact(bytes),
            Self::PackBits => pack_bits(packed.take(length), bytes),
            Self::Zstd => {
                let decoder = ruzstd::decoding::StreamingDecoder::new(packed.take(length));
                decoder.map_err(io::Error::other)?.read_exact(bytes)
            }
        }
    }
}

fn lzw(mut packed: impl BufRead, mut bytes: &mut [u8]) -> io::Result<()> {
    let mut decoder = weezl::decode::Decoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8);
    loop {
        let step = decoder.decode_bytes(packed.fill_buf()?, bytes);
        packed.consume(step.consumed_in);
        bytes = &mut bytes[step.consumed_out..];
        match step.status {
            _ if bytes.is_empty() => return Ok(()),
            Err(cause) => return Err(io::Error::other(cause)),
            Ok(LzwStatus::Ok) => {}
            Ok(_) if step.consumed_out > 0 => {}
            Ok(_) => return Err(io::ErrorKind::UnexpectedEof.into()),
        }
    }
}

fn pack_bits(mut packed: impl BufRead, mut bytes: &mut [u8]) -> io::Result<()> {
    let mut byte = [0];
    while !bytes.is_empty() {
        packed.read_exact(&mut byte)?;
        let header = byte[0].cast_signed();
        if header == i8::MIN {
            continue;
        }
        let run;
        (run, bytes) = bytes.split_at_mut((usize::from(header.unsigned_abs()) + 1).min(bytes.len()));
        if header >= 0 {
            packed.read_exact(run)?;
        } else {
            packed.read_exact(&mut byte)?;
            run.fill(byte[0]);
        }
    }
    Ok(())
}

/// Undoes predictor 2 in a row: each sample of `width` bytes is stored as its difference from the one `stride` before.
pub fn sum_differences(row: &mut [u8], width: usize, stride: usize, big_endian: bool) {
    macro_rules! summed {
        ($type:ty) => {{
            let (from, to): (fn(_) -> $type, fn($type) -> _) = match big_endian {
                true => (<$type>::from_be_bytes, <$type>::to_be_bytes),
                false => (<$type>::from_le_bytes, <$type>::to_le_bytes),
            };
            let samples = row.as_chunks_mut().0;
            for at in stride..samples.len() {
                samples[at] = to(from(samples[at]).wrapping_add(from(samples[at - stride])));
            }
        }};
    }
    match width {
        1 => summed!(u8),
        2 => summed!(u16),
        4 => summed!(u32),
        _ => summed!(u64),
    }
}

/// Undoes predictor 3 in a row, which lists the first byte of every sample, then the second, all as differences.
/// The samples come out with the high byte first.
pub fn gather_floats(row: &mut [u8], width: usize, stride: usize) -> Vec<u8> {
    for at in stride..row.len() {
        row[at] = row[at].wrapping_add(row[at - stride]);
    }
    let mut samples = vec![0; row.len()];
    for (byte, plane) in row.chunks(row.len() / width).enumerate() {
        samples.chunks_exact_mut(width).zip(plane).for_each(|(sample, value)| sample[byte] = *value);
    }
    samples
}

/// The first `count` samples of a row in which each has `bits` bits, high bit first.
pub fn unpack_bits(row: &[u8], bits: usize, count: usize) -> Vec<f32> {
    let sample = |index: usize| {
        let (start, end) = (index * bits, (index + 1) * bits);
        let window = row[start / 8..end.div_ceil(8)].iter().fold(0u64, |window, &byte| window << 8 | u64::from(byte));
        (window >> (end.next_multiple_of(8) - end) & ((1 << bits) - 1)) as f32
    };
    (0..count).map(sample).collect()
}
