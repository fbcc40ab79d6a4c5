// How brightly the sun and the sky light the ground: ONE where it is level.

#use lib/slope
#read height
#write result

struct Params {
    spacing: Spacing,
    // The unit vector toward the sun: east, south, up.
    sun: vec3i,
}

fn run(cell: vec2i) {
    // Sobel's weights: a plain difference would show every step of a lattice coast.
    var rise = vec2i(0);
    #unroll side in 0..3
    const aside = side - 1;
    rise += (vec2i(height(cell + vec2i(1, aside)) - height(cell + vec2i(-1, aside)), height(cell + vec2i(aside, 1)) - height(cell + vec2i(aside, -1))) * (2 - abs(aside))) >> vec2u(3u);
    #end
    let direct = max(dot(normal_of(slope_of(p.spacing, rise)), p.sun) >> 12u, 0);
    put_result(cell, ONE + mul_q12(direct - p.sun.z, 3600));
}
