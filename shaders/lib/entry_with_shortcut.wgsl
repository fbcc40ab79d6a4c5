// The entry point of a kernel that also defines `shortcut(cell)`. If that fills the cell and says so, `run` is not called.
//
// lavapipe runs both sides of every `if`, but leaves a loop once all its lanes have. So the cells that need `run` are
// found first, and get a loop of their own.

@compute @workgroup_size(32, 2)
fn main(@builtin(global_invocation_id) id: vec3u) {
    load_uniforms();
    let at = vec2i(i32(id.x), frames.band.x + i32(id.y) * CELLS_EACH);
    let rows = select(0, min(CELLS_EACH, frames.band.y - at.y), at.x < frames.here.size.x);
    var left = 0u;
    for (var row = 0; row < rows; row++) {
        left |= u32(!shortcut(wrapped(frames.here.origin + at + row * SOUTH, frames.here.world))) << u32(row);
    }
    while left != 0u {
        run(wrapped(frames.here.origin + at + i32(firstTrailingBit(left)) * SOUTH, frames.here.world));
        left &= left - 1u;
    }
}
