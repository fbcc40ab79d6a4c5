const METRE: i32 = 4096;
const ONE: i32 = 4096;
fn height(east: i32, north: i32) -> i32 { return 0; }
fn place() -> vec2i { return vec2i(); }
fn cell_width() -> vec2i { return vec2i(); }
fn random(x: i32, y: i32) -> i32 { return 0; }
fn mul(a: i32, b: i32) -> i32 { return 0; }
fn div(a: i32, b: i32) -> i32 { return 0; }
fn root(a: i32) -> i32 { return 0; }
