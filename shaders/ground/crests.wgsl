// Doubles the heights, and keeps crests and creases sharp. It runs once for each cell of the coarser grid.
//
// A smooth doubling is a mean of the planes around. Here the least bent of those count for more, as in WENO schemes
// (Liu, Osher and Chan 1994), so the two flanks of a ridge meet in an edge. Where all are bent alike, nothing changes.

#use lib/slope
#use lib/grain
#read height
#read tilt
#read bent
#write result
#cells 32

struct Params {
    // Fine cells for each coarse one: 1 or 2.
    factor: vec2i,
    // The rise across a coarse cell at a slope of 1.
    cell_m: vec2i,
    sharpness: i32,
    // The share of its edge that a crest loses if its flanks are gentle enough to hold soil.
    rounding: i32,
    // Scales heights down for the weighted sums, to some 4000 steps for the width of a cell.
    shift: u32,
    key: u32,
    // How far each fine cell is pushed about, in Q12 coarse cells.
    warp: i32,
}

// The share of the rise along the push that is taken out again.
const UNPUSHED = 3500;
// The powers of its bend that a plane's weight falls with, in eighths.
const CHOOSINESS = 12;
// Added to the 256ths that each plane has by its nearness, so that a far one can be chosen.
const SPREAD = 8;
// The same, in the sum that says whether the ground around bends one way, and the least share of it that must.
const AGREEMENT_SPREAD = 12;
const MIN_AGREEMENT = 400;
// As `planes.wgsl` gives it: sea floor that is bent less has no crests.
const CALM_BEND = 6900;
// On cells wider than this, a coast is so much higher than its sea is deep that any mean of the two is land. So sea stays
// sea there, unless this share of the ground around is land.
const WIDE_CELL = 180 * ONE;
const MIN_LAND_Q16 = 28000;
// The slopes between which flanks lose their soil.
const SOIL_TO_ROCK = vec2i(2300, 3900);
// With this share of each plane's tilt, in eighths, four fine cells keep the mean of their coarse one.
const TILT_EIGHTHS = 5;

// The weights of a quadratic B-spline, in 256ths, for the cells before, at and after a place.
fn spline(at: i32) -> vec3i {
    let sides = vec2i(HALF - at, HALF + at);
    let outer = (sides * sides + (1 << 16u)) >> vec2u(17u);
    return vec3i(outer.x, 256 - outer.x - outer.y, outer.y);
}

// The sea floor is doubled along its planes.
fn shortcut(parent: vec2i) -> bool {
    let level = height(parent);
    let slope = unpack_pair(tilt(parent));
    let is_calm = level < CALM_DEPTH && unpack_pair(bent(parent)).x < CALM_BEND;
    let quarter = (vec2i(mul12(p.cell_m.x, slope.x), mul12(p.cell_m.y, slope.y)) * (p.factor - 1)) >> vec2u(2u);
    #unroll child in 0..4
    const corner = vec2i(child & 1, child >> 1u);
    let at = local_of(frames.result, parent * p.factor + corner);
    if is_calm && within(at, frames.result.size) && all(corner < p.factor) {
        put_result_texel(at, level + dot(quarter, 2 * corner - 1));
    }
    #end
    return is_calm;
}

fn run(parent: vec2i) {
    let level = height(parent);
    var rises: array<i32, 9>;
    var tilts: array<vec2i, 9>;
    var weights: array<i32, 9>;
    var hollows: array<i32, 9>;
    var least = 32 * ONE;
    var steepest = 0;
    #unroll tap in 0..9
    let wanted = parent + vec2i(tap % 3, tap / 3) - 1;
    let slope = unpack_pair(tilt(wanted));
    steepest = max(steepest, max(abs(slope.x), abs(slope.y)) + min(abs(slope.x), abs(slope.y)) * 3 / 8);
    tilts[tap] = vec2i(mul12(p.cell_m.x, slope.x), mul12(p.cell_m.y, slope.y));
    // Past the edge of the map, the ground runs on along its plane.
    rises[tap] = height(wanted) - level + dot(tilts[tap], wanted - inside(wanted, frames.height.world, 0));
    let bend = unpack_pair(bent(wanted));
    weights[tap] = bend.x << 2u;
    hollows[tap] = bend.y;
    least = min(least, weights[tap]);
    #end
    #unroll tap in 0..9
    weights[tap] = max(power_two(6 * ONE - (weights[tap] - least) * CHOOSINESS / 8), 1);
    #end
    let of_crests = mul_q12(p.sharpness, ONE - mul_q12(p.rounding, ONE - ramp(SOIL_TO_ROCK.x, SOIL_TO_ROCK.y, steepest)));

    #unroll child in 0..4
    const corner = vec2i(child & 1, child >> 1u);
    let cell = parent * p.factor + corner;
    let at = local_of(frames.result, cell);
    // The branch also keeps a GPU's compiler from interleaving the four cells, for which it lacks the registers.
    if within(at, frames.result.size) && all(corner < p.factor) {
        let push = ((drift(p.key, cell, 2u) * mul_q12(p.warp, ONE - polar(parent))) >> vec2u(12u)) * (p.factor - 1);
        let place = (2 * corner - 1) * (p.factor - 1) * (ONE / 4) + push;
        let east = spline(place.x);
        let south = spline(place.y);
        var plain = 0;
        var even = 0;
        var hollow = vec2i(0, 1);
        var tilt_here = vec2i(0);
        var shares = 0;
        var chosen = 0;
        var total = 0;
        var land_q16 = 0;
        #unroll tap in 0..9
        const way = vec2i(tap % 3, tap / 3);
        let offset = place - (way - 1) * ONE;
        let along = mul12(tilts[tap].x, offset.x) + mul12(tilts[tap].y, offset.y);
        let nearness = east[way.x] * south[way.y];
        land_q16 += select(0, nearness, rises[tap] + level > 0);
        plain += mul12(rises[tap] + (along >> 3u) * TILT_EIGHTHS, (nearness + 8) >> 4u);
        tilt_here += (tilts[tap] >> vec2u(p.shift)) * (nearness >> 4u);
        let plane = clamp((rises[tap] + along) >> p.shift, -16000, 16000);
        let share = (nearness >> 8u) + SPREAD;
        even += plane * share;
        shares += share;
        hollow += vec2i(hollows[tap], abs(hollows[tap])) * (share + AGREEMENT_SPREAD);
        chosen += plane * share * weights[tap];
        total += share * weights[tap];
        #end
        // Where the ground bends both ways it is a step, which would be pulled into a wall along the grid.
        let agreement = smoothstep_q12(MIN_AGREEMENT, ONE * 7 / 8, divide(abs(hollow.x) * 64, hollow.y) * 64);
        let edge = mul12(divide(chosen, total) - divide(even, shares), agreement) << p.shift;
        // The push is for bends. It would only make an even slope lumpy.
        let lump = mul_q12(dot(tilt_here >> vec2u(12u), push) >> 12u, UNPUSHED) << p.shift;
        let doubled = level + plain - lump + mul12(edge, mul_q12(select(p.sharpness, of_crests, edge > 0), ONE - polar(parent)));
        let is_offshore = level <= 0 && land_q16 < MIN_LAND_Q16 && p.cell_m.x > WIDE_CELL;
        put_result_texel(at, select(doubled, min(doubled, level / 4), is_offshore));
    }
    #end
}
