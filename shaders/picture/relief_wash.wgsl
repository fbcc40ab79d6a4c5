// What a close-up of the illustrated map shows of the ground: shaded slopes, and water with an inked edge.
// The result is premultiplied RGBA.

#use lib/over
#use lib/slope
#read height
#read depth
#write result

struct Params {
    spacing: Spacing,
    // Packed colours.
    ink: i32,
    water_ink: i32,
    shallows: i32,
    sea: i32,
}

// The opacity of the shade on a wall that faces away from the light, and of the light on one that faces it.
const SHADE = 2500;
const LIGHT = 1500;
// The sea has its own colour below this Q12 height.
const OPEN_SEA = -150 * ONE;

fn coat(colour: vec3i, opacity: i32) -> vec4i {
    return (vec4i(colour, 255) * opacity) >> vec4u(12u);
}

fn run(cell: vec2i) {
    // Sixteenths of the cells around that are wet, and that are sea, with the nearest counting most.
    var shares = vec2i(0);
    var rise = vec2i(0);
    for (var y = -1; y <= 1; y++) {
        for (var x = -1; x <= 1; x++) {
            let near = cell + vec2i(x, y);
            let weight = (2 - abs(x)) * (2 - abs(y));
            let ground = height(near);
            shares += select(vec2i(0), vec2i(weight), vec2<bool>(depth(near) > 0, ground <= 0));
            rise += vec2i(x, y) * weight * (max(ground, 0) >> 3u);
        }
    }
    let normal = normal_of(slope_at(p.spacing, cell, rise));
    // The light is in the north-west. Steep ground is darker whichever way it faces.
    let lit = clamp(-(normal.x + normal.y) - (ONE - normal.z), -ONE, ONE);
    let relief = select(coat(vec3i(255), mul_q12(LIGHT, lit)), coat(unpack_bytes(p.ink).xyz, mul_q12(SHADE, -lit)), lit < 0);
    let water = lerp3_q12(unpack_bytes(p.shallows).xyz, unpack_bytes(p.sea).xyz, isqrt(ramp(0, -OPEN_SEA, -height(cell)) * ONE));
    let edges = min(shares * (16 - shares) * 64, vec2i(ONE));
    var colour = over(coat(water, shares.x * 256), relief);
    colour = over(coat(unpack_bytes(p.water_ink).xyz, edges.x * 3 / 4), colour);
    put_result(cell, pack_bytes(over(coat(unpack_bytes(p.ink).xyz, edges.y), colour)));
}
