// Lattices at any angle and stretch that repeat with the texture, and noise on them.
//
// A lattice is a matrix of whole numbers that takes a place to cells, so a whole side is a whole step of it. Its
// adjugate takes a point of the lattice back to the torus, in steps of 1 / area, and that is what is hashed.

struct Lattice {
    // The cells that a side east and a side south add: along the grain, and across it.
    along: vec2i,
    across: vec2i,
}

// The cell that a place is in.
struct Spot {
    lattice: Lattice,
    // Cells in the texture.
    area: i32,
    key: u32,
    // Its corner on the torus.
    home: vec2i,
    inside_q14: vec2i,
}

const ONE_Q14: i32 = 1 << 14u;

fn setting_lattice(column: i32) -> Lattice {
    return Lattice(unpack_pair(setting(column)), unpack_pair(setting(column + 1)));
}

// Finer by the root of 5, and turned within the stretch, so that no two octaves line up.
fn finer(lattice: Lattice) -> Lattice {
    return Lattice(2 * lattice.along + lattice.across, 2 * lattice.across - lattice.along);
}

// A step of so many cells, on the torus.
fn step_of(lattice: Lattice, cells: vec2i) -> vec2i {
    return cells.x * vec2i(lattice.across.y, -lattice.across.x) + cells.y * vec2i(-lattice.along.y, lattice.along.x);
}

// Each key shifts the lattice by this much of a cell.
fn shift_of(key: u32) -> vec2i {
    return two_shares(key);
}

fn spot_at(lattice: Lattice, place: vec2i, key: u32) -> Spot {
    let at = vec2i(dot(lattice.along, place), dot(lattice.across, place)) + (shift_of(key) << vec2u(6u));
    let area = lattice.along.x * lattice.across.y - lattice.along.y * lattice.across.x;
    return Spot(lattice, area, key, step_of(lattice, at >> vec2u(18u)), (at & vec2i(SIDE_Q18 - 1)) >> vec2u(4u));
}

// The corner of a cell near the spot's, within the texture.
fn home_of(spot: Spot, cells: vec2i) -> vec2i {
    let home = spot.home + step_of(spot.lattice, cells);
    let left = home - vec2i(divide(home.x, spot.area), divide(home.y, spot.area)) * spot.area;
    return left + select(vec2i(0), vec2i(spot.area), left < vec2i(0));
}

fn bits_at(spot: Spot, cells: vec2i) -> u32 {
    return hash(spot.key, home_of(spot, cells));
}

// Another number from 0 up to ONE for each `index`.
fn share_from(bits: u32, index: u32) -> i32 {
    return i32((bits * (0x9e3779b1u + 0x632be5aau * index * index)) >> 20u);
}

// 6t^5 - 15t^4 + 10t^3, whose curvature shows no creases in a normal map.
fn quintic_q14(t: vec2i) -> vec2i {
    let squared_q16 = (t * t) >> vec2u(12u);
    return (((squared_q16 * t) >> vec2u(14u)) * (((3 * squared_q16) >> vec2u(1u)) - 15 * t + 10 * ONE_Q14)) >> vec2u(16u);
}

// Two gradient noises in Q14.
fn noise_pair(lattice: Lattice, place: vec2i, key: u32) -> vec2i {
    let spot = spot_at(lattice, place, key);
    var corners: array<vec2i, 4>;
    #unroll corner in 0..4
    const cells = vec2i(corner & 1, corner >> 1u);
    let bits = bits_at(spot, cells);
    let offset = spot.inside_q14 - cells * ONE_Q14;
    let gradients = unpack_bytes(i32(bits)) * 2 - 255;
    // Some value noise, or every point of the lattice would be at 0.
    let levels = vec2i(share_from(bits, 1u), share_from(bits, 2u)) - HALF;
    corners[corner] = (vec2i(dot(gradients.xy, offset), dot(gradients.zw, offset)) >> vec2u(8u)) + levels;
    #end
    let t = quintic_q14(spot.inside_q14);
    let north = corners[0] + (((corners[1] - corners[0]) * t.x) >> vec2u(14u));
    let south = corners[2] + (((corners[3] - corners[2]) * t.x) >> vec2u(14u));
    return north + (((south - north) * t.y) >> vec2u(14u));
}

// Octaves of noise.
struct Fractal {
    lattice: Lattice,
    key: u32,
    octaves: i32,
    // Of the first octave, and of each against the last.
    strength: i32,
    gain: i32,
    // From -ONE for billows to ONE for ridges.
    ridges: i32,
}

fn setting_fractal(column: i32) -> Fractal {
    let rest = setting_edges(column + 3);
    return Fractal(setting_lattice(column), u32(setting(column + 2)), rest.x, rest.y, rest.z, rest.w);
}

// The mean of a noise's magnitude, and what gives a folded noise the spread of a plain one.
const MEAN_MAGNITUDE_Q14: i32 = 2850;
const UNFOLDING: i32 = 6900;

// Two fractal noises in Q16, which seldom pass a half either way.
fn fractal_pair(fractal: Fractal, place: vec2i) -> vec2i {
    var sum = vec2i(0);
    var lattice = fractal.lattice;
    var strength = fractal.strength;
    let folding = mul_q12(fractal.ridges, UNFOLDING);
    for (var octave = 0; octave < fractal.octaves; octave++) {
        let plain = noise_pair(lattice, place, fractal.key * u32(2 * octave + 1));
        let shaped = (plain * (ONE - abs(fractal.ridges)) + (MEAN_MAGNITUDE_Q14 - abs(plain)) * folding) >> vec2u(12u);
        sum += (shaped * strength) >> vec2u(10u);
        strength = mul_q12(strength, fractal.gain);
        lattice = finer(lattice);
    }
    return sum;
}
