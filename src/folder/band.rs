//! A band is one row of blocks. Its file is a list of records in any order, each with its own checksums.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bytes::Bytes;
use sha2::{Digest, Sha256};

use super::block::{Block, Placed, Span};
use super::receipt::{Extent, Receipt, part_name};
use super::sparse;
use crate::error::{Error, Result};
use crate::formats::tiff_writer::{TILE_BYTES, unpredicted};
use crate::formats::{BLOCK, inflate};
use crate::layer::AnyLayer;
use crate::progress::Cancel;
use crate::workers;

/// A record opens with seven words: [`tag`], column, length, least, greatest, the data's CRC, and the CRC of those six.
const HEADER: usize = 28;

/// Set in the column of a record whose data is a receipt's [`Extent`].
const RECEIPT: u32 = 1 << 31;

/// The bytes set aside for a record before they are seen to be there.
const MOST_RESERVED: u64 = 1 << 24;

/// How the name of a band's file ends.
pub const EXTENSION: &str = ".blocks";

/// The name of a band's file.
pub fn file_name(band: u32) -> String {
    format!("band-{band:04}{EXTENSION}")
}

/// What stands for a layer in a record. It comes from the name, so that adding a layer changes no other's records.
pub fn tag(layer: AnyLayer) -> u32 {
    crc32fast::hash(layer.name().as_bytes())
}

/// The size of a world, and a mark that only its own records bear.
#[derive(Debug, Clone, Copy)]
pub struct Layout {
    /// Columns and rows of cells.
    pub size: [u32; 2],
    mark: [u8; 32],
}

impl Layout {
    /// `identity` must differ between any two jobs whose samples may differ.
    pub fn new(size: [u32; 2], identity: &str) -> Self {
        Self { size, mark: Sha256::digest(identity).into() }
    }

    /// Columns and rows of blocks.
    pub fn blocks(&self) -> [u32; 2] {
        self.size.map(|side| side.div_ceil(BLOCK))
    }

    fn seal(&self, band: u32, words: &[u8]) -> u32 {
        crc32fast::hash(&[&self.mark[..], &band.to_le_bytes(), words].concat())
    }

    /// What goes before `block` in the file of a band. `tag` is its layer's, and `at` its column and band.
    pub fn header(&self, tag: u32, at: [u32; 2], block: &Block) -> Vec<u8> {
        let [least, most] = block.span.0.map(f32::to_bits);
        let words = [tag, at[0], block.packed.len() as u32, least, most, crc32fast::hash(&block.packed)];
        let words = words.map(u32::to_le_bytes);
        [words.as_flattened(), &self.seal(at[1], words.as_flattened()).to_le_bytes()].concat()
    }

    /// The whole record of a receipt. The file that it points into must lie beside the one that holds it.
    pub fn receipt(&self, band: u32, receipt: &Receipt) -> Vec<u8> {
        let block = Block { packed: receipt.extent.to_bytes().into(), span: receipt.span };
        [self.header(receipt.tag, [receipt.column | RECEIPT, band], &block), block.packed.into()].concat()
    }

    /// The records of one file up to the first that is torn, another band's or another job's. Their blocks are not read.
    pub fn scan(&self, band: u32, path: &Path) -> io::Result<Vec<Record>> {
        let mut file = match File::open(path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
            opened => opened?,
        };
        let (length, path) = (file.metadata()?.len(), Arc::<Path>::from(path));
        let (mut records, mut header, mut at) = (Vec::new(), [0; HEADER], 0);
        while at + HEADER as u64 <= length {
            file.seek(SeekFrom::Start(at))?;
            file.read_exact(&mut header)?;
            let [tag, column, bytes, least, most, crc, seal] =
                std::array::from_fn(|word| u32::from_le_bytes(header.as_chunks().0[word]));
            let start = at + HEADER as u64;
            at = start + u64::from(bytes);
            if seal != self.seal(band, &header[..HEADER - 4]) || at > length {
                break;
            }
            let span = Span([least, most].map(f32::from_bits));
            let mut extent = [0; Extent::BYTES];
            if column & RECEIPT == 0 {
                let source = Source::File { path: Arc::clone(&path), bytes: start..at, crc };
                records.push(Record { tag, column, source, span, adler: 0 });
            } else if file.read_exact(&mut extent).is_ok() && crc32fast::hash(&extent) == crc {
                let Extent { part, start, length, crc, adler } = Extent::from_bytes(&extent);
                let path = path.with_file_name(part_name(part)).into();
                let source = Source::File { path, bytes: start..start.saturating_add(length.into()), crc };
                records.push(Record { tag, column: column ^ RECEIPT, source, span, adler });
            }
        }
        Ok(records)
    }

    /// One band, from the files that `folders` hold for it. A later record of a block stands for an earlier one.
    pub fn band(&self, index: u32, folders: &[PathBuf]) -> Result<Band> {
        let mut records = BTreeMap::new();
        for path in folders.iter().map(|folder| folder.join(file_name(index))) {
            let found = self.scan(index, &path).map_err(|cause| damaged(&path, cause))?;
            records.extend(found.into_iter().map(|record| ((record.tag, record.column), record)));
        }
        Ok(Band { index, size: [self.size[0], BLOCK.min(self.size[1] - index * BLOCK)], records })
    }
}

fn damaged(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::Damaged(format!("{} is damaged: {cause}", path.display()))
}

/// Where a block lies.
pub struct Record {
    /// Its layer's [`tag`].
    pub tag: u32,
    /// Its place in the band.
    pub column: u32,
    /// See [`Extent::adler`].
    pub adler: u32,
    source: Source,
    span: Span,
}

enum Source {
    File { path: Arc<Path>, bytes: Range<u64>, crc: u32 },
    Memory(Bytes),
}

impl Record {
    /// The offset of the byte after it in its file.
    pub fn end(&self) -> u64 {
        if let Source::File { bytes, .. } = &self.source { bytes.end } else { 0 }
    }

    /// Reads and checks the block.
    pub fn read(&self) -> Result<Block> {
        let (path, bytes, crc) = match &self.source {
            Source::File { path, bytes, crc } => (path, bytes, *crc),
            Source::Memory(packed) => return Ok(Block { packed: packed.clone(), span: self.span }),
        };
        let mut packed = Vec::with_capacity((bytes.end - bytes.start).min(MOST_RESERVED) as usize);
        let read = File::open(path).and_then(|mut file| {
            file.seek(SeekFrom::Start(bytes.start))?;
            file.take(bytes.end - bytes.start).read_to_end(&mut packed)
        });
        read.map_err(|cause| self.fault(cause))?;
        if crc32fast::hash(&packed) != crc {
            return Err(self.fault("a block does not match its checksum"));
        }
        Ok(Block { packed: packed.into(), span: self.span })
    }

    fn fault(&self, cause: impl std::fmt::Display) -> Error {
        match &self.source {
            Source::File { path, .. } => damaged(path, cause),
            Source::Memory(_) => Error::Damaged(cause.to_string()),
        }
    }
}

/// The blocks of up to [`BLOCK`] whole rows of the world.
pub struct Band {
    /// Its place from the north.
    pub index: u32,
    /// Its columns and rows of cells.
    pub size: [u32; 2],
    records: BTreeMap<(u32, u32), Record>,
}

impl Band {
    /// The same, with `blocks` that are in memory.
    pub fn with(mut self, blocks: Vec<Placed>) -> Self {
        for Placed { tag, at: [column, _], block: Block { packed, span } } in blocks {
            self.records.insert((tag, column), Record { tag, column, source: Source::Memory(packed), span, adler: 0 });
        }
        self
    }

    /// Its records, by their layer's tag and then column.
    pub fn records(&self) -> impl Iterator<Item = &Record> {
        self.records.values()
    }

    /// One block's record.
    pub fn record(&self, layer: AnyLayer, column: u32) -> Result<&Record> {
        self.records.get(&(tag(layer), column)).ok_or_else(|| {
            let (name, x, y) = (layer.name(), column * BLOCK, self.index * BLOCK);
            Error::Damaged(format!("the block of `{name}` at column {x}, row {y} is missing"))
        })
    }

    /// The range of each of a layer's blocks.
    pub fn spans(&self, layer: AnyLayer) -> impl Iterator<Item = Span> {
        let own = tag(layer);
        self.records.range((own, 0)..=(own, u32::MAX)).map(|(_, record)| record.span)
    }

    /// The range of a layer's samples.
    pub fn span(&self, layer: AnyLayer) -> Span {
        self.spans(layer).fold(Span::EMPTY, Span::join)
    }

    /// The blocks of `layer` from west to east, `count` at a time, through `unpack`.
    fn unpacked<T: Send>(
        &self,
        layer: AnyLayer,
        count: usize,
        cancel: &Cancel,
        unpack: impl Fn(Vec<Bytes>) -> Option<Vec<T>> + Sync,
    ) -> Result<Vec<T>> {
        let records: Result<Vec<_>> =
            (0..self.size[0].div_ceil(BLOCK)).map(|column| self.record(layer, column)).collect();
        let attempt = |records: &[&Record]| -> Result<_> {
            Ok(unpack(records.iter().map(|record| Ok(record.read()?.packed)).collect::<Result<_>>()?))
        };
        let blocks = workers::map(records?.chunks(count), |records| {
            cancel.check()?;
            attempt(records)?.ok_or_else(|| {
                let faulty = records.chunks(1).find(|one| matches!(attempt(one), Ok(None))).unwrap_or(records);
                faulty[0].fault("a block does not decompress")
            })
        })?;
        Ok(blocks.into_iter().flatten().collect())
    }

    /// The floats of a layer of one band, row by row, after each block of them has been through `convert`.
    pub fn floats<T: Copy + Send>(
        &self,
        layer: AnyLayer,
        cancel: &Cancel,
        convert: impl Fn(Vec<f32>) -> Vec<T> + Sync,
    ) -> Result<Vec<T>> {
        let blocks = self.unpacked(layer, inflate::STREAMS, cancel, |packed| {
            inflate::together(&packed, TILE_BYTES, |predicted| convert(unpredicted(predicted, 1)))
        })?;
        let ([width, height], side) = (self.size.map(|side| side as usize), BLOCK as usize);
        let mut samples = Vec::with_capacity(width * height);
        for row in 0..height {
            for (block, west) in blocks.iter().zip((0..).step_by(side)) {
                samples.extend_from_slice(&block[row * side..][..side.min(width - west)]);
            }
        }
        Ok(samples)
    }

    /// What writes the filtered rows of a PNG layer from an index on, over zeros.
    pub fn filtered(&self, layer: AnyLayer, cancel: &Cancel) -> Result<impl Fn(usize, &mut [&mut [u8]]) + Sync> {
        let blocks = self.unpacked(layer, 1, cancel, |packed| {
            packed.into_iter().map(|packed| sparse::Rows::new(packed, self.size[1] as usize)).collect()
        })?;
        let block_bytes = BLOCK as usize * layer.cell_bytes();
        // Block by block, so that each is read straight through.
        Ok(move |first, rows: &mut [&mut [u8]]| {
            for (block, west) in blocks.iter().zip((0..).step_by(block_bytes)) {
                rows.iter_mut().zip(first..).for_each(|(zeros, row)| block.paste(row, &mut zeros[west..]));
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layer::Layer;

    #[test]
    fn a_record_names_its_layer_and_no_two_layers_share_a_tag() {
        let record = Layout::new([8, 8], "job").header(tag(Layer::Map.into()), [0, 0], &Block::document(Vec::new()));
        assert_eq!(record[..4], crc32fast::hash(b"map").to_le_bytes());
        let tags: std::collections::BTreeSet<_> = Layer::ALL.iter().map(|layer| tag((*layer).into())).collect();
        assert_eq!(tags.len(), Layer::ALL.len());
    }
}
