// What rivers have left on level ground: terraces, old channels, and the scroll bars inside their bends.

#use lib/soil
#use lib/grain
// On the world grid.
#sample lake_inset
#write result
#cells 32

struct Params {
    spacing: Spacing,
    key: u32,
    strength: i32,
    // Every height below is halved this often.
    halvings: u32,
}

// A terrace is 2 to this power of Q12 metres above the last.
const TERRACE_BITS = 13u;
// Ground with more than this Q12 slope is no plain.
const MAX_SLOPE = 300;
// In Q12 metres.
const CHANNEL_DEPTH = ONE * 3 / 2;
const BAR_HEIGHT = HALF;
const SHORE_HEIGHT = 3 * ONE;
// In steps of the noise whose line of zeros is an old channel: half its width, and the width of the bars beside it.
const CHANNEL_WIDTH = 300;
const BAR_BITS = 9u;

fn shortcut(cell: vec2i) -> bool {
    let level = height(cell);
    let is_left = level < SHORE_HEIGHT / 3 || lie_of(p.spacing, cell).steep > MAX_SLOPE;
    if is_left {
        put_result(cell, level);
    }
    return is_left;
}

fn run(cell: vec2i) {
    let level = height(cell);
    let steep = lie_of(p.spacing, cell).steep;
    let patches = drift(p.key, cell, 6u);
    let bends = turned_grain(p.key + 1u, cell, 5u);
    let scallops = turned_grain(p.key + 2u, cell, 3u);

    let stair = (level << p.halvings) + bends + scallops / 4;
    let kept = two_shares(scramble(p.key + u32(stair >> TERRACE_BITS))).x;
    let tread = (stair & ((1 << TERRACE_BITS) - 1)) >> (TERRACE_BITS - 12u);
    // A riser is two or three cells wide, however gentle the ground.
    let riser = clamp(steep * 4 + 160, 300, HALF);
    let terrace = mul_q12(smoothstep_q12(HALF - riser, HALF + riser, tread) - tread, smoothstep_q12(0, HALF, patches.x / 2 + kept - ONE / 3));

    let line = turned_grain(p.key + 3u, cell, 6u) + bends * 3 / 4 + scallops / 24;
    let channel = ONE - smoothstep_q12(CHANNEL_WIDTH / 4, CHANNEL_WIDTH, abs(line));
    let bars = ease(abs(((line << (13u - BAR_BITS)) & (2 * ONE - 1)) - ONE)) - HALF;
    let inside_bend = mul_q12(smoothstep_q12(0, CHANNEL_WIDTH, line), ONE - smoothstep_q12(1000, 2200, line));
    let scars = mul_q12(mul_q12(bars, inside_bend), BAR_HEIGHT) - mul_q12(channel, CHANNEL_DEPTH);
    let flood_plain = mul_q12(ONE - smoothstep_q12(80, 200, steep), smoothstep_q12(-HALF, ONE / 4, patches.y));

    let shaped = mul_q12(terrace << (TERRACE_BITS - 12u), ONE - smoothstep_q12(110, MAX_SLOPE, steep)) * 3 / 4 + mul_q12(scars, flood_plain);
    let dry = mul_q12(ramp(SHORE_HEIGHT / 3, SHORE_HEIGHT, level), ONE - ramp(-3 * ONE, -ONE, lake_inset_under(cell)));
    put_result(cell, level + mul_q12(mul_q12(shaped, dry), p.strength) / (1 << p.halvings));
}
