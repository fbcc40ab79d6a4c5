const MM: i32 = 4096;
const ONE: i32 = 4096;
const SIDE: i32 = 65536;
struct Surface { height: i32, colour: vec3i, roughness: i32 }
fn surface(east: i32, north: i32) -> Surface { return Surface(); }
fn place() -> vec2i { return vec2i(); }
fn pixels() -> i32 { return 0; }
fn random(x: i32, y: i32) -> i32 { return 0; }
fn noise(at: vec2i, features: vec2i, salt: i32) -> i32 { return 0; }
fn mul(a: i32, b: i32) -> i32 { return 0; }
fn div(a: i32, b: i32) -> i32 { return 0; }
fn root(a: i32) -> i32 { return 0; }
