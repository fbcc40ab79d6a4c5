//! Choosing and opening an adapter, and turning everything wgpu reports into [`Error`].

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};

use super::kernel::Slot;
use crate::error::{Error, Result};

const INSTALL_HINT: &str = "Install your GPU's driver, or a software Vulkan driver \
    (Debian and Ubuntu: `apt-get install mesa-vulkan-drivers`)";

/// The kinds of adapter, in the order they are preferred.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum AdapterKind {
    /// A GPU with its own memory.
    Discrete,
    /// A GPU that shares the processor's memory.
    Integrated,
    /// A virtual or unknown device.
    Other,
    /// A driver that runs shaders on the processor.
    Software,
}

/// A device that Landkiln can run on.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Adapter {
    /// The name its driver gives.
    pub name: String,
    /// What it is.
    pub kind: AdapterKind,
    /// The graphics API: `vulkan`, `metal` or `dx12`.
    pub backend: String,
    /// The driver and its version.
    pub driver: String,
}

impl Adapter {
    fn describe(info: wgpu::AdapterInfo) -> Self {
        let kind = match info.device_type {
            wgpu::DeviceType::DiscreteGpu => AdapterKind::Discrete,
            wgpu::DeviceType::IntegratedGpu => AdapterKind::Integrated,
            wgpu::DeviceType::Cpu => AdapterKind::Software,
            wgpu::DeviceType::VirtualGpu | wgpu::DeviceType::Other => AdapterKind::Other,
        };
        let driver = format!("{} {}", info.driver, info.driver_info).trim().to_owned();
        Self { name: info.name, kind, backend: info.backend.to_string(), driver }
    }

    pub(super) fn answers_to(&self, name: &str) -> bool {
        let lavapipe = if self.name.contains("llvmpipe") { "lavapipe" } else { "" };
        format!("{} {} {:?} {lavapipe}", self.name, self.backend, self.kind)
            .to_lowercase()
            .contains(&name.to_lowercase())
    }
}

/// An open device and the kernels compiled for it. Keep one for many jobs: compiling is the slow part of a small one.
pub struct Gpu {
    pub(super) device: wgpu::Device,
    pub(super) queue: wgpu::Queue,
    pub(super) kernels: Mutex<BTreeMap<String, Slot>>,
    #[cfg(test)]
    pub(super) probe: super::tests::Probe,
    adapter: Adapter,
    lost: Arc<OnceLock<String>>,
}

impl std::fmt::Debug for Gpu {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("Gpu").field(&self.adapter).finish()
    }
}

/// Usable adapters, best first. Never empty.
fn ranked_adapters() -> Result<Vec<(Adapter, wgpu::Adapter)>> {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    descriptor.flags = wgpu::InstanceFlags::empty();
    let instance = wgpu::Instance::new(descriptor.with_env());
    let found = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()))
        .into_iter()
        .filter(|adapter| adapter.get_downlevel_capabilities().flags.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS))
        .map(|adapter| (Adapter::describe(adapter.get_info()), adapter));
    best_first(found.collect())
}

fn best_first<T>(mut found: Vec<(Adapter, T)>) -> Result<Vec<(Adapter, T)>> {
    found.sort_by_key(|(adapter, _)| adapter.kind);
    if found.is_empty() {
        return Err(Error::NoAdapter(format!("no GPU adapter found. {INSTALL_HINT}")));
    }
    Ok(found)
}

/// The least that any adapter has, but all that this one offers of what bounds a field or a buffer.
fn required_limits(offered: wgpu::Limits) -> wgpu::Limits {
    wgpu::Limits {
        max_storage_textures_per_shader_stage: offered.max_storage_textures_per_shader_stage,
        max_storage_buffer_binding_size: offered.max_storage_buffer_binding_size,
        max_buffer_size: offered.max_buffer_size,
        ..wgpu::Limits::downlevel_defaults().using_resolution(offered)
    }
}

impl Gpu {
    /// Lists the usable adapters, best first. Having none is an error that says what to install.
    pub fn adapters() -> Result<Vec<Adapter>> {
        Ok(ranked_adapters()?.into_iter().map(|(adapter, _)| adapter).collect())
    }

    /// Opens the best adapter: a discrete GPU first, a software driver last.
    pub fn open() -> Result<Self> {
        Self::open_named("")
    }

    /// Opens the best adapter whose name, backend or kind contains `name`, in any letter case.
    pub fn open_named(name: &str) -> Result<Self> {
        let adapters = ranked_adapters()?;
        let names: Vec<_> = adapters.iter().map(|(adapter, _)| adapter.name.as_str()).collect();
        let mut failure = format!("no adapter matches `{name}`; this machine has: {}", names.join(", "));
        for (described, adapter) in adapters.iter().filter(|(adapter, _)| adapter.answers_to(name)) {
            let required_limits = required_limits(adapter.limits());
            // A software driver pays for every fresh page, and for none that it leaves untouched. One large block
            // stays mapped from tile to tile.
            let memory_hints = match described.kind {
                AdapterKind::Software => {
                    wgpu::MemoryHints::Manual { suballocated_device_memory_block_size: 256 << 20..256 << 20 }
                }
                _ => wgpu::MemoryHints::MemoryUsage,
            };
            let descriptor =
                wgpu::DeviceDescriptor { label: Some("landkiln"), required_limits, memory_hints, ..Default::default() };
            match pollster::block_on(adapter.request_device(&descriptor)) {
                Ok((device, queue)) => {
                    let gpu = Self::adopt(device, queue);
                    let lost = Arc::clone(&gpu.lost);
                    gpu.device.set_device_lost_callback(move |reason, message| {
                        lost.get_or_init(|| if message.is_empty() { format!("{reason:?}") } else { message });
                    });
                    return Ok(gpu);
                }
                Err(cause) => failure = format!("cannot open {}: {cause}. {INSTALL_HINT}", described.name),
            }
        }
        Err(Error::NoAdapter(failure))
    }

    /// Runs on the caller's own wgpu 31 device, which needs the default limits and no features.
    /// Its error and device-lost handlers are left as they are.
    pub fn adopt(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        let adapter = Adapter::describe(device.adapter_info());
        Self {
            device,
            queue,
            kernels: Mutex::default(),
            #[cfg(test)]
            probe: Default::default(),
            adapter,
            lost: Arc::default(),
        }
    }

    /// The adapter in use.
    pub fn adapter(&self) -> &Adapter {
        &self.adapter
    }

    /// The same device, given the kernels that are shaped for another kind of adapter.
    #[cfg(test)]
    pub(crate) fn posing_as(self, kind: AdapterKind) -> Self {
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

    /// Runs wgpu calls, and returns what they raise instead of letting wgpu panic.
    pub(super) fn guard<T>(&self, calls: impl FnOnce() -> T) -> Result<T> {
        let filters = [wgpu::ErrorFilter::Validation, wgpu::ErrorFilter::Internal, wgpu::ErrorFilter::OutOfMemory];
        let scopes = filters.map(|filter| self.device.push_error_scope(filter));
        // A few driver failures bypass the scopes and panic inside wgpu.
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(calls));
        let raised: Vec<_> = scopes.into_iter().rev().filter_map(|scope| pollster::block_on(scope.pop())).collect();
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

#[cfg(test)]
mod tests {
    use super::*;

    fn described(name: &str, device_type: wgpu::DeviceType) -> (Adapter, ()) {
        let info =
            wgpu::AdapterInfo { name: name.into(), ..wgpu::AdapterInfo::new(device_type, wgpu::Backend::Vulkan) };
        (Adapter::describe(info), ())
    }

    #[test]
    fn a_discrete_gpu_comes_first_and_a_software_driver_last() {
        use wgpu::DeviceType::{Cpu, DiscreteGpu, IntegratedGpu, VirtualGpu};
        let found = [("d", Cpu), ("b", IntegratedGpu), ("c", VirtualGpu), ("a", DiscreteGpu)];
        let ranked = best_first(found.map(|(name, kind)| described(name, kind)).into()).unwrap();
        assert_eq!(ranked.iter().map(|(adapter, _)| adapter.name.as_str()).collect::<String>(), "abcd");
    }

    #[test]
    fn a_card_is_asked_for_its_largest_buffers_and_textures() {
        let card = wgpu::Limits {
            max_storage_buffer_binding_size: 2 << 30,
            max_buffer_size: 4 << 30,
            max_texture_dimension_2d: 32768,
            ..Default::default()
        };
        let asked = required_limits(card.clone());
        assert_eq!((asked.max_storage_buffer_binding_size, asked.max_buffer_size), (2 << 30, 4 << 30));
        assert_eq!(asked.max_texture_dimension_2d, 32768);
        assert!(asked.check_limits(&card));
    }

    #[test]
    fn having_no_adapter_names_the_package_to_install() {
        assert!(
            matches!(best_first::<()>(vec![]), Err(Error::NoAdapter(text)) if text.contains("mesa-vulkan-drivers"))
        );
    }

    #[test]
    fn an_adapter_answers_to_its_name_backend_and_kind() {
        let (adapter, ()) = described("llvmpipe (LLVM 15)", wgpu::DeviceType::Cpu);
        assert!(["LLVMpipe", "lavapipe", "vulkan", "software"].iter().all(|name| adapter.answers_to(name)));
        assert!(!adapter.answers_to("discrete"));
    }
}
