//! What is known of an adapter.

/// The share of the memory that the system grants this process which a job may fill. Past it, the system would page.
pub const BUDGET_PERCENT: u8 = 90;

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
    pub(super) fn describe(info: wgpu::AdapterInfo) -> Self {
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

    /// Windows' software adapter is left out: its compiler is not known to take such long kernels.
    pub(super) fn wants_software_shapes(&self) -> bool {
        self.kind == AdapterKind::Software && self.backend == "vulkan"
    }
}

impl std::fmt::Display for Adapter {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let kind = format!("{:?}", self.kind).to_lowercase();
        write!(formatter, "{}: {kind}, {}, {}", self.name, self.backend, self.driver)
    }
}

/// The bytes that a job may hold, if the system would page past them. Direct3D is left to refuse an allocation itself.
pub(super) fn memory_budget(device: &wgpu::Device, kind: AdapterKind) -> Option<u64> {
    // Other Vulkan devices draw on the processor's memory, whatever their heaps say.
    let is_bounded = cfg!(target_vendor = "apple") || kind == AdapterKind::Discrete;
    let granted = is_bounded.then(|| granted(device)).flatten().filter(|bytes| *bytes > 0)?;
    Some(granted / 100 * u64::from(BUDGET_PERCENT))
}

#[cfg(target_vendor = "apple")]
#[allow(unsafe_code)]
fn granted(device: &wgpu::Device) -> Option<u64> {
    use objc2_metal::MTLDevice;
    // SAFETY: the device is only asked for a number.
    let metal = unsafe { device.as_hal::<wgpu::hal::api::Metal>() }?;
    Some(metal.raw_device().recommendedMaxWorkingSetSize())
}

/// The budget of a Vulkan device's largest heap of its own, or its size if the driver gives none.
#[cfg(not(target_vendor = "apple"))]
#[allow(unsafe_code)]
fn granted(device: &wgpu::Device) -> Option<u64> {
    use ash::vk;
    // SAFETY: the device is only asked for numbers.
    let vulkan = unsafe { device.as_hal::<wgpu::hal::api::Vulkan>() }?;
    let (instance, card) = (vulkan.shared_instance(), vulkan.raw_physical_device());
    let mut budgets = vk::PhysicalDeviceMemoryBudgetPropertiesEXT::default();
    if instance.instance_api_version() >= vk::API_VERSION_1_1
        && vulkan.enabled_device_extensions().contains(&ash::ext::memory_budget::NAME)
    {
        let mut asked = vk::PhysicalDeviceMemoryProperties2::default().push_next(&mut budgets);
        // SAFETY: Vulkan 1.1 has this call, and the device has the extension.
        unsafe { instance.raw_instance().get_physical_device_memory_properties2(card, &mut asked) };
    }
    // SAFETY: `card` is of this instance.
    let memory = unsafe { instance.raw_instance().get_physical_device_memory_properties(card) };
    let heaps = memory.memory_heaps_as_slice().iter().zip(budgets.heap_budget);
    let own = heaps.filter(|(heap, _)| heap.flags.contains(vk::MemoryHeapFlags::DEVICE_LOCAL));
    own.max_by_key(|(heap, _)| heap.size).map(|(heap, budget)| if budget > 0 { budget } else { heap.size })
}

#[cfg(test)]
pub mod tests {
    use super::*;

    pub fn described(name: &str, device_type: wgpu::DeviceType) -> (Adapter, ()) {
        let info =
            wgpu::AdapterInfo { name: name.into(), ..wgpu::AdapterInfo::new(device_type, wgpu::Backend::Vulkan) };
        (Adapter::describe(info), ())
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_card_has_a_budget_from_its_driver_and_a_software_driver_has_none() {
        let budget = |kind| memory_budget(&crate::gpu::tests::gpu().device, kind);
        assert!(budget(AdapterKind::Discrete).is_some_and(|bytes| (1 << 26..1 << 42).contains(&bytes)));
        assert_eq!(budget(AdapterKind::Software), None);
    }

    #[test]
    fn an_adapter_answers_to_its_name_backend_and_kind() {
        let (adapter, ()) = described("llvmpipe (LLVM 15)", wgpu::DeviceType::Cpu);
        assert!(["LLVMpipe", "lavapipe", "vulkan", "software"].iter().all(|name| adapter.answers_to(name)));
        assert!(!adapter.answers_to("discrete"));
    }

    #[test]
    fn windows_software_adapter_gets_the_shapes_of_a_gpu() {
        let (lavapipe, ()) = described("llvmpipe", wgpu::DeviceType::Cpu);
        let warp = Adapter { backend: wgpu::Backend::Dx12.to_string(), ..lavapipe.clone() };
        assert!(lavapipe.wants_software_shapes() && !warp.wants_software_shapes());
    }
}
