// The lie of the field `height`, and the soil that such ground holds.

#use lib/slope
#read height
// On any grid: degrees C at sea level.
#read sea_level

// The rise over run at which soil gives out, on straight ground of usual hardness in a mild climate.
const BARE_SLOPE = 3650;
// Q12 metres of soil for each unit of slope below that, and what a plain has besides.
const SOIL_PER_SLOPE = 2 * ONE;
const PLAIN_SOIL = 2 * ONE;
// Q12 degrees C of cooling for each 16 m of height.
const LAPSE = 426;

struct Lie {
    slope: vec2i,
    steep: i32,
    // Above zero in valleys and below it on crests.
    hollow: i32,
}

// Over two cells each way. At the edge of the map it is that of the ground just inside.
fn lie_of(spacing: Spacing, cell: vec2i) -> Lie {
    let middle = inside(cell, frames.height.world, 2);
    let around = vec4i(height(middle + 2 * EAST), height(middle + 2 * SOUTH), height(middle - 2 * EAST), height(middle - 2 * SOUTH)) - height(middle);
    let slope = clamp(slope_at(spacing, cell, (around.xy - around.zw) >> vec2u(2u)), vec2i(-3 * ONE), vec2i(3 * ONE));
    let bend = slope_of(spacing, (around.xy + around.zw) >> vec2u(1u));
    return Lie(slope, ilength(slope), clamp(bend.x + bend.y, -ONE, ONE));
}

// The depth at which soil is made as fast as it creeps away. Steep, convex, hard and frosty ground has least.
// Below zero it says how far the rock is from holding any. `slipping` scales the slope.
fn balanced_soil(cell: vec2i, lie: Lie, hardness: i32, slipping: i32) -> i32 {
    let warmth = sea_level(nearest(position_on(frames.sea_level, cell))) - mul12(max(height(cell), 0) >> 4u, LAPSE);
    let frost = ONE - ramp(-7 * ONE, 5 * ONE, warmth);
    let exposed = mul_q12(min(2 * lie.steep, ONE), (hardness - ONE) * 5 / 8 + frost / 4);
    let slack = BARE_SLOPE - mul12(lie.steep, slipping) - exposed + lie.hollow * 3 / 8;
    return mul_q12(max(slack, -HALF), SOIL_PER_SLOPE) + mul_q12(ONE - ramp(80, 600, lie.steep), PLAIN_SOIL);
}

// The share of the ground that is bare rock.
fn bareness(soil: i32) -> i32 {
    return ONE - smoothstep_q12(-ONE / 4, ONE / 5, soil);
}
