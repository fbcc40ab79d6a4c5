// Maps each height along straight lines between points. Past the ends, the ground moves as they do.

#use lib/share
#read height
#write result
#cells 16

struct Params {
    // A height and what it becomes, lowest first.
    points: array<vec4i, POINTS>,
    count: i32,
    // No result is further from the sea.
    limit: i32,
}

fn run(cell: vec2i) {
    let level = height(cell);
    var below = p_uniform.points[0].xy;
    var above = p_uniform.points[1].xy;
    for (var next = 2; next < p.count && above.x < level; next++) {
        below = above;
        above = p_uniform.points[next].xy;
    }
    let inside = clamp(level, below.x, above.x);
    let mapped = below.y + part_of(above.y - below.y, inside - below.x, above.x - below.x);
    put_result(cell, clamp(mapped + level - inside, -p.limit, p.limit));
}
