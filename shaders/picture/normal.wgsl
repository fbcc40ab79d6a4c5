// Surface normals as RGB: red points east, green north and blue up (the OpenGL convention).

#use lib/slope
#read height
#write result
#cells 16

struct Params {
    spacing: Spacing,
}

fn run(cell: vec2i) {
    let rise = vec2i(height(cell + EAST) - height(cell - EAST), height(cell + SOUTH) - height(cell - SOUTH));
    // At a clamped edge the difference spans one cell, not two.
    let at_edge = !WRAPS & ((cell == vec2i(0)) | (cell == frames.here.world - 1));
    let normal = normal_of(slope_at(p.spacing, cell, select(rise / 2, rise, at_edge))) * vec3i(1, -1, 1);
    put_result(cell, pack_bytes(vec4i(((normal + ONE) * 255 + ONE) >> vec3u(13u), 255)));
}
