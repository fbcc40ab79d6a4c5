// The entry point of a kernel that also defines `shortcut(cell)`. If that says the cell is done, `run` is not called.
//
// lavapipe runs both sides of every `if`, but leaves a loop once all its lanes have. So the cells that need `run` are
// found first, and get a loop of their own.

fn cell_below(at: vec2i, row: u32) -> vec2i {
    return wrapped(frames.here.origin + at + i32(row) * SOUTH, frames.here.world);
}

// lavapipe gives each thread a run of the workgroups, and one may get all the sea. So the even rows of workgroups come
// first, and then the odd.
fn dealt(id: vec2i) -> i32 {
    let evens = (frames.band.y - frames.band.x + 4 * CELLS_EACH - 1) / (4 * CELLS_EACH);
    let row = id.y >> 1u;
    return select(2 * select(2 * row, 2 * (row - evens) + 1, row >= evens) + (id.y & 1), id.y, CELLS_EACH == 1);
}

@compute @workgroup_size(32, 2)
fn main(@builtin(global_invocation_id) id: vec3u) {
    load_uniforms();
    let at = vec2i(i32(id.x), frames.band.x + dealt(vec2i(id.xy)) * CELLS_EACH);
    let rows = select(0, min(CELLS_EACH, frames.band.y - at.y), at.x < frames.here.size.x);
    var left = 0u;
    for (var row = 0u; i32(row) < rows; row++) {
        left |= u32(!shortcut(cell_below(at, row))) << row;
    }
    var row = firstTrailingBit(left) & 31u;
    open_windows(cell_below(at, row));
    while left != 0u {
        slide_windows(cell_below(at, row));
        if WINDOWS == 0 || ((left >> row) & 1u) != 0u {
            run(cell_below(at, row));
        }
        left &= ~(1u << row);
        // A window cannot skip a row.
        row = select(firstTrailingBit(left), row + 1u, WINDOWS != 0);
    }
}
