// The links of a coarser grid's stream network that pass near a cell.

#use lib/stream
#read nodes
#read beds
// For each cell, a bit for each cell around whose link comes near.
#read near

struct Link {
    // In Q12 cells from the centre of the cell that it was seen from.
    start: vec2i,
    end: vec2i,
    // The heights of its two ends.
    beds: vec2i,
    kind: i32,
    area: i32,
}

// The link of the lowest bit of `bits`, which are among those of `near(home)`.
fn first_link(home: vec2i, bits: i32) -> Link {
    let first = neighbour_of(i32(countTrailingZeros(u32(bits) | (1u << 24u))));
    let node = node_of(nodes(home + first));
    let second = first + node.step;
    let end = second * ONE + node_of(nodes(home + second)).offset;
    return Link(first * ONE + node.offset, end, vec2i(beds(home + first), beds(home + second)), node.kind, node.area);
}
