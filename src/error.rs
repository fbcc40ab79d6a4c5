//! The one error type of the library.

use std::path::{Path, PathBuf};

/// A longer path is some other text that was taken for one, and a message cuts it short.
const MAX_PATH_BYTES: usize = 1024;

/// What went wrong. Every message names its cause and, where there is one, the remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A recipe, argument or input file cannot be used.
    #[error("{0}")]
    Input(String),
    /// No adapter can run compute shaders, or none matches the name asked for.
    #[error("{0}")]
    NoAdapter(String),
    /// The adapter has no room for a texture or buffer.
    #[error("out of GPU memory: {0}")]
    OutOfMemory(String),
    /// The driver reset or removed the device. Open a new [`Gpu`](crate::Gpu) to go on.
    #[error("the GPU device was lost: {0}")]
    DeviceLost(String),
    /// The driver refused a shader or a command.
    #[error("GPU error: {0}")]
    Gpu(String),
    /// Output could not be written.
    #[error("cannot write {}: {source}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file or folder that was being written.
        path: PathBuf,
        /// The system's reason.
        source: std::io::Error,
    },
    /// Files do not match the hashes that were recorded for them.
    #[error("{0}")]
    Damaged(String),
    /// The caller's [`Cancel`](crate::Cancel) was raised.
    #[error("interrupted")]
    Cancelled,
}

/// A result whose error is [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// For `map_err` on anything that writes `path`.
    pub(crate) fn writing(path: &Path) -> impl Fn(std::io::Error) -> Self + '_ {
        move |source| match source.downcast::<Self>() {
            Ok(inner) => inner,
            Err(source) => Self::Write { path: path.to_owned(), source },
        }
    }

    /// An input file that cannot be used, and why.
    pub(crate) fn reading(path: &Path, cause: impl std::fmt::Display) -> Self {
        let name = path.display().to_string();
        let name = if name.len() > MAX_PATH_BYTES { crate::phrases::excerpt(&name) } else { name };
        Self::Input(format!("cannot read {name}: {cause}"))
    }
}

/// Returns [`Error::Input`] with a formatted message.
macro_rules! refuse {
    ($($message:tt)*) => { return Err($crate::error::Error::Input(format!($($message)*))) };
}
pub(crate) use refuse;
