// Bends the wind belts round relief: air turns along the contours of high ground, and speeds up over it.

// Smoothed heights, with the sea at zero.
#read relief
// The belts' wind toward the east and the south, as a share of full speed.
#read belt_east
#read belt_south
#write east
#write south

fn run(cell: vec2i) {
    let belt = vec2i(belt_east(cell), belt_south(cell));
    // In units of 400 m across four cells.
    let rise = vec2i(relief(cell + 2 * EAST) - relief(cell - 2 * EAST), relief(cell + 2 * SOUTH) - relief(cell - 2 * SOUTH));
    let tilt = clamp(rise / 400, vec2i(-3 * ONE), vec2i(3 * ONE));
    let blocked = divide((dot(belt, tilt) >> 12u) * (ONE * 3 / 5), ONE + (dot(tilt, tilt) >> 12u));
    let speed = ONE + min(relief(cell) / 4000, ONE);
    let wind = ((belt - ((tilt * blocked) >> vec2u(12u))) * speed) >> vec2u(12u);
    put_east(cell, wind.x);
    put_south(cell, wind.y);
}
