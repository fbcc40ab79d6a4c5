//! The only code that names wgpu: devices, fields, kernels, submission and readback.

mod accumulator;
mod ahead;
mod allocate;
mod compile;
mod device;
mod dispatch;
mod field;
mod kernel;
mod run;
mod source;
#[cfg(test)]
pub mod tests;
mod transfer;
mod uniform;

pub use accumulator::Accumulator;
pub use device::{Adapter, AdapterKind, Gpu};
pub use dispatch::Dispatch;
pub use field::Field;
pub use kernel::validate;
pub use run::{Run, Simulation};
pub use source::Shader;
pub(crate) use source::shader;
pub use uniform::Words;
