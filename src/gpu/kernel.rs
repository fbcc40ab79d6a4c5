//! A compiled shader, whose bindings and workgroup size come from naga.

use std::sync::{Arc, Mutex};

use super::source::{ExpandedShader, Shader, Style};
use super::uniform::Layout;
use crate::error::{Error, Result};

/// A compiled shader and what it must be given.
pub struct Kernel {
    pub pipeline: wgpu::ComputePipeline,
    pub bind_layout: wgpu::BindGroupLayout,
    /// The columns and rows of cells that a workgroup runs.
    pub workgroup: [u32; 2],
    /// Name and number of each binding that the entry point uses.
    pub bindings: Vec<(String, u32)>,
    pub frames: Layout,
    pub params: Layout,
}

/// Locked while its kernel compiles, so that none is compiled twice and no other has to wait.
pub type Slot = Arc<Mutex<Option<Arc<Kernel>>>>;

/// The constants of a grid that does not wrap.
pub const FLAT: [(&str, i32); 3] = [("WRAP_X", 0), ("WRAP_Y", 0), ("SPHERE", 0)];

/// Checks a shader with no device. Each of the `constants` that it takes is 1.
pub fn validate(shader: Shader, constants: &[&'static str]) -> Result<()> {
    let constants: Vec<_> = constants.iter().map(|&name| (name, 1)).chain(FLAT).collect();
    let source = ExpandedShader::expand(shader, &constants, Style::Hardware);
    analyse(&source.map_err(Error::Gpu)?).map(drop)
}

fn fault(source: &ExpandedShader, location: Option<naga::SourceLocation>, message: String) -> Error {
    Error::Gpu(format!("{}: {message}", source.origin(location.map_or(u32::MAX, |at| at.line_number))))
}

/// Parses a shader. Errors name the file and line.
pub fn parse(source: &ExpandedShader) -> Result<naga::Module> {
    let text = &source.text;
    naga::front::wgsl::parse_str(text).map_err(|error| fault(source, error.location(text), error.emit_to_string(text)))
}

/// The same, and validates it with no device.
pub fn analyse(source: &ExpandedShader) -> Result<(naga::Module, naga::valid::ModuleInfo)> {
    let (text, module) = (&source.text, parse(source)?);
    let info = naga::valid::Validator::new(naga::valid::ValidationFlags::all(), naga::valid::Capabilities::empty())
        .validate(&module)
        .map_err(|error| fault(source, error.location(text), error.emit_to_string(text)))?;
    Ok((module, info))
}
