// Lays the height map `source` on the ground. MODE adds it, or takes it, or the higher or the lower of the two.

#use lib/cubic
#use lib/share
#read height
#write result

struct Params {
    // The cell under its middle, and how many cells from that it may reach.
    anchor: vec2i,
    reach: vec2i,
    // In its own cells from its north-west corner: where that cell lies, and what a step east and south adds.
    start_q16: vec2i,
    east_q16: vec2i,
    south_q16: vec2i,
    // In the same cells: how far inside its edge it has its full strength.
    blend: vec2i,
    limit: i32,
}

fn run(cell: vec2i) {
    let world = frames.here.world;
    let offset = wrapped(cell - p.anchor + world / 2, world) - world / 2;
    var level = height(cell);
    if all(abs(offset) <= p.reach) {
        let at = (p.start_q16 + offset.x * p.east_q16 + offset.y * p.south_q16) >> vec2u(4u);
        let inset = clamp(min(at, frames.source.size * ONE - at), vec2i(0), p.blend);
        let share = mul_q12(ease(part_of(ONE, inset.x, p.blend.x)), ease(part_of(ONE, inset.y, p.blend.y)));
        let own = cubic_at(clamp(at - HALF, vec2i(0), (frames.source.size - 1) * ONE));
        let modes = vec4i(level + own, own, max(level, own), min(level, own));
        level = lerp_q12(level, clamp(modes[MODE], -p.limit, p.limit), share);
    }
    put_result(cell, level);
}
