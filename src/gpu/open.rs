//! Finding adapters, and opening the best one that works.

use super::adapter::{Adapter, AdapterKind, BUDGET_PERCENT};
use super::{Gpu, threads};
use crate::error::{Error, Result};

const INSTALL_HINT: &str = "Install your GPU's driver, or a software Vulkan driver \
    (Debian and Ubuntu: `apt-get install mesa-vulkan-drivers`)";
/// A software driver pays for every fresh page, and for none that it leaves untouched. One large block stays mapped
/// from tile to tile.
const SOFTWARE_BLOCK_BYTES: u64 = 256 << 20;

/// Usable adapters, best first. Never empty.
fn ranked_adapters() -> Result<Vec<(Adapter, wgpu::Adapter)>> {
    let enumerate = |(backends, threshold)| {
        let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        descriptor.flags = wgpu::InstanceFlags::empty();
        descriptor.memory_budget_thresholds.for_resource_creation = threshold;
        let mut descriptor = descriptor.with_env();
        descriptor.backends &= backends;
        pollster::block_on(wgpu::Instance::new(descriptor).enumerate_adapters(backends))
    };
    // On Vulkan a threshold also bounds wgpu's small heap for uploads, and passing it there loses the device.
    let apis = [(!wgpu::Backends::DX12, None), (wgpu::Backends::DX12, Some(BUDGET_PERCENT))];
    let found = threads::starting_drivers(|| apis.map(enumerate))
        .into_iter()
        .flatten()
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

fn open((described, adapter): (Adapter, wgpu::Adapter)) -> Result<Gpu> {
    let suballocated_device_memory_block_size = SOFTWARE_BLOCK_BYTES..SOFTWARE_BLOCK_BYTES;
    let descriptor = wgpu::DeviceDescriptor {
        label: Some("landkiln"),
        required_features: adapter.features() & wgpu::Features::TIMESTAMP_QUERY,
        required_limits: required_limits(adapter.limits()),
        memory_hints: match described.kind {
            AdapterKind::Software => wgpu::MemoryHints::Manual { suballocated_device_memory_block_size },
            _ => wgpu::MemoryHints::MemoryUsage,
        },
        ..Default::default()
    };
    match threads::starting_drivers(|| pollster::block_on(adapter.request_device(&descriptor))) {
        Ok((device, queue)) => Ok(Gpu::adopt(device, queue).watching_for_loss()),
        Err(cause) => Err(Error::NoAdapter(format!("cannot open {}: {cause}", described.name))),
    }
}

impl Gpu {
    /// Lists the usable adapters, best first. Having none is an error that says what to install.
    pub fn adapters() -> Result<Vec<Adapter>> {
        Ok(ranked_adapters()?.into_iter().map(|(adapter, _)| adapter).collect())
    }

    /// Opens the best adapter that compiles a shader: a discrete GPU first, a software driver last. Those that are
    /// passed over are logged as warnings.
    pub fn open() -> Result<Self> {
        Self::open_named("")
    }

    /// The same, among those whose name, backend or kind contains `name`, in any letter case.
    pub fn open_named(name: &str) -> Result<Self> {
        Ok(first_that_compiles(open_each(name)?, |note| log::warn!("{note}"), Self::compile_trial)?.0)
    }
}

/// Opens in turn, best first, the adapters whose name, backend or kind contains `name`. There is at least one.
pub fn open_each(name: &str) -> Result<impl ExactSizeIterator<Item = Result<Gpu>> + use<>> {
    let (matching, others): (Vec<_>, Vec<_>) = ranked_adapters()?.into_iter().partition(|own| own.0.answers_to(name));
    if matching.is_empty() {
        let names: Vec<_> = others.into_iter().map(|(adapter, _)| adapter.name).collect();
        return Err(Error::NoAdapter(format!("no adapter matches `{name}`; this machine has: {}", names.join(", "))));
    }
    Ok(matching.into_iter().map(open))
}

/// Does `work` on the first of `gpus`. If that does not open, or its driver refuses a shader, it tells `note` and
/// starts again on the next.
pub fn first_that_compiles<T, E: From<Error>>(
    gpus: impl IntoIterator<Item = Result<Gpu>>,
    mut note: impl FnMut(&str),
    mut work: impl FnMut(&Gpu) -> std::result::Result<T, E>,
) -> std::result::Result<(Gpu, T), E> {
    let (mut gpus, mut failure) = (gpus.into_iter(), String::new());
    while let Some(opened) = gpus.next() {
        failure = match opened {
            Ok(gpu) => match (work(&gpu), gpu.refusal.get().cloned()) {
                (Err(_), Some(refusal)) => refusal,
                (outcome, _) => return outcome.map(|value| (gpu, value)),
            },
            Err(cause) => cause.to_string(),
        };
        if gpus.size_hint().0 > 0 {
            note(&format!("{failure}. Trying the next adapter"));
        }
    }
    Err(Error::NoAdapter(format!("{failure}. {INSTALL_HINT}")).into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gpu::adapter::tests::described;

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
    fn an_adapter_that_cannot_open_or_compile_is_named_and_the_next_is_tried() {
        use crate::gpu::tests::gpu_with_limits;
        let unfit = || Ok(gpu_with_limits(wgpu::Limits { max_compute_workgroup_size_x: 1, ..Default::default() }));
        let (gpus, mut notes) = ([Err(Error::NoAdapter("cannot open it".into())), unfit(), Gpu::open()], Vec::new());
        let (gpu, ()) = first_that_compiles(gpus, |note| notes.push(note.to_owned()), Gpu::compile_trial).unwrap();
        assert_eq!((notes.len(), &notes[0][..]), (2, "cannot open it. Trying the next adapter"));
        assert!(notes[1].starts_with(&format!("{} cannot compile shaders/", gpu.adapter().name)), "{notes:?}");

        let alone = first_that_compiles([unfit()], |note| panic!("{note}"), Gpu::compile_trial);
        assert!(matches!(alone, Err(Error::NoAdapter(text)) if text.contains("cannot compile")));
        let other =
            first_that_compiles([Ok(gpu), unfit()], |note| panic!("{note}"), |_| Err::<(), _>(Error::Cancelled));
        assert!(matches!(other, Err(Error::Cancelled)));
    }
}
