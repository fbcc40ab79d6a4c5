// The entry point. A kernel defines `run(cell)` and never sees which tile it is in.

@compute @workgroup_size(32, 2)
fn main(@builtin(global_invocation_id) id: vec3u) {
    load_uniforms();
    var at = vec2i(i32(id.x), frames.band.x + i32(id.y) * CELLS_EACH);
    let end = min(at.y + CELLS_EACH, frames.band.y);
    if at.x < frames.here.size.x && at.y < end {
        open_windows(wrapped(frames.here.origin + at, frames.here.world));
        loop {
            let cell = wrapped(frames.here.origin + at, frames.here.world);
            slide_windows(cell);
            run(cell);
            at.y++;
            // With one cell each, no loop is left once this is compiled.
            if CELLS_EACH == 1 || at.y == end {
                break;
            }
        }
    }
}
