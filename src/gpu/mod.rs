//! The only code that names wgpu: devices, fields, kernels, submission and readback.

mod accumulator;
mod adapter;
mod ahead;
mod allocate;
mod clock;
mod compile;
mod device;
mod dispatch;
mod field;
mod kernel;
mod loops;
mod open;
mod pace;
mod pruning;
mod ring;
mod run;
mod source;
mod staging;
#[cfg(test)]
pub mod tests;
mod threads;
mod timing;
mod transfer;
mod uniform;
mod window;

pub use accumulator::Accumulator;
pub use adapter::{Adapter, AdapterKind};
pub use device::Gpu;
pub use dispatch::Dispatch;
pub use field::{Buffer, Field};
pub use kernel::validate;
#[cfg(feature = "cli")]
pub use open::{first_that_compiles, open_each};
pub use ring::Staged;
pub use run::{Digests, Run, Simulation};
pub use source::Shader;
pub(crate) use source::shader;
pub use staging::{Delivery, Texels};
pub use uniform::Words;
