//! The only code that names wgpu: devices, fields, kernels, submission and readback.

mod accumulator;
mod ahead;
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
mod watch;

pub use accumulator::Accumulator;
pub use device::{Adapter, AdapterKind, Gpu};
pub use dispatch::Dispatch;
pub use field::Field;
pub use run::Run;
pub use source::Shader;
pub(crate) use source::shader;
pub use watch::Simulation;
