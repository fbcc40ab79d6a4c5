//! The page's files, which are in the binary. No request ever names a file on the disk.

use include_dir::{Dir, include_dir};

use super::answer::Answer;

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/viewer");

/// The file at the path of a URL.
pub fn find(path: &str) -> Option<Answer> {
    let name = if path == "/" { "index.html" } else { path.strip_prefix('/')? };
    let file = FILES.get_file(name)?;
    let kind = match name.rsplit_once('.')?.1 {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "js" => "text/javascript; charset=utf-8",
        "svg" => "image/svg+xml",
        "jpg" => "image/jpeg",
        _ => "text/plain; charset=utf-8",
    };
    Some(Answer { kind, body: file.contents().to_vec() })
}
