//! What release 0.2 offered keeps working: its library, commands, recipe keys and viewer routes.
//!
//! The lists are in `tests/fixtures/release-0.2`. Adding to the product never fails these tests.

#[cfg(feature = "cli")]
mod commands;
mod keys;
mod names;
mod program;
#[cfg(feature = "cli")]
mod routes;
mod signatures;

/// A stored list, with `BACKEND` made the name of one that this machine has.
fn stored(name: &str) -> String {
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/release-0.2").join(name);
    let text = std::fs::read_to_string(path).unwrap();
    if text.contains("BACKEND") { text.replace("BACKEND", &crate::maps::GPU.adapter().backend) } else { text }
}

/// The lines of a stored list, without comments.
#[cfg(feature = "cli")]
fn lines(name: &str) -> Vec<String> {
    stored(name).lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(String::from).collect()
}
