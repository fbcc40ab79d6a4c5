// Finds how far a field goes below 0, and how far above. One invocation takes a column.

#read source
#buffer extremes

fn run(column: vec2i) {
    var furthest = vec2i(0);
    for (var y = 0; y < frames.source.size.y; y++) {
        furthest = max(furthest, vec2i(-1, 1) * source_texel(vec2i(column.x, y)));
    }
    atomicMax(&extremes[0], furthest.x);
    atomicMax(&extremes[1], furthest.y);
}
