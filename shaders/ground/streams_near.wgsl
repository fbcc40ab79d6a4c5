// For each cell, a bit for each cell of the five by five around whose link passes near enough to shape it.

#use lib/stream
#read nodes
#window nodes 2 2
#write result
#cells 32

// From the middle of a link, in Q8 cells.
const NEAR = 560;

fn run(cell: vec2i) {
    var bits = 0;
    #unroll bit in 0..25
    let way = neighbour_of(bit);
    let node = node_of(nodes_near(cell, way));
    let middle = (way * ONE + node.offset + node.step * HALF) >> vec2u(4u);
    let on_map = all((vec2u(cell + way) < vec2u(frames.nodes.world)) | WRAPS);
    bits |= select(0, 1 << u32(bit), node.kind != HILLSLOPE && dot(middle, middle) < NEAR * NEAR && on_map);
    #end
    put_result(cell, bits);
}
