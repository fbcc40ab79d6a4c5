// Traces one batch of droplets over frozen heights, and adds up what they take from and leave on each cell.
//
// On a slope f, gravity pulls a droplet by g f / (1 + f^2) and friction holds it by mu g / (1 + f^2). Both act on the
// whole gradient: taken an axis at a time, friction would draw the grid into the land. Time is scaled so that the top
// speed is one cell a step. Capacity = constant * height lost * mass * speed. A droplet under it takes a share of the
// room left, never more than the height lost; one over it drops a share of the excess.
//
// A droplet's speed and heading lag behind the slope, so over many batches it builds antidunes and bars. With RUNOFF it
// is steered down the fall line, and its capacity follows the slope alone.
//
// One invocation starts one droplet, somewhere in its block of BLOCK_X by BLOCK_Y cells.

#use lib/slope
#sample height
// Q16: 0 is the softest ground, and 1 cannot be worn.
#read hardness
// Material gained by each cell of a band of rows, which lie `stride` apart. A droplet that can reach two bands is traced
// for each, along the same path.
#buffer gained
// Material carried to the sea or off the map: the low and the high word of the sum.
#buffer lost

struct Params {
    spacing: Spacing,
    key: u32,
    chance_q16: u32,
    stride: i32,
    // The band, counted from the first row of `height`.
    first_row: i32,
    rows: i32,
    // No droplet gets further than this from its first cell.
    travel: i32,
    life: i32,
    gravity: i32,
    friction: i32,
    capacity: i32,
    erosion: i32,
    deposition: i32,
    evaporation: i32,
    sea_level: i32,
    // For runoff: the fall across a cell on which friction just holds a droplet, and the mean of `hardness` in Q12.
    threshold_fall: i32,
    mean_hardness: i32,
}

// No droplet carries more than 256 m, so the sum on a cell cannot overflow.
const MAX_LOAD: i32 = 1 << 20u;

// The share of its speed across the slope that runoff loses in a step.
const STEERING = ONE * 3 / 8;
// The squared slope under which there is hardly a fall line to follow.
const LEVEL_SQUARED = 4;
// The width of the fan in which droplets set out, in radians, and the cells over which it closes. Droplets that all
// took one line would cut slots, and weave ripples where they end.
const FAN = ONE * 6 / 5;
const FAN_CELLS = 12;
// The cells over which it gathers its full flow. Ground near a divide is worn less, which lets gullies grow.
const GATHERING_CELLS = 8;
// Makes up for the threshold, so that runoff wears hills about as much as plain droplets do.
const RUNOFF_GAIN = ONE * 7 / 5;
// Under this speed a step is too short to measure the slope by.
const LEAST_SPEED = ONE / 8;
// It drops at least this many steps' share of its excess load, or all that it carried would end on one spot.
const UNLOADING_STEPS = 3;
// How strongly a hard patch scales the root of the wear, and the least that it leaves of that root.
const PATCH_CONTRAST = ONE * 3 / 5;
const HARDEST_PATCH = ONE * 3 / 5;

// A cell's place in the band, which may be outside it.
fn band_place(cell: vec2i) -> vec2i {
    return local_of(frames.height, cell) - vec2i(0, p.first_row);
}

fn is_in_band(at: vec2i) -> bool {
    return within(at, vec2i(frames.height.size.x, p.rows));
}

fn can_reach_band(cell: vec2i) -> bool {
    let row = wrapped(band_place(cell) + p.travel, frames.height.world).y;
    return u32(row) < u32(p.rows + 2 * p.travel);
}

fn leave(cell: vec2i, amount: i32) {
    let at = band_place(cell);
    if amount != 0 && is_in_band(at) {
        atomicAdd(&gained[at.y * p.stride + at.x], amount);
    }
}

fn accelerated(velocity: vec2i, slope: vec2i) -> vec2i {
    let pull = divide(p.gravity * ONE, ONE + (dot(slope, slope) >> 12u));
    let free = velocity - ((slope * pull + HALF) >> vec2u(12u));
    let speed = max(ilength(free), 1);
    let kept = divide(clamp(speed - mul_q12(p.friction, pull), 0, ONE) * ONE, speed);
    return (free * kept + HALF) >> vec2u(12u);
}

// `angle` is small.
fn turned(slope: vec2i, angle: i32) -> vec2i {
    return (slope * (ONE - ((angle * angle) >> 13u)) + vec2i(-slope.y, slope.x) * angle + HALF) >> vec2u(12u);
}

fn steered(velocity: vec2i, slope: vec2i, at: vec2i) -> vec2i {
    let contour = vec2i(slope.y, -slope.x);
    let across = divide(dot(velocity, contour), (dot(slope, slope) >> 12u) + LEVEL_SQUARED);
    // Past the outermost cells the ground seems level, and steering would keep the droplet on the map.
    let steering = select(0, STEERING, within(at, (frames.height.world - 1) * ONE));
    return velocity - ((contour * mul12(across, steering) + HALF) >> vec2u(12u));
}

// What runoff with this much water can carry, `distance` cells from its start. It is nothing where friction would stop
// the droplet, so that no load is dumped there.
fn runoff_capacity(fall: i32, speed: i32, water: i32, distance: i32) -> i32 {
    let fall_a_cell = mul12(fall, divide(ONE * ONE, max(speed, LEAST_SPEED)));
    let flow = mul_q12(mul_q12(water, RUNOFF_GAIN), min(distance / GATHERING_CELLS, ONE));
    return mul12(max(fall_a_cell - p.threshold_fall, 0), mul_q12(p.capacity, flow));
}

// Patches scale the wear and never stop it: one that only gained sediment would grow into a smooth lump.
fn runoff_softness(own_hardness: i32) -> i32 {
    let root = max(ONE - mul_q12(own_hardness - p.mean_hardness, PATCH_CONTRAST), HARDEST_PATCH);
    return min(mul_q12(ONE - p.mean_hardness, mul_q12(root, root)), ONE);
}

fn run(block: vec2i) {
    const BLOCK = vec2i(BLOCK_X, BLOCK_Y);
    let world = frames.height.world;
    let bits = hash(p.key, block);
    let more_bits = scramble(bits);
    var at = block * BLOCK * ONE + two_shares(bits) * BLOCK - HALF;
    var cell = nearest(at);
    var corners = height_corners(at);
    var level = bilinear(corners, at & vec2i(ONE - 1));
    if (scramble(more_bits) >> 16u) >= p.chance_q16 || !within(cell, world) || level <= p.sea_level || !can_reach_band(cell) {
        return;
    }
    var velocity = (two_shares(more_bits) - HALF) >> vec2u(3u);
    var mass = ONE;
    var load = 0;
    var gone = false;
    var distance = 0;
    let bearing = mul12(i32(scramble(more_bits) & 4095u) - HALF, FAN);
    for (var left = p.life; left > 0; left--) {
        let t = at & vec2i(ONE - 1);
        let rise = vec2i(lerp_q12(corners.y - corners.x, corners.w - corners.z, t.y), lerp_q12(corners.z - corners.x, corners.w - corners.y, t.x));
        var slope = slope_of(p.spacing, rise);
        if RUNOFF != 0 {
            slope = turned(slope, mul12(bearing, max(ONE - distance / FAN_CELLS, 0)));
            velocity = steered(velocity, slope, at);
        }
        velocity = accelerated(velocity, slope);
        // A map of one row or column is a cross-section, which the droplet cannot leave sideways.
        velocity = select(velocity, vec2i(0), world == vec2i(1));
        at = wrapped(at + velocity + HALF, world * ONE) - HALF;
        let next = nearest(at);
        corners = height_corners(at);
        let next_level = bilinear(corners, at & vec2i(ONE - 1));
        gone = !within(next, world) || next_level <= p.sea_level;
        if gone || all(velocity == vec2i(0)) {
            break;
        }
        let fall = clamp(level - next_level, 0, MAX_LOAD);
        // Mass runs out over the last steps, so that a droplet does not drop its whole load on one spot.
        let water = min(mass, left << 9u);
        let speed = ilength(velocity);
        let own_hardness = hardness(cell) >> 4u;
        var capacity = mul12(fall, mul_q12(p.capacity, mul_q12(water, speed)));
        var softness = ONE - clamp(own_hardness, 0, ONE);
        var deposition = p.deposition;
        if RUNOFF != 0 {
            distance += speed;
            capacity = runoff_capacity(fall, speed, water, distance);
            softness = runoff_softness(own_hardness);
            deposition = clamp(divide(UNLOADING_STEPS * ONE, left), deposition, ONE);
        }
        let room = min(capacity, MAX_LOAD) - load;
        let taken = min(mul12(room, select(deposition, mul_q12(p.erosion, softness), room > 0)), fall);
        leave(cell, -taken);
        load += taken;
        mass -= mul_q12(mass, p.evaporation);
        level = next_level;
        cell = next;
    }
    leave(cell, select(load, 0, gone));
    if gone && load > 0 && is_in_band(band_place(cell)) {
        let before = u32(atomicAdd(&lost[0], load));
        if before + u32(load) < before {
            atomicAdd(&lost[1], 1);
        }
    }
}
