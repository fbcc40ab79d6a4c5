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

// The unit normal of a slope: east, south, up.
fn normal_of(slope: vec2i) -> vec3i {
    let size = isqrt(dot(slope, slope) + ONE * ONE);
    return vec3i(divide(-slope.x * ONE, size), divide(-slope.y * ONE, size), divide(ONE * ONE, size));
}

// The nearest cell that is `margin` cells from any edge that does not wrap, as far as the grid has one.
fn inside(cell: vec2i, world: vec2i, margin: i32) -> vec2i {
    return select(max(min(cell, world - 1 - margin), min(vec2i(margin), world >> vec2u(1u))), cell, WRAPS);
}
