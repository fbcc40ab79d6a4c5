//! Rows of samples with no header: `.r16` files, and the copy kept of a format that only reads from start to end.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};

use tempfile::SpooledTempFile;

use super::{Number, Outcome, Raster, ReadOptions, Source, checked_size, fault};
use crate::grid::Region;

/// A decoded copy larger than this moves from memory to a temporary file, which has no name and so is never left behind.
const MOST_SPOOLED_BYTES: usize = 128 << 20;

/// Samples of `BYTES` bytes each, row by row.
pub struct Raw<F, const BYTES: usize> {
    file: F,
    columns: u32,
    decode: fn([u8; BYTES]) -> f32,
}

impl<F: Seek, const BYTES: usize> Raw<F, BYTES> {
    fn seek(&mut self, [x, y]: [u32; 2]) -> std::io::Result<u64> {
        self.file.seek(SeekFrom::Start((u64::from(y) * u64::from(self.columns) + u64::from(x)) * BYTES as u64))
    }
}

impl<F: Read + Seek + Send, const BYTES: usize> Source for Raw<F, BYTES> {
    fn read(&mut self, region: Region) -> Outcome<Vec<f32>> {
        let (mut samples, mut row) = (Vec::with_capacity(region.cells()), vec![[0; BYTES]; region.size[0] as usize]);
        for y in 0..region.size[1] {
            self.seek([region.origin[0], region.origin[1] + y])?;
            self.file.read_exact(row.as_flattened_mut())?;
            samples.extend(row.iter().copied().map(self.decode));
        }
        Ok(samples)
    }
}

impl Raw<std::io::Cursor<Vec<u8>>, 4> {
    /// Samples that stay in memory.
    pub fn held(columns: u32, samples: &[f32]) -> Self {
        Self { file: std::io::Cursor::new(bytemuck::cast_slice(samples).to_vec()), columns, decode: f32::from_ne_bytes }
    }
}

impl Raw<SpooledTempFile, 4> {
    /// An empty copy, to be filled with [`Self::put`].
    pub fn spool(columns: u32) -> Self {
        Self { file: SpooledTempFile::new(MOST_SPOOLED_BYTES), columns, decode: f32::from_ne_bytes }
    }

    /// Stores a run of samples that starts at `cell`.
    pub fn put(&mut self, cell: [u32; 2], samples: &[f32]) -> Outcome<()> {
        if let Err(cause) = self.seek(cell).and_then(|_| self.file.write_all(bytemuck::cast_slice(samples))) {
            let folder = std::env::temp_dir();
            fault!("its decoded copy cannot be kept in {}: {cause}. TMPDIR chooses the folder", folder.display());
        }
        Ok(())
    }
}

/// Opens little-endian 16-bit samples: a square of them, unless `options` gives the size.
pub fn open(file: File, options: &ReadOptions) -> Outcome<Raster> {
    let bytes = file.metadata()?.len();
    let [columns, rows] = options.size.map_or([(bytes / 2).isqrt(); 2], |size| size.map(u64::from));
    if (columns * rows).checked_mul(2) != Some(bytes) {
        match options.size {
            Some(_) => fault!("it has {bytes} bytes, which are not {columns}x{rows} samples of 16 bits"),
            None => fault!(
                "its {bytes} bytes are not a square of 16-bit samples. If it is not truncated, give --raw-size WxH"
            ),
        }
    }
    let size = checked_size(columns, rows)?;
    let source = Raw { file, columns: size[0], decode: |bytes| u16::from_le_bytes(bytes).into() };
    Ok(Raster::bare(size, Number::Unsigned(u16::MAX.into()), source))
}
