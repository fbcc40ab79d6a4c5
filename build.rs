//! Tells Cargo of the folder that the viewer embeds, so that a file added to it is seen.

fn main() {
    println!("cargo::rerun-if-changed=assets/viewer");
}
