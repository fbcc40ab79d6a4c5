//! An open device, and turning everything that wgpu reports into [`Error`].

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};

use super::adapter::{Adapter, memory_budget};
use super::kernel::Slot;
use crate::error::{Error, Result};

/// An open device and the kernels compiled for it. Keep one for many jobs: compiling is the slow part of a small one.
pub struct Gpu {
    pub(super) device: wgpu::Device,
    pub(super) queue: wgpu::Queue,
    pub(super) kernels: Mutex<BTreeMap<String, Slot>>,
    #[cfg(test)]
    pub(super) probe: super::tests::Probe,
    /// Why its driver first refused a shader.
    pub(super) refusal: OnceLock<String>,
    adapter: Adapter,
    memory_budget: Option<u64>,
    lost: Arc<OnceLock<String>>,
}

impl std::fmt::Debug for Gpu {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("Gpu").field(&self.adapter).finish()
    }
}

impl Gpu {
    /// Runs on the caller's own wgpu 31 device, which needs the default limits and no features.
    /// Its error and device-lost handlers are left as they are.
    pub fn adopt(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        let adapter = Adapter::describe(device.adapter_info());
        Self {
            memory_budget: memory_budget(&device, adapter.kind),
            refusal: OnceLock::new(),
            device,
            queue,
            kernels: Mutex::default(),
            #[cfg(test)]
            probe: Default::default(),
            adapter,
            lost: Arc::default(),
        }
    }

    pub(super) fn watching_for_loss(self) -> Self {
        let lost = Arc::clone(&self.lost);
        self.device.set_device_lost_callback(move |reason, message| {
            lost.get_or_init(|| if message.is_empty() { format!("{reason:?}") } else { message });
        });
        self
    }

    /// The adapter in use.
    pub fn adapter(&self) -> &Adapter {
        &self.adapter
    }

    /// The same device, given the kernels that are shaped for another kind of adapter.
    #[cfg(test)]
    pub(crate) fn posing_as(self, kind: super::AdapterKind) -> Self {
        Self { adapter: Adapter { kind, name: format!("{kind:?}"), ..self.adapter }, ..self }
    }

    /// The longest side of a field.
    pub(crate) fn max_side(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    /// The most 32-bit words in a buffer.
    pub(crate) fn max_words(&self) -> u64 {
        let limits = self.device.limits();
        limits.max_storage_buffer_binding_size.min(limits.max_buffer_size) / 4
    }

    /// The lesser of a job's own `limit` and the adapter's budget, in bytes.
    pub(crate) fn memory_within(&self, limit: Option<u64>) -> Option<u64> {
        limit.into_iter().chain(self.memory_budget).min()
    }

    /// Waits until a submission has run, or else the latest.
    pub(super) fn wait(&self, submission_index: Option<wgpu::SubmissionIndex>) -> Result<()> {
        let polled = self.guard(|| self.device.poll(wgpu::PollType::Wait { submission_index, timeout: None }))?;
        polled.map(drop).map_err(|cause| self.failure(cause))
    }

    /// Runs wgpu calls, and returns what they raise instead of letting wgpu panic.
    pub(super) fn guard<T>(&self, calls: impl FnOnce() -> T) -> Result<T> {
        let filters = [wgpu::ErrorFilter::Validation, wgpu::ErrorFilter::Internal, wgpu::ErrorFilter::OutOfMemory];
        let scopes = filters.map(|filter| self.device.push_error_scope(filter));
        // A few driver failures bypass the scopes and panic inside wgpu.
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(calls));
        let raised: Vec<_> = scopes.into_iter().rev().filter_map(|scope| pollster::block_on(scope.pop())).collect();
        if matches!(raised.first(), Some(wgpu::Error::Validation { .. })) {
            // What a lost device makes is invalid, and wgpu tells of the loss itself only when it is polled.
            let poll = || drop(self.device.poll(wgpu::PollType::wait_indefinitely()));
            drop(std::panic::catch_unwind(std::panic::AssertUnwindSafe(poll)));
        }
        if let Some(reason) = self.lost.get() {
            return Err(Error::DeviceLost(format!("{}: {reason}", self.adapter.name)));
        }
        match raised.into_iter().next() {
            Some(wgpu::Error::OutOfMemory { source }) => {
                Err(Error::OutOfMemory(format!("{}: {source}", self.adapter.name)))
            }
            Some(error) => Err(self.failure(error)),
            None => outcome
                .map_err(|panic| self.failure(panic.downcast_ref::<String>().map_or("driver failure", |text| text))),
        }
    }

    pub(super) fn failure(&self, cause: impl std::fmt::Display) -> Error {
        Error::Gpu(format!("{}: {cause}", self.adapter.name))
    }
}
