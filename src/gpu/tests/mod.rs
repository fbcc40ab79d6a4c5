//! The shared test device, and tests of the engine and the shader library.

mod backends;
mod corpus;
mod engine;
mod every_shader;
mod fixed;
mod floats;
mod shapes;

use std::sync::LazyLock;

pub use every_shader::Probe;

use super::{Gpu, Run};
use crate::progress::Cancel;

static GPU: LazyLock<Gpu> = LazyLock::new(|| Gpu::open().expect("the tests need an adapter"));

/// The device that all unit tests share.
pub fn gpu() -> &'static Gpu {
    &GPU
}

/// A device of its own, whose buffers hold at most `words`.
pub fn gpu_with_buffers_of(words: u64) -> Gpu {
    gpu_with_limits(wgpu::Limits { max_storage_buffer_binding_size: 4 * words, ..Default::default() })
}

/// A device of its own.
pub fn gpu_with_limits(required_limits: wgpu::Limits) -> Gpu {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let descriptor = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();
    Gpu::adopt(device, queue)
}

/// Loses a device, as a driver's reset would.
pub fn lose(gpu: &Gpu) {
    let _lending = gpu.probe.lending.write();
    gpu.device.destroy();
}

/// A new job on the shared device.
pub fn run() -> Run<'static> {
    Run::new(gpu(), Cancel::new()).unwrap()
}
