//! Rows of samples with no header: the formats that are only that, and the copy kept of a format that only reads from start to end.

use std::io::{Cursor, Read, Seek, SeekFrom, Write};

use tempfile::SpooledTempFile;

use super::picture::Picture;
use super::sample_type::SampleType;
use super::{Fault, Outcome, SampleReader, fault};
use crate::grid::Region;

/// A decoded copy larger than this moves from memory to a temporary file, which has no name and so is never left behind.
const MAX_SPOOLED_BYTES: usize = 128 << 20;

/// Where the samples lie in a file.
#[derive(Debug, Clone, Copy)]
pub struct Layout {
    pub sample: SampleType,
    pub big_endian: bool,
    /// The samples that lie together for each cell.
    pub channels: usize,
    /// How they make a height. Without it, the first is taken.
    pub picture: Option<Picture>,
    /// The bytes before the first row.
    pub offset: u64,
    /// From the start of one row to the start of the next.
    pub row_bytes: u64,
}

impl Layout {
    /// One sample for each cell, with nothing before or between the rows.
    pub fn dense(sample: SampleType, big_endian: bool, columns: u32) -> Self {
        let row_bytes = u64::from(columns) * sample.bytes() as u64;
        Self { sample, big_endian, channels: 1, picture: None, offset: 0, row_bytes }
    }

    /// Floats as they lie in memory.
    pub fn native(columns: u32) -> Self {
        Self::dense(SampleType::F32, cfg!(target_endian = "big"), columns)
    }

    pub fn cell_bytes(self) -> usize {
        self.channels * self.sample.bytes()
    }

    fn start(self, [x, y]: [u32; 2]) -> SeekFrom {
        SeekFrom::Start(self.offset + u64::from(y) * self.row_bytes + u64::from(x) * self.cell_bytes() as u64)
    }
}

/// Samples row by row.
pub struct Raw<F> {
    file: F,
    layout: Layout,
}

impl<F> Raw<F> {
    /// The samples in `file`.
    pub fn new(file: F, layout: Layout) -> Self {
        Self { file, layout }
    }
}

impl<F: Read + Seek + Send> SampleReader for Raw<F> {
    fn read(&mut self, region: Region) -> Outcome<Vec<f32>> {
        let (layout, mut samples) = (self.layout, Vec::with_capacity(region.cells()));
        let mut row = vec![0; region.size[0] as usize * layout.cell_bytes()];
        for y in 0..region.size[1] {
            self.file.seek(layout.start([region.origin[0], region.origin[1] + y]))?;
            self.file.read_exact(&mut row)?;
            let stored = layout.sample.decode(&row, layout.big_endian);
            match layout.picture {
                Some(picture) => samples.extend(picture.row(stored, layout.channels)?),
                None if layout.channels == 1 => samples.extend(stored),
                None => samples.extend(stored.into_iter().step_by(layout.channels)),
            }
        }
        Ok(samples)
    }
}

impl Raw<Cursor<Vec<u8>>> {
    /// Samples that stay in memory.
    pub fn held(columns: u32, samples: &[f32]) -> Self {
        Self::new(Cursor::new(bytemuck::cast_slice(samples).to_vec()), Layout::native(columns))
    }
}

/// Refuses to unpack so many bytes if the temporary folder has no room for them.
pub fn check_room(bytes: u64) -> Outcome<()> {
    let folder = std::env::temp_dir();
    if bytes > MAX_SPOOLED_BYTES as u64 && fs4::available_space(&folder).is_ok_and(|free| free < bytes) {
        fault!(
            "it needs {} in {} to be unpacked, and there is less room. TMPDIR chooses the folder",
            crate::phrases::in_units(bytes),
            folder.display()
        );
    }
    Ok(())
}

/// For `map_err` on anything that writes to the temporary folder.
pub fn not_kept(cause: std::io::Error) -> Fault {
    let folder = std::env::temp_dir();
    format!("its decoded copy cannot be kept in {}: {cause}. TMPDIR chooses the folder", folder.display()).into()
}

/// A file with no name, which stays in memory while it is small.
pub fn scratch() -> SpooledTempFile {
    SpooledTempFile::new(MAX_SPOOLED_BYTES)
}

impl Raw<SpooledTempFile> {
    /// An empty copy, to be filled with [`Self::put`], if there is room for it.
    pub fn spool([columns, rows]: [u32; 2]) -> Outcome<Self> {
        let layout = Layout::native(columns);
        check_room(layout.row_bytes * u64::from(rows))?;
        Ok(Self::new(scratch(), layout))
    }

    /// Stores a run of samples that starts at `cell`.
    pub fn put(&mut self, cell: [u32; 2], samples: &[f32]) -> Outcome<()> {
        self.file.seek(self.layout.start(cell)).map_err(not_kept)?;
        self.file.write_all(bytemuck::cast_slice(samples)).map_err(not_kept)
    }
}
