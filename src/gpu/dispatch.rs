//! Runs a shader over a region, with every input bound by name.

use super::field::{Buffer, Field};
use super::kernel::Kernel;
use super::uniform::Words;
use super::{Run, Shader};
use crate::error::{Error, Result};
use crate::grid::{Grid, Region};

/// A dispatch being described. It calls the shader's `run(cell)` once for each cell of a region.
#[must_use]
pub struct Dispatch<'a> {
    run: &'a Run<'a>,
    shader: Shader,
    constants: Vec<(&'static str, i32)>,
    params: Vec<(&'static str, Vec<u32>)>,
    fields: Vec<(&'static str, Field)>,
    buffers: Vec<(&'static str, &'a Buffer)>,
    invocations: Option<Region>,
    block_rows: Option<u32>,
    cost: u32,
}

impl Run<'_> {
    /// Starts describing a dispatch of `shader`.
    pub fn kernel(&self, shader: Shader) -> Dispatch<'_> {
        let (constants, params, fields, buffers) = Default::default();
        Dispatch {
            run: self,
            shader,
            constants,
            params,
            fields,
            buffers,
            invocations: None,
            block_rows: None,
            cost: 32,
        }
    }
}

/// The words of `Frame` in `lib/grid.wgsl`.
fn frame(region: Region, invoked_on: Grid) -> Vec<u32> {
    let ratio_q32 = [0, 1].map(|axis| (u64::from(region.grid.size[axis]) << 32) / u64::from(invoked_on.size[axis]));
    let (whole, fraction) = (ratio_q32.map(|ratio| (ratio >> 32) as u32), ratio_q32.map(|ratio| ratio as u32));
    [region.origin, region.size, region.grid.size, whole, fraction, [0, 0]].words()
}

impl<'a> Dispatch<'a> {
    /// Declares `const NAME`. Each set of constants compiles its own kernel.
    pub fn constant(mut self, name: &'static str, value: impl Into<i64>) -> Self {
        self.constants.push((name, value.into() as i32));
        self
    }

    /// Sets a member of the shader's `Params`.
    pub fn set(mut self, name: &'static str, value: impl Words) -> Self {
        self.params.push((name, value.words()));
        self
    }

    /// Binds a `#read` or `#sample` field.
    pub fn read(mut self, name: &'static str, field: &Field) -> Self {
        self.fields.push((name, field.clone()));
        self
    }

    /// Binds a `#write` field that this dispatch fills only in part.
    pub fn write(self, name: &'static str, field: &Field) -> Self {
        self.read(name, field)
    }

    /// Binds a `#buffer`.
    pub fn buffer(mut self, name: &'static str, buffer: &'a Buffer) -> Self {
        self.buffers.push((name, buffer));
        self
    }

    /// Invokes the shader on these cells instead of on those it writes.
    pub fn invocations(mut self, region: Region) -> Self {
        self.invocations = Some(region);
        self
    }

    /// Declares `const ROWS`, and calls `run` once for each block of that many cells of a column of what is made.
    /// `run` gets the block's column and number in that region.
    pub fn blocks(mut self, rows: u32) -> Self {
        self.block_rows = Some(rows);
        self.constant("ROWS", rows)
    }

    /// The work of one invocation, or of one cell of a block, in texel loads or their like, when that is above 32.
    pub fn cost(mut self, cost: u32) -> Self {
        self.cost = cost.max(1);
        self
    }

    /// Runs a shader whose one `#write` field is `result`.
    pub fn make(self, region: Region) -> Result<Field> {
        self.make_all(region, ["result"]).map(|[result]| result)
    }

    /// Runs the shader, and returns the `#write` fields with these names.
    pub fn make_all<const N: usize>(mut self, region: Region, names: [&'static str; N]) -> Result<[Field; N]> {
        let first = self.fields.len();
        for name in names {
            self.fields.push((name, self.run.field_for(&format!("{name} of {}", self.shader.name), region)?));
        }
        let made = std::array::from_fn(|index| self.fields[first + index].1.clone());
        let blocks = |rows| Grid::new([region.size[0], region.size[1].div_ceil(rows)], region.grid.edges).whole();
        let invocations = self.invocations.or(self.block_rows.map(blocks)).unwrap_or(region);
        self.run(invocations)?;
        Ok(made)
    }

    /// What decides the compiled kernel, on this grid.
    pub(super) fn form(&self, grid: Grid) -> (Shader, Vec<(&'static str, i32)>) {
        let [wrap_x, wrap_y] = grid.wraps().map(i32::from);
        let edges = [("WRAP_X", wrap_x), ("WRAP_Y", wrap_y), ("SPHERE", grid.is_sphere().into())];
        (self.shader, [&self.constants[..], &edges].concat())
    }

    /// Runs the shader on each cell of `region`, in bands of rows that each fit a submission.
    pub fn run(self, region: Region) -> Result<()> {
        let (shader, constants) = self.form(region.grid);
        let kernel = self.run.timed("compile", || self.run.gpu.kernel(shader, &constants))?;
        #[cfg(test)]
        self.run.gpu.probe.on_dispatch(shader);
        let fault = |cause| Error::Gpu(format!("shaders/{}.wgsl: {cause}", self.shader.name));
        let params = kernel.params.fill(&self.params).map_err(fault)?;
        let cells: usize = self.fields.iter().map(|(_, field)| field.region.cells()).sum();
        self.run.report.borrow_mut().texture_bytes += 4 * cells as u64;
        let row_work = u64::from(region.size[0]) * u64::from(self.cost) * u64::from(self.block_rows.unwrap_or(1));
        let band_rows = (self.run.pace.get().0 / row_work).clamp(1, region.size[1].into()) as u32;
        for first in (0..region.size[1]).step_by(band_rows as usize) {
            let rows = band_rows.min(region.size[1] - first);
            let mut frames = vec![("here", frame(region, region.grid)), ("band", vec![first, first + rows])];
            frames.push(("least", i32::MIN.words()));
            frames.extend(self.fields.iter().map(|(name, field)| (*name, frame(field.region, region.grid))));
            let frames = kernel.frames.fill(&frames).map_err(fault)?;
            let offsets = self.run.reserve(row_work * u64::from(rows), [&frames, &params])?;
            let uniforms = [("frames", offsets[0], frames.len()), ("p", offsets[1], params.len())];
            let entries = self.entries(&kernel, uniforms).map_err(fault)?;
            self.run.report.borrow_mut().dispatches += 1;
            self.run.record_dispatch(|pass| {
                let label = Some(shader.name);
                let descriptor = wgpu::BindGroupDescriptor { label, layout: &kernel.bind_layout, entries: &entries };
                let group = self.run.gpu.device.create_bind_group(&descriptor);
                pass.set_pipeline(&kernel.pipeline);
                pass.set_bind_group(0, &group, &[]);
                pass.dispatch_workgroups(
                    region.size[0].div_ceil(kernel.workgroup[0]),
                    rows.div_ceil(kernel.workgroup[1]),
                    1,
                );
            })?;
        }
        Ok(())
    }

    fn entries(
        &self,
        kernel: &Kernel,
        uniforms: [(&str, u64, usize); 2],
    ) -> std::result::Result<Vec<wgpu::BindGroupEntry<'_>>, String> {
        let resource = |name: &str| {
            if let Some(field) = name.strip_suffix("_texels") {
                let (_, field) = self.fields.iter().find(|bound| bound.0 == field)?;
                return Some(wgpu::BindingResource::TextureView(&field.storage.view));
            }
            if let Some(&(_, offset, words)) =
                uniforms.iter().find(|uniform| uniform.0 == name.trim_end_matches("_uniform"))
            {
                let size = wgpu::BufferSize::new(4 * words as u64);
                return Some(wgpu::BindingResource::Buffer(wgpu::BufferBinding {
                    buffer: &self.run.uniforms,
                    offset,
                    size,
                }));
            }
            self.buffers.iter().find(|bound| bound.0 == name).map(|(_, buffer)| buffer.buffer.as_entire_binding())
        };
        let entry = |(name, binding): &(String, u32)| {
            Ok(wgpu::BindGroupEntry {
                binding: *binding,
                resource: resource(name).ok_or(format!("`{name}` was not bound"))?,
            })
        };
        kernel.bindings.iter().map(entry).collect()
    }
}
