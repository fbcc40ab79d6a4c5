// Finds the greatest value of a field, or 0 if that is more. One invocation takes a column.

#read source
#buffer highest

fn run(column: vec2i) {
    var most = 0;
    for (var y = 0; y < frames.source.size.y; y++) {
        most = max(most, source_texel(vec2i(column.x, y)));
    }
    atomicMax(&highest[0], most);
}
