//! Checks a user's shader with no device, and joins it to the kernel that runs it.
//!
//! It is checked against a prelude, which has the names that it may use and nothing behind them. So it cannot
//! reach a texture or a uniform.

mod rules;
mod words;

use naga::{Module, SourceLocation};
use sha2::{Digest, Sha256};

use crate::error::{Error, Result, refuse};
use crate::formats::hex;
use crate::gpu::{Shader, shader};
use crate::intern::intern;
use crate::phrases::excerpt;
use crate::units::q12;

const PREFIX: &str = "user_";

/// What a shader is for.
pub struct Purpose {
    prelude: &'static str,
    /// Its last line stands for the user's text.
    runner: Shader,
    /// The function that the user supplies, its type, and what it gives.
    entry: [&'static str; 3],
    /// Those that the host gives the runner.
    constants: &'static [&'static str],
}

impl Purpose {
    pub const LAND: Self = Self {
        prelude: include_str!("land.wgsl"),
        runner: shader!("land/user"),
        entry: ["new_height", "i32", "the height of a cell in 4096ths of a metre"],
        constants: &[],
    };
    pub const TEXTURE: Self = Self {
        prelude: include_str!("texture.wgsl"),
        runner: shader!("texture/user"),
        entry: ["new_surface", "Surface", "the height, colour and roughness of a pixel"],
        constants: &["BLOCK", "KEY", "REACH", "SIDE_Q8"],
    };
}

/// A shader that keeps every promise.
pub struct UserShader {
    pub shader: Shader,
    /// The most operations that one cell takes.
    pub steps: u32,
}

/// Its name holds a hash of its text.
impl std::fmt::Debug for UserShader {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.shader.name)
    }
}

/// Declares `params`.
fn declared(params: &[(String, f64)]) -> String {
    if params.is_empty() {
        return String::new();
    }
    let members: String = params.iter().map(|(name, _)| format!("{name}: i32, ")).collect();
    let values: String = params.iter().map(|(_, number)| format!("{}, ", q12(*number))).collect();
    format!("struct RecipeParams {{ {members}}} const params = RecipeParams({values});\n")
}

/// Every name that `module` declares outside its functions.
fn names(module: &Module) -> impl Iterator<Item = &str> {
    let functions = module.functions.iter().map(|(_, own)| &own.name);
    let constants = module.constants.iter().map(|(_, own)| &own.name);
    functions.chain(constants).chain(module.types.iter().map(|(_, own)| &own.name)).flatten().map(String::as_str)
}

impl UserShader {
    /// `file` is what messages call `text`.
    pub fn new(purpose: &Purpose, file: &str, text: &str, params: &[(String, f64)]) -> Result<Self> {
        let Purpose { prelude, runner, entry: [entry_name, entry_type, gives], constants } = *purpose;
        let text = words::without_comments(text);
        let (own, lines) = (format!("{text}\n{}", declared(params)), text.lines().count() as u32);
        let whole = format!("{own}{prelude}");
        let fault = |at: Option<SourceLocation>, cause: String| {
            let line = at
                .filter(|at| at.line_number <= lines)
                .map_or(String::new(), |at| format!(", line {}", at.line_number));
            Error::Input(format!("{}{line}: {cause}", excerpt(file)))
        };
        words::check(&own).map_err(|(span, cause)| fault(Some(span.location(&whole)), cause))?;
        let module = naga::front::wgsl::parse_str(&whole).map_err(|error| {
            let first = error.labels().map(|label| label.0.location(&whole)).find(|at| at.line_number <= lines);
            fault(first, error.message().into())
        })?;
        let mut validator =
            naga::valid::Validator::new(naga::valid::ValidationFlags::all(), naga::valid::Capabilities::empty());
        let info = validator.validate(&module).map_err(|error| {
            let causes =
                std::iter::successors(Some(error.as_inner() as &dyn std::error::Error), |cause| cause.source());
            let at = error.spans().last().map(|span| span.0.location(&whole));
            fault(at, causes.last().map_or(String::new(), ToString::to_string))
        })?;
        let is_entry = |function: &naga::Function| {
            let given = function.result.as_ref().map(|result| match &module.types[result.ty] {
                naga::Type { inner: naga::TypeInner::Scalar(naga::Scalar::I32), .. } => "i32",
                other => other.name.as_deref().unwrap_or_default(),
            });
            let is_named = function.name.as_deref() == Some(entry_name);
            is_named && function.arguments.is_empty() && given == Some(entry_type)
        };
        let Some((entry, _)) = module.functions.iter().find(|(_, own)| is_entry(own)) else {
            refuse!("{}: it must have `fn {entry_name}() -> {entry_type}`, which gives {gives}", excerpt(file));
        };
        let steps =
            rules::check(&module, &info, entry).map_err(|(span, cause)| fault(Some(span.location(&whole)), cause))?;

        let public = naga::front::wgsl::parse_str(prelude).map_err(|error| fault(None, error.message().into()))?;
        let start = runner.text.trim_end().rsplit_once('\n').map_or("", |parts| parts.0);
        let joined = format!("{start}\n{}\n", words::prefixed(&own, PREFIX, &names(&public).collect::<Vec<_>>()));
        let name = intern(&format!("{} {}", runner.name, hex(&Sha256::digest(&joined))));
        let shader = Shader { name, text: intern(&joined) };
        crate::gpu::validate(shader, constants)
            .map_err(|cause| fault(None, format!("it cannot be joined to the prelude: {cause}")))?;
        Ok(Self { shader, steps })
    }
}
