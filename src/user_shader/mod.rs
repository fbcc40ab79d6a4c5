//! Checks a user's shader with no device, and joins it to `land/user.wgsl`.
//!
//! It is checked against `prelude.wgsl`, which has the names that it may use and nothing behind them. So it cannot
//! reach a texture or a uniform.

mod rules;
mod words;

use naga::{Module, ScalarKind, SourceLocation};
use sha2::{Digest, Sha256};

use crate::error::{Error, Result, refuse};
use crate::formats::hex;
use crate::gpu::{Shader, shader};
use crate::intern::intern;
use crate::phrases::excerpt;
use crate::units::q12;

const PRELUDE: &str = include_str!("prelude.wgsl");
const RUNNER: Shader = shader!("land/user");
/// What stands for the user's text there.
const PLACEHOLDER: &str = "fn user_new_height() -> i32 { return 0; }";
const ENTRY: &str = "new_height";
const PREFIX: &str = "user_";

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
    functions.chain(constants).flatten().map(String::as_str)
}

impl UserShader {
    /// `file` is what messages call `text`.
    pub fn new(file: &str, text: &str, params: &[(String, f64)]) -> Result<Self> {
        let text = words::without_comments(text);
        let (own, lines) = (format!("{text}\n{}", declared(params)), text.lines().count() as u32);
        let whole = format!("{own}{PRELUDE}");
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
        let gives_height = |function: &naga::Function| {
            let kind = function.result.as_ref().map(|result| &module.types[result.ty].inner);
            function.arguments.is_empty()
                && matches!(kind, Some(naga::TypeInner::Scalar(own)) if own.kind == ScalarKind::Sint)
        };
        let Some((entry, _)) =
            module.functions.iter().find(|(_, own)| own.name.as_deref() == Some(ENTRY) && gives_height(own))
        else {
            refuse!(
                "{}: it must have `fn {ENTRY}() -> i32`, which gives the height of a cell in 4096ths of a metre",
                excerpt(file)
            );
        };
        let steps =
            rules::check(&module, &info, entry).map_err(|(span, cause)| fault(Some(span.location(&whole)), cause))?;

        let public = naga::front::wgsl::parse_str(PRELUDE).map_err(|error| fault(None, error.message().into()))?;
        let joined =
            RUNNER.text.replace(PLACEHOLDER, &words::prefixed(&own, PREFIX, &names(&public).collect::<Vec<_>>()));
        let shader =
            Shader { name: intern(&format!("land/user {}", hex(&Sha256::digest(&joined)))), text: intern(&joined) };
        crate::gpu::validate(shader)
            .map_err(|cause| fault(None, format!("it cannot be joined to the prelude: {cause}")))?;
        Ok(Self { shader, steps })
    }
}
