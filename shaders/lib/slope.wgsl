// Turns height differences into slopes, for cells from a centimetre to a hundred kilometres wide.

// Below this Q12 height the sea floor is left smooth.
const CALM_DEPTH = -6 * ONE;

// Cell width east and south, as `Spacing` in src/units.rs prepares it.
struct Spacing {
    // The width in Q12 metres, capped so that seven times it fits.
    width: vec2i,
    shift: vec2u,
    reciprocal: vec2i,
    padding: vec2i,
}

// Rise per run, capped at 7, from the rise across one cell.
fn slope_of(spacing: Spacing, rise: vec2i) -> vec2i {
    let capped = clamp(rise, -7 * spacing.width, 7 * spacing.width);
    return ((capped >> spacing.shift) * spacing.reciprocal + 8192) >> vec2u(14u);
}

// Slopes are taken as if no cell were narrower than this.
const MIN_NARROWING = ONE / 16;

// The width of a cell against one on the equator: on a sphere the cosine of its latitude, within 0.001.
fn narrowing(cell: vec2i) -> i32 {
    if SPHERE == 0 {
        return ONE;
    }
    let rows = frames.here.world.y;
    let from_pole_q14 = divide((2 * min(cell.y, rows - 1 - cell.y) + 1) * 8192, rows);
    let arch = (from_pole_q14 * (16384 - from_pole_q14)) >> 14u;
    return max(mul_q12(arch, 3178 + mul_q12(918, arch)), 1);
}

// From 0 at 72 degrees of latitude to ONE at 82, where cells are slivers, and what is laid out in them would be pinched.
fn polar(cell: vec2i) -> i32 {
    return select(0, ONE - smoothstep_q12(570, 1266, narrowing(cell)), SPHERE != 0);
}

// As `slope_of`, at the cell's latitude.
fn slope_at(spacing: Spacing, cell: vec2i, rise: vec2i) -> vec2i {
    let slope = slope_of(spacing, rise);
    if SPHERE == 0 {
        return slope;
    }
    let east = divide(slope.x * ONE, max(narrowing(cell), MIN_NARROWING));
    return vec2i(clamp(east, -7 * ONE, 7 * ONE), slope.y);
}

// The base-2 logarithm of a cell's area, from that of one on the equator.
fn area_at(cell: vec2i, log_area: i32) -> i32 {
    return select(log_area, log_area + log_two(narrowing(cell)) - 12 * ONE, SPHERE != 0);
}

// The unit normal of a slope: east, south, up.
fn normal_of(slope: vec2i) -> vec3i {
    let size = isqrt(dot(slope, slope) + ONE * ONE);
    return vec3i(divide(-slope.x * ONE, size), divide(-slope.y * ONE, size), divide(ONE * ONE, size));
}

// The nearest cell that is `margin` cells from any edge that does not wrap, as far as the grid has one.
fn inside(cell: vec2i, world: vec2i, margin: i32) -> vec2i {
    return select(max(min(cell, world - 1 - margin), min(vec2i(margin), world >> vec2u(1u))), cell, WRAPS);
}
