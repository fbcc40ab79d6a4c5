//! Compiles a shader once for each set of constants.

use std::sync::{Arc, PoisonError};

use super::Gpu;
use super::kernel::{FLAT, Kernel, analyse, parse};
use super::source::{ExpandedShader, Shader, Style};
use super::uniform::Layout;
use crate::error::{Error, Result};

/// Has a little of all that kernels are made of.
const TRIAL: Shader = Shader {
    name: "trial",
    text: "#read source
           #write result
           #buffer total
           fn run(cell: vec2i) { put_result(cell, isqrt(atomicAdd(&total[0], source(cell)))); }",
};

impl Gpu {
    /// Shows that the driver compiles at all.
    pub(super) fn compile_trial(&self) -> Result<()> {
        self.compile(TRIAL, &FLAT).map(drop)
    }

    /// The kernel for these constants, compiled on first use.
    pub(super) fn kernel(&self, shader: Shader, constants: &[(&'static str, i32)]) -> Result<Arc<Kernel>> {
        let key = format!("{}{constants:?}", shader.name);
        let slot = self.kernels.lock().unwrap_or_else(PoisonError::into_inner).entry(key.clone()).or_default().clone();
        let mut slot = slot.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(kernel) = &*slot {
            return Ok(Arc::clone(kernel));
        }
        let started = std::time::Instant::now();
        let kernel = Arc::new(self.compile(shader, constants)?);
        log::debug!("compiled {key} in {:.0?}", started.elapsed());
        *slot = Some(Arc::clone(&kernel));
        Ok(kernel)
    }

    fn compile(&self, shader: Shader, constants: &[(&'static str, i32)]) -> Result<Kernel> {
        let expand = |style| ExpandedShader::expand(shader, constants, style).map_err(Error::Gpu);
        let mut source = expand(Style::Hardware)?;
        let most_stored = self.device.limits().max_storage_textures_per_shader_stage as usize;
        if self.adapter().wants_software_shapes() && source.fields.len() <= most_stored {
            source = expand(Style::Software)?;
        }
        let mut module = parse(&source)?;
        let (frames, params) = (Layout::of(&module, "Frames"), Layout::of(&module, "Params"));
        // What the entry point does not reach would only cost wgpu and the driver time.
        naga::compact::compact(&mut module, naga::compact::KeepUnused::No);
        let bindings = (module.global_variables.iter())
            .filter_map(|(_, variable)| Some((variable.name.clone()?, variable.binding.as_ref()?.binding)))
            .collect();
        let [columns, rows, _] = module.entry_points[0].workgroup_size;
        let workgroup = [columns, rows * source.cells_each];
        let compiled = self.guard(|| {
            let label = Some(shader.name);
            let source = wgpu::ShaderSource::Naga(std::borrow::Cow::Owned(module));
            let module = self.module(shader, wgpu::ShaderModuleDescriptor { label, source });
            let pipeline = self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label,
                layout: None,
                module: &module,
                entry_point: None,
                compilation_options: Default::default(),
                cache: None,
            });
            let bind_layout = pipeline.get_bind_group_layout(0);
            Kernel { pipeline, bind_layout, workgroup, bindings, frames, params }
        });
        // wgpu would not say where a fault lies.
        if compiled.is_err() {
            analyse(&source)?;
        }
        // A user's shader is not the adapter's fault.
        if let (Err(Error::Gpu(cause)), true) = (&compiled, shader.is_built_in()) {
            let name = &self.adapter().name;
            let cause = cause.strip_prefix(&format!("{name}: ")).unwrap_or(cause).trim_end();
            self.refusal.get_or_init(|| format!("{name} cannot compile shaders/{}.wgsl: {cause}", shader.name));
        }
        compiled
    }

    /// wgpu puts a counter into every loop so that none is endless, which has made shaders a hundred times slower
    /// (wgpu issue 7698). Only a user's shader keeps it.
    #[allow(unsafe_code)]
    fn module(&self, shader: Shader, descriptor: wgpu::ShaderModuleDescriptor) -> wgpu::ShaderModule {
        let checks = wgpu::ShaderRuntimeChecks { force_loop_bounding: !shader.is_built_in(), ..Default::default() };
        // SAFETY: every loop of a built-in shader ends. All other checks stay on.
        unsafe { self.device.create_shader_module_trusted(descriptor, checks) }
    }
}
