// The stream network. Each cell holds a node, which lies near its centre and drains to the node of a neighbour.
// Nodes are free of the grid, so the links between them run at any angle.

const HILLSLOPE = 0;
const STREAM = 1;
// A node that keeps to one of the world's rivers.
const RIVER = 2;
// How far a node may lie from the centre of its cell along an axis, in Q12 cells.
const MAX_NODE_OFFSET = 3584;
// Added to the logarithm of an area, so that it is above zero for the smallest cell.
const AREA_BIAS = 16 * ONE;

struct Node {
    // To the cell that it drains to. Zero at a mouth or in a pit.
    step: vec2i,
    kind: i32,
    // From the centre of its cell.
    offset: vec2i,
    // The base-2 logarithm of the square metres that drain through it.
    area: i32,
}

fn step_of(word: i32) -> vec2i {
    return ((vec2i(word) >> vec2u(0u, 2u)) & vec2i(3)) - 1;
}

fn bits_of_step(step: vec2i) -> i32 {
    return step.x + 4 * step.y + 5;
}

fn node_of(word: i32) -> Node {
    let offset = (((vec2i(word) >> vec2u(6u, 12u)) & vec2i(63)) - 32) << vec2u(7u);
    return Node(step_of(word), (word >> 4u) & 3, offset, ((word >> 18u) << 5u) - AREA_BIAS);
}

// The area is in the highest bits, so the greater of two words drains more.
fn word_of(node: Node) -> i32 {
    let offset = ((clamp(node.offset, vec2i(-MAX_NODE_OFFSET), vec2i(MAX_NODE_OFFSET)) + 64) >> vec2u(7u)) + 32;
    let area = clamp((node.area + AREA_BIAS + 16) >> 5u, 0, 8191);
    return bits_of_step(node.step) | (node.kind << 4u) | (offset.x << 6u) | (offset.y << 12u) | (area << 18u);
}

// The cell that each of 25 bits stands for, from the middle of a square of five.
fn neighbour_of(bit: i32) -> vec2i {
    let row = (bit * 13) >> 6u;
    return vec2i(bit - 5 * row, row) - 2;
}

// While water is routed, a cell's word holds its step and kind as above, whether it is a channel by now, the area at
// which it becomes one, and the area so far. Those areas are in quarters of a cell, the first as twice its logarithm.
const IS_CHANNEL = 1 << 6u;
const HEAD_SHIFT = 7u;
const GATHERED_SHIFT = 13u;
const MAX_GATHERED = (1 << 18u) - 1;
const OWN_AREA = 4;
// The word of a cell at sea, which gathers nothing and drains nowhere.
const AT_SEA = 5 | (OWN_AREA << GATHERED_SHIFT);
