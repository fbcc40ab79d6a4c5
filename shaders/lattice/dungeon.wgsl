// The picture of a dungeon, seen from above: a pale floor that darkens toward the walls, in dark rock with a lit rim.

// Distance from the nearest wall in Q8 cells: positive on the floor.
#read shore
#write result

struct Params {
    key: u32,
}

const FLOOR = vec3i(218, 198, 158);
const FLOOR_BY_WALL = vec3i(176, 150, 114);
const RIM = vec3i(92, 84, 88);
const ROCK = vec3i(34, 32, 42);

fn run(cell: vec2i) {
    let distance_q8 = shore(cell);
    let under_wall = shore(cell - SOUTH) <= 0;
    let floor_colour = lerp3_q12(FLOOR_BY_WALL, FLOOR, ramp(128, 700, distance_q8));
    let wall_colour = lerp3_q12(RIM, ROCK, ramp(128, 600, -distance_q8));
    let colour = select(wall_colour, floor_colour, distance_q8 > 0);
    let grit = (two_shares(hash(p.key, cell)).x - HALF) >> 4u;
    let brightness = select(ONE, 3100, distance_q8 > 0 && under_wall) + grit;
    put_result(cell, pack_bytes(vec4i((colour * brightness) >> vec3u(12u), 255)));
}
