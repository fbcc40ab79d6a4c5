// The colour of the rock or ice at the surface, and what has been laid on the ground.

#use lib/beds
#use lib/grain
#read height
// Q16 noise.
#read mottle
#read old_soil
// Q12 metres.
#read ice
#read sand
// On the world grid.
#sample moraine
#sample lava
#sample ash
// RGB, then how much it counts.
#write colour
// A byte each for ice, sand, lava and ash.
#write deposits
#write soil
#cells 32

struct Params {
    key: u32,
    // About how many Q12 metres soil has crept down.
    drape: i32,
}

const BARE_ICE = vec3i(178, 196, 204);
const RUBBLE = vec3i(112, 106, 100);
const FRESH_LAVA = vec3i(44, 40, 42);
const OLD_LAVA = vec3i(88, 76, 68);
const TEPHRA = vec3i(124, 116, 112);
// In Q12 metres: the ice and the sand that hide the ground, and the soil of bare rock.
const OPAQUE = vec2i(2 * ONE, ONE * 3 / 2);
const NO_SOIL = -ONE;

fn over(under: vec4i, own: vec3i, share: i32) -> vec4i {
    return vec4i(lerp3_q12(select(under.xyz, own, under.w == 0), own, share), lerp_q12(under.w, ONE, share));
}

fn run(cell: vec2i) {
    let noise = mottle(cell) >> 4u;
    let fray = grain(p.key, cell, 1u) / 12 + grain(p.key + 1u, cell, 3u) / 12;
    var own = vec4i(0);
    var shares = vec4i(ramp(0, OPAQUE.x, ice(cell)), isqrt(ramp(0, OPAQUE.y, sand(cell)) * ONE), 0, 0);
    if STRATA != 0 {
        // Soil has crept down from the beds above.
        let crept = mul12(p.drape, mul_q12(ramp(0, HALF, old_soil(cell)), max(ONE / 4 + noise + 2 * fray, 0)));
        own = vec4i(unpack_bytes(beds_at(cell, height(cell) + crept).x).xyz, bedded_under(cell));
    }
    if VOLCANOES != 0 {
        let fallen = ash_under(cell);
        // Plants come back first where the soil is deep.
        let lee = clamp(old_soil(cell) - ONE, -ONE, 2 * ONE) / 8;
        let flow = lava_under(cell);
        let fresh = ramp(HALF, ONE, flow + noise / 10);
        shares.w = smoothstep_q12(ONE / 4, ONE * 7 / 8, fallen + mul_q12(noise * 2 / 3 + 2 * fray - lee, min(4 * fallen, ONE)));
        shares.z = mul_q12(ramp(ONE * 3 / 16, ONE * 6 / 16, flow + fray), clamp(ONE * 3 / 8 + 2 * fresh + noise * 3 / 4 + 2 * fray, 0, ONE));
        own = over(own, (TEPHRA * (ONE + noise / 8)) >> vec3u(12u), shares.w);
        own = over(own, (lerp3_q12(OLD_LAVA, FRESH_LAVA, fresh) * (ONE + 2 * fray)) >> vec3u(12u), shares.z);
    }
    if GLACIERS != 0 {
        let load = moraine_under(cell) + (ONE - ramp(0, 30 * ONE, ice(cell))) * 2 / 3 + noise / 8 + fray;
        let dirt = smoothstep_q12(ONE * 3 / 8, ONE * 5 / 8, load) * 3 / 4 + clamp(load, 0, ONE) / 4;
        own = over(own, (lerp3_q12(BARE_ICE, RUBBLE, dirt) * (ONE + noise / 10 + fray / 2)) >> vec3u(12u), shares.x);
    }
    put_colour(cell, pack_bytes(vec4i(own.xyz, (255 * own.w + HALF) >> 12u)));
    put_deposits(cell, pack_bytes((255 * shares + HALF) >> vec4u(12u)));
    let kept = lerp_q12(old_soil(cell), NO_SOIL, max(shares.x, shares.z));
    put_soil(cell, lerp_q12(kept, max(kept, 0), shares.y) + sand(cell));
}
