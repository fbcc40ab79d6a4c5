// Closes the ground again over a river that runs through a pad.

#read ground
#read paved
#read old_height
#read old_depth
#read old_river
#write height
#write depth
#write river
#cells 32

// Water that stands higher over the pad than this is a lake, and stays.
const FLOODED = ONE;

fn run(cell: vec2i) {
    let is_flooded = ground(cell) <= 0 || (old_depth(cell) > 0 && old_height(cell) + old_depth(cell) > ground(cell) + FLOODED);
    let is_closed = unpack_pair(paved(cell)).y > ONE && !is_flooded;
    put_height(cell, select(old_height(cell), ground(cell), is_closed));
    put_depth(cell, select(old_depth(cell), 0, is_closed));
    put_river(cell, select(old_river(cell), 0, is_closed));
}
