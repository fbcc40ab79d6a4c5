// World coordinates and edge rules.

const EAST = vec2i(1, 0);
const SOUTH = vec2i(0, 1);
const WRAPS = vec2(WRAP_X != 0, WRAP_Y != 0);

// The region that a field holds.
struct Frame {
    origin: vec2i,
    size: vec2i,
    // The size of the whole grid.
    world: vec2i,
    // This grid's cells for each cell of the grid being run on: whole part, and fraction in Q32.
    ratio: vec2u,
    ratio_q32: vec2u,
    padding: vec2u,
}

// Brings a cell that is less than one turn round the world back onto it. A grid that wraps at all wraps in x, and the
// others are spared compiling this at every read.
fn wrapped(cell: vec2i, world: vec2i) -> vec2i {
    #unroll once in 0..WRAP_X
    let turned = cell + select(vec2i(0), world, cell < vec2i(0)) - select(vec2i(0), world, cell >= world);
    return select(cell, turned, WRAPS);
    #end
    return cell;
}

// A cell's place in a field, which may be outside it.
fn local_of(frame: Frame, cell: vec2i) -> vec2i {
    return wrapped(cell - frame.origin, frame.world);
}

fn within(at: vec2i, size: vec2i) -> bool {
    return all(vec2u(at) < vec2u(size));
}

// The texel that stands for a cell. Past a clamped edge, or past a tile's halo, that is the nearest one.
fn texel_of(frame: Frame, cell: vec2i) -> vec2i {
    return clamp(local_of(frame, cell), vec2i(0), frame.size - 1);
}

// The steps after which a field repeats: it is wrapped, or else mirrored at the side.
// Mirroring lets a symmetric stencil run on past a clamped edge and lose nothing through it.
fn period_of(frame: Frame) -> vec2i {
    return select(2 * frame.size, frame.size, WRAPS & (frame.size == frame.world));
}

// Where in its period the place `at` of a field falls. It lies at most 32 periods before the field.
fn phase_of(frame: Frame, at: vec2i) -> vec2i {
    let period = period_of(frame);
    let ahead = at + 32 * period;
    return ahead - vec2i(divide(ahead.x, period.x), divide(ahead.y, period.y)) * period;
}

// The texel `phase` steps east and south of a field's first, within one period.
fn folded(frame: Frame, phase: vec2i) -> vec2i {
    return min(phase, 2 * frame.size - 1 - phase);
}

// Where the centre of `cell` falls on another field's grid, in Q12 cells from the centre of its cell 0.
fn position_on(frame: Frame, cell: vec2i) -> vec2i {
    let centre = vec2u(2 * cell + 1) << vec2u(11u);
    let fraction = vec2u(mul_high(centre.x, frame.ratio_q32.x), mul_high(centre.y, frame.ratio_q32.y));
    return vec2i(centre * frame.ratio + fraction) - HALF;
}

// The cell whose centre is nearest a position.
fn nearest(at: vec2i) -> vec2i {
    return (at + HALF) >> vec2u(12u);
}
