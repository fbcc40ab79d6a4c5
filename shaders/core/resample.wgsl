// Samples a field onto a grid that differs along one AXIS, with a Catmull-Rom cubic. Two such passes read a third as
// much as one over both axes. Shrinking by more than half needs `halve` first.

#use lib/cubic
#write result
#cells 16

fn run(cell: vec2i) {
    const STEP = select(EAST, SOUTH, AXIS == 1);
    let at = position_on(frames.source, cell);
    let first = at >> vec2u(12u);
    let line = vec4i(source(first - STEP), source(first), source(first + STEP), source(first + 2 * STEP));
    put_result(cell, cubic(line, dot(at, STEP) & (ONE - 1)));
}
