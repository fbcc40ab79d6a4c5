// Samples a field onto another grid with a Catmull-Rom cubic. Shrinking by more than half needs `halve` first.

#use lib/cubic
#write result

fn run(cell: vec2i) {
    put_result(cell, cubic_at(position_on(frames.source, cell)));
}
