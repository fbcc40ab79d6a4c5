//! The only code that names wgpu: devices, fields, kernels, submission and readback.

mod accumulator;
mod adapter;
mod ahead;
mod allocate;
mod compile;
mod device;
mod dispatch;
mod field;
mod kernel;
mod pace;
mod run;
mod source;
mod staging;
#[cfg(test)]
pub mod tests;
mod threads;
mod timing;
mod transfer;
mod uniform;

pub use accumulator::Accumulator;
pub use adapter::{Adapter, AdapterKind};
#[cfg(feature = "cli")]
pub use adapter::{first_that_compiles, open_each};
pub use device::Gpu;
pub use dispatch::Dispatch;
pub use field::{Buffer, Field};
pub use kernel::validate;
pub use run::{Digests, Run, Simulation};
pub use source::Shader;
pub(crate) use source::shader;
pub use staging::{Delivery, Staged, Texels};
pub use uniform::Words;
