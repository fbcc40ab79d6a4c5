//! What a job knows of its time, and the queries that the GPU stamps.

use std::cell::{Cell, RefCell};

use super::ring::Staged;
use super::{Gpu, threads};
use crate::error::Result;

/// The stamps in one query set: two for each compute pass.
pub const STAMPS: u32 = wgpu::QUERY_SET_MAX_QUERIES;
pub const STAMP_BYTES: u64 = wgpu::QUERY_SIZE as u64;

pub struct Clock {
    /// The pass at work.
    pub pass: Cell<Option<&'static str>>,
    /// Seconds already given to some pass, so that an enclosing pass does not count them again.
    pub attributed: Cell<f64>,
    /// The processor seconds of our threads when the job began.
    pub host_start: f64,
    /// None on a device with no timestamp queries. There a pass is booked the time that it waits.
    pub stamps: Option<Stamps>,
}

pub struct Stamps {
    pub queries: wgpu::QuerySet,
    pub resolved: wgpu::Buffer,
    /// The pass of each pair of stamps in `queries`.
    pub passes: RefCell<Vec<&'static str>>,
    /// Those that are on their way to the host.
    pub staged: RefCell<Vec<(Vec<&'static str>, Staged)>>,
}

impl Clock {
    pub fn start(gpu: &Gpu) -> Result<Self> {
        let (label, size) = (Some("timestamps"), u64::from(STAMPS) * STAMP_BYTES);
        let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
        let queries = wgpu::QuerySetDescriptor { label, ty: wgpu::QueryType::Timestamp, count: STAMPS };
        let stamps = || Stamps {
            queries: gpu.device.create_query_set(&queries),
            resolved: gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label,
                size,
                usage,
                mapped_at_creation: false,
            }),
            passes: RefCell::default(),
            staged: RefCell::default(),
        };
        let stamps = gpu.guard(|| gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY).then(stamps))?;
        Ok(Self { pass: Cell::new(None), attributed: Cell::new(0.0), host_start: threads::host_seconds(), stamps })
    }
}
