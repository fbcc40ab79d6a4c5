// The area that drains through each cell, as the bits of a float: the most of any node of a finer grid that lies in it.

#use lib/stream
#read nodes
// The same, in rivers alone.
#read rivers
#write result
#cells 16

fn run(cell: vec2i) {
    let at = position_on(frames.nodes, cell);
    let half_width = vec2i((frames.nodes.ratio << vec2u(11u)) + (frames.nodes.ratio_q32 >> vec2u(21u)));
    let first = min((at - half_width + ONE - 1) >> vec2u(12u), nearest(at));
    let last = max((at + half_width - 1) >> vec2u(12u), nearest(at));
    let word = max(max(nodes(first), nodes(last)), max(nodes(vec2i(first.x, last.y)), nodes(vec2i(last.x, first.y))));
    let area = node_of(word).area;
    put_result(cell, max((((area >> 12u) + 126) << 23u) + power_two((area & (ONE - 1)) + 23 * ONE), rivers(cell)));
}
