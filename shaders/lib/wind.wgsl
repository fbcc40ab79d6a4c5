// The wind of one step, as the cells that it blows from.

struct Wind {
    // The sign of its way to the east and to the south.
    way: vec2i,
    // The shares of a cell's load that go along only the first axis, and along only the second. The rest goes along both.
    shares: vec2i,
}

// The parts of `amount` that take each of those three ways. They sum to it exactly.
fn parted(wind: Wind, amount: i32) -> vec3i {
    let straight = vec2i(mul12(amount, wind.shares.x), mul12(amount, wind.shares.y));
    return vec3i(straight, amount - straight.x - straight.y);
}

// What reaches a cell from the three upwind of it, which hold these amounts.
fn blown(wind: Wind, upwind: vec3i) -> i32 {
    return parted(wind, upwind.x).x + parted(wind, upwind.y).y + parted(wind, upwind.z).z;
}
