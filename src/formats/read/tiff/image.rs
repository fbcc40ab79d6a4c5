//! How one image of a TIFF is stored, and the samples of each of its strips or tiles.

use std::fs::File;
use std::io::{self, BufReader, Seek, SeekFrom};

use tiff::decoder::ChunkType;
use tiff::tags::{ByteOrder, Tag};

use super::codec::{self, Codec};
use super::decoder::{Decoder, explain, first};
use crate::formats::ReadOptions;
use crate::formats::read::sample_type::SampleType;
use crate::formats::read::{MAX_DECODED_BYTES, Number, Outcome, TRUNCATED, checked_size, fault};

/// An image may decode to this much however small its file is.
const ALLOWED_BYTES: u64 = 64 << 20;
/// Beyond that, it may decode to this many times the file's bytes, which is as far as LZW goes.
const MAX_RATIO: u64 = 4096;

#[derive(Clone, Copy, PartialEq)]
enum Predictor {
    None,
    Horizontal,
    FloatingPoint,
}

pub struct Image {
    file: BufReader<File>,
    pub size: [u32; 2],
    /// The size of a strip or tile.
    pub chunk: [u32; 2],
    pub bands: usize,
    pub number: Number,
    /// Whether each band has chunks of its own.
    planar: bool,
    bits: usize,
    /// None where samples are packed across bytes.
    sample: Option<SampleType>,
    big_endian: bool,
    codec: Codec,
    predictor: Predictor,
    offsets: Vec<u64>,
    /// The stored length of each chunk. GDAL gives 0 to those that it leaves out of a sparse file.
    lengths: Vec<u64>,
}

impl Image {
    /// The image that `decoder` is at. `way_out` ends the message for a kind that is not read.
    pub fn new(decoder: &mut Decoder, way_out: &str, options: &ReadOptions) -> Outcome<Self> {
        let (columns, rows) = decoder.dimensions().map_err(explain)?;
        let size = checked_size(columns.into(), rows.into(), options)?;
        let codec = Codec::from_tag(first(decoder, Tag::Compression, 1)?);
        let codec = codec.map_err(|name| format!("it is a TIFF that is compressed with {name}; {way_out}"))?;
        let bits = first(decoder, Tag::BitsPerSample, 1)?;
        let number = match first(decoder, Tag::SampleFormat, 1)? {
            2 => Number::Signed,
            3 => Number::Float,
            5 | 6 => fault!("its samples are complex numbers; `gdal_translate -ot Float32` keeps their real parts"),
            _ => Number::Unsigned(u32::MAX >> (32 - bits.clamp(1, 32))),
        };
        let sample = SampleType::of(number, bits.into());
        if sample.is_none() && !(matches!(number, Number::Unsigned(_)) && bits < 32 && bits != 24) {
            fault!("it has {bits} bits a sample; `gdal_translate -ot Float32 -co NBITS=32` makes a copy with 32");
        }
        let predictor = match first(decoder, Tag::Predictor, 1)? {
            code if code == 1 || !codec.predicts() => Predictor::None,
            2 if sample.is_some() => Predictor::Horizontal,
            3 if number == Number::Float => Predictor::FloatingPoint,
            code => fault!("it is a TIFF with predictor {code}, which its samples cannot have; {way_out}"),
        };
        if first(decoder, Tag::FillOrder, 1)? != 1 {
            fault!("it is a TIFF whose bytes are filled from the low bit; {way_out}");
        }
        let tags = match decoder.get_chunk_type() {
            ChunkType::Strip => [Tag::StripOffsets, Tag::StripByteCounts],
            ChunkType::Tile => [Tag::TileOffsets, Tag::TileByteCounts],
        };
        let [offsets, lengths] = tags.map(|tag| decoder.get_tag_u64_vec(tag).map_err(explain));
        let chunk = decoder.chunk_dimensions();
        let image = Self {
            file: BufReader::new(decoder.inner().get_ref().try_clone()?),
            size,
            chunk: [chunk.0, chunk.1.min(rows)],
            bands: first(decoder, Tag::SamplesPerPixel, 1)?.into(),
            number,
            planar: first(decoder, Tag::PlanarConfiguration, 1)? == 2,
            bits: bits.into(),
            sample,
            big_endian: decoder.byte_order() == ByteOrder::BigEndian,
            codec,
            predictor,
            offsets: offsets?,
            lengths: lengths?,
        };
        image.check(way_out).map(|()| image)
    }

    /// The chunks in a row of them.
    pub fn across(&self) -> u32 {
        self.size[0].div_ceil(self.chunk[0])
    }

    /// The chunks that cover the image once.
    pub fn count(&self) -> u32 {
        self.across() * self.size[1].div_ceil(self.chunk[1])
    }

    /// The first cell of a chunk, and the size of the part of it that lies within the image.
    pub fn extent(&self, index: u32) -> [[u32; 2]; 2] {
        let origin = [index % self.across() * self.chunk[0], index / self.across() * self.chunk[1]];
        [origin, [0, 1].map(|axis| self.chunk[axis].min(self.size[axis] - origin[axis]))]
    }

    /// The samples that lie together for each cell.
    fn stride(&self) -> usize {
        if self.planar { 1 } else { self.bands }
    }

    fn row_bytes(&self) -> u64 {
        (u64::from(self.chunk[0]) * (self.bits * self.stride()) as u64).div_ceil(8)
    }

    /// Refuses chunks that the file cannot hold, before any is decoded.
    fn check(&self, way_out: &str) -> Outcome<()> {
        if self.row_bytes().saturating_mul(self.chunk[1].into()) > MAX_DECODED_BYTES {
            fault!("one strip or tile of it is over 1 GiB; save it with smaller ones");
        }
        let (file_bytes, mut decoded) = (self.file.get_ref().metadata()?.len(), 0);
        let stored = (0..self.count()).cycle().zip(self.offsets.iter().zip(&self.lengths));
        for (index, (&offset, &length)) in stored.filter(|(_, (_, length))| **length > 0) {
            let bytes = self.row_bytes() * u64::from(self.extent(index)[1][1]);
            if offset.saturating_add(length) > file_bytes || length * self.codec.max_ratio() < bytes {
                fault!("{TRUNCATED}");
            }
            decoded += bytes;
        }
        if decoded == 0 {
            fault!("it has a header but no samples");
        }
        if decoded > ALLOWED_BYTES + MAX_RATIO * file_bytes {
            fault!("it decodes to over {MAX_RATIO} times its size, which ground does not; if you trust it, {way_out}");
        }
        Ok(())
    }

    /// The bytes of one stored chunk, still predicted. None if the file leaves it out.
    fn unpacked(&mut self, stored: usize, rows: u32) -> Outcome<Option<Vec<u8>>> {
        let (&offset, &length) = self.offsets.get(stored).zip(self.lengths.get(stored)).ok_or(TRUNCATED)?;
        if length == 0 {
            return Ok(None);
        }
        let mut bytes = vec![0; self.row_bytes() as usize * rows as usize];
        self.file.seek(SeekFrom::Start(offset))?;
        match self.codec.unpack(&mut self.file, length, &mut bytes) {
            Ok(()) => Ok(Some(bytes)),
            Err(cause) if cause.kind() == io::ErrorKind::UnexpectedEof => fault!("{TRUNCATED}"),
            Err(cause) => fault!("the TIFF is damaged: {cause}"),
        }
    }

    /// The samples of the first `columns` cells of a row.
    fn row(&self, row: &mut [u8], columns: usize) -> Vec<f32> {
        let (stride, count) = (self.stride(), columns * self.stride());
        let Some(sample) = self.sample else { return codec::unpack_bits(row, self.bits, count) };
        let width = sample.bytes();
        if self.predictor == Predictor::FloatingPoint {
            return sample.decode(&codec::gather_floats(row, width, stride)[..count * width], true);
        }
        if self.predictor == Predictor::Horizontal {
            codec::sum_differences(&mut row[..count * width], width, stride, self.big_endian);
        }
        sample.decode(&row[..count * width], self.big_endian)
    }

    /// Gives `take` each row of a chunk, as these `bands` of each cell. What the file leaves out is `blank`.
    pub fn rows(
        &mut self,
        index: u32,
        bands: &[usize],
        blank: f32,
        mut take: impl FnMut(Vec<f32>) -> Outcome<()>,
    ) -> Outcome<()> {
        let ([_, [columns, rows]], count, planar) = (self.extent(index), self.count() as usize, self.planar);
        let stored = if planar { bands } else { &[0] };
        let planes = stored.iter().map(|band| self.unpacked(band * count + index as usize, rows));
        let mut planes: Vec<_> = planes.collect::<Outcome<_>>()?;
        let (columns, row_bytes, stride) = (columns as usize, self.row_bytes() as usize, self.stride());
        for y in 0..rows as usize {
            let line = |plane: &mut Option<Vec<u8>>| match plane {
                Some(bytes) => self.row(&mut bytes[y * row_bytes..][..row_bytes], columns),
                None => vec![blank; columns * stride],
            };
            let mut lines: Vec<_> = planes.iter_mut().map(line).collect();
            if stride == 1 && bands.len() == 1 {
                take(lines.swap_remove(0))?;
                continue;
            }
            let lines = &lines;
            let cell = |x: usize| {
                bands
                    .iter()
                    .enumerate()
                    .map(move |(at, band)| if planar { lines[at][x] } else { lines[0][x * stride + band] })
            };
            take((0..columns).flat_map(cell).collect())?;
        }
        Ok(())
    }
}
