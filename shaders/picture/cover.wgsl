// What covers the ground: its biome, its splat weights and its colour before lighting.

#use lib/biome
#use lib/slope
#use lib/canopy
#use lib/ground_colours
#use lib/koppen
#read height
#read depth
#read river
#read temperature
// Q16 noise with detail down to a few cells.
#read mottle
#sample rain
// Degrees C at sea level.
#sample sea_level
// Gray-Scott's B, in Q16.
#sample pattern
// On a sphere, in place of those three.
#read koppen
// The share of the sky that is open: low in valleys.
#sample sky
// With SOIL: those of the last rung.
#read soil
#sample debris
// With PAVED, a pair: the share of a cell that is road, and the share that is cleared.
#read paved
// With OUTCROP: the rock's own colour with how much it counts, and a byte each for ice, dune sand, lava and ash.
#read rock_colour
#read deposits
// RGB, then the biome.
#write albedo
#write splat
// With SHARES: a byte for each material from grass to snow.
#write lower_shares
#write upper_shares
#cells 32

struct Params {
    spacing: Spacing,
    key: u32,
    // Beaches reach this high.
    beach: i32,
    // Scales slopes, for ground that loses its soil sooner or later than most.
    slipping: i32,
    // From 0 to ONE on a sphere whose cells are wide.
    afar: i32,
    // With CANOPY: the width of a cell, in the distances between trees.
    crowns: vec2i,
    // A unit vector: east, south, up.
    toward_sun: vec3i,
    // With TINTED, for each material: a colour, then 1 if it is given, and -1 if the material is dropped.
    tints: array<vec4i, 9>,
    biome_from_class: array<vec4i, 8>,
}

// The places of the materials in `MATERIALS` of src/kernels/cover.rs.
const EARTH = 0;
const GRASS = 1;
const FOREST_FLOOR = 2;
const SCREE = 3;
const RIVER_BED = 4;
const CLIFF = 5;
const BEACH_SAND = 6;
const SNOW = 7;
const ROAD = 8;

fn tinted(material: i32, natural: vec3i) -> vec3i {
    return select(natural, p.tints[material].xyz, TINTED != 0 && p.tints[material].w > 0);
}

fn kept(material: i32, share: i32) -> i32 {
    return select(share, 0, TINTED != 0 && p.tints[material].w < 0);
}

fn put_shares(cell: vec2i, lower: vec4i, upper: vec3i) {
    #unroll once in 0..SHARES
    put_lower_shares(cell, pack_bytes((255 * lower + HALF) >> vec4u(12u)));
    put_upper_shares(cell, pack_bytes((255 * vec4i(upper, 0) + HALF) >> vec4u(12u)));
    #end
}

const SAND = vec3i(218, 202, 158);
// On a sphere, wider cells show no beach.
const WIDEST_BEACH = 100 * ONE;
const DUNE = vec3i(184, 138, 94);
const TRACK = vec3i(176, 160, 132);

// What plants feel of the climate.
struct Growing {
    // Snow lies below half a degree, and trees begin at 4.
    warmth: i32,
    // Rain against thirst, in doublings. Grass is whole from -1, and forest from about a half.
    climate: i32,
    patches: i32,
}

fn growing_of(cell: vec2i, noise: i32) -> Growing {
    if SPHERE != 0 {
        let own = climate_of(koppen(cell));
        // Summer sets the lines of snow and trees, at 0 and 10 degrees.
        let summer = ONE / 2 + own.summer * 3 / 8;
        let warmth = summer + mul12(max(temperature(cell) - summer, 0), ramp(10 * ONE, 16 * ONE, own.summer));
        // A hot dry season burns forest back to savanna.
        let burnt = mul_q12(own.drought, ramp(10 * ONE, 22 * ONE, warmth)) / 2;
        // Where winters are long, snowmelt waters the trees.
        let melt = ONE * 5 / 8 - ramp(-2 * ONE, 14 * ONE, temperature(cell)) * 3 / 4;
        let humid = ramp(-ONE / 2, ONE / 2, own.moisture);
        return Growing(warmth, own.moisture + min(own.moisture, 0) * 3 / 4 - ONE / 8 + mul_q12(melt - burnt, humid), 0);
    }
    // Noise shifts the place where the pattern is read, or it would look like a maze.
    let patches = (pattern_at(position_on(frames.pattern, cell) + vec2i(3 * noise, -2 * noise)) >> 2u) - 2600;
    // Far from the equator, summers are much warmer than the year's mean.
    let warmth = temperature(cell) + noise + max(8 * ONE - sea_level_under(cell), 0) * 13 / 32;
    let thirst_mm = 280 + clamp((warmth * 42) >> 12u, -120, 2000);
    return Growing(warmth, log_two(max(rain_under(cell) >> 12u, 1)) - log_two(thirst_mm), patches);
}

// What the rungs have made of the ground, each as a share of a cell.
struct Ground {
    bare: i32,
    scree: i32,
    // From -ONE on thin soil to ONE where it has gathered, in hollows and on valley floors.
    gathered: i32,
}

fn ground_of(cell: vec2i, noise: i32, hollow: i32, wild: i32) -> Ground {
    if SOIL == 0 {
        return Ground();
    }
    let depth = soil(cell) + noise / 8 + hollow / 3;
    let at = position_on(frames.debris, cell);
    let fallen = bilinear_pair(debris_corners(at), at & vec2i(ONE - 1)).x;
    let bare = ONE - smoothstep_q12(-ONE * 5 / 8, -ONE / 16, depth);
    let own = wild * vec3i(bare, smoothstep_q12(ONE * 3 / 8, ONE * 7 / 8, fallen + noise / 4), 2 * ramp(0, 3 * ONE, depth) - ONE);
    return Ground(own.x >> 12u, own.y >> 12u, own.z >> 12u);
}

// Nothing of the ground shows through the open sea.
fn shortcut(cell: vec2i) -> bool {
    let is_hidden = SOIL != 0 && height(cell) < CALM_DEPTH - min(p.spacing.width.x, 1 << 24u);
    if is_hidden {
        put_albedo(cell, pack_bytes(vec4i(SAND, SEA)));
        put_splat(cell, splat_of(0, 0, 0));
        put_shares(cell, vec4i(0), vec3i(0, ONE, 0));
    }
    return is_hidden;
}

fn run(cell: vec2i) {
    let level = height(cell);
    let around = vec4i(height(cell + EAST), height(cell + SOUTH), height(cell - EAST), height(cell - SOUTH)) - level;
    let slope = clamp(slope_at(p.spacing, cell, (around.xy - around.zw) >> vec2u(1u)), vec2i(-3 * ONE), vec2i(3 * ONE));
    // Taken over a few cells as well, or cover would be speckled by every bump.
    let rise = vec2i(height(cell + 3 * EAST) - height(cell - 3 * EAST), height(cell + 3 * SOUTH) - height(cell - 3 * SOUTH));
    let steep = mul12((ilength(slope) + ilength(clamp(slope_at(p.spacing, cell, rise / 6), vec2i(-3 * ONE), vec2i(3 * ONE)))) >> 1u, p.slipping);
    let bend = slope_of(p.spacing, around.xy + around.zw);
    let hollow = clamp(bend.x + bend.y, -ONE, ONE);
    let noise = mottle(cell) >> 4u;
    let speck = two_shares(hash(p.key, cell)) - HALF;
    let water = unpack_pair(river(cell));
    var built = vec2i(0);
    if PAVED != 0 {
        built = min(unpack_pair(paved(cell)), vec2i(ONE));
    }
    var own = vec4i(0);
    var laid = vec4i(0);
    if OUTCROP != 0 {
        own = unpack_bytes(rock_colour(cell));
        own.w = (own.w * 4113) >> 8u;
        laid = (unpack_bytes(deposits(cell)) * 4113) >> vec4u(8u);
    }
    let buried = max(laid.x, laid.y);
    let sterile = max(max(buried, laid.z), laid.w);
    let ground = ground_of(cell, noise + speck.x, hollow, ONE - max(built.y, buried));
    let valley = ONE - sky_under(cell);
    // A cell of a sphere may be so wide that it holds woods and fields alike, and no cliff shows in it.
    let afar = select(0, p.afar, SPHERE != 0);

    let growing = growing_of(cell, noise);
    let warmth = growing.warmth;
    let climate = growing.climate;
    let patches = growing.patches;
    let moisture = climate + noise / 4 + hollow / 3 + valley + water.y / 2 + patches / 16 + ground.gathered / 4;
    let hot = ramp(-2 * ONE, 26 * ONE, warmth);

    var colours = near_colours(hot);
    if SPHERE != 0 {
        colours = planet_colours(hot, climate, noise, steep);
    }
    let earth = lerp3_q12(colours.dust, own.xyz, max(mul_q12(own.w, ONE * 13 / 16 - ground.gathered / 4 + noise / 4), laid.w));
    let trees = colours.trees;
    let grey = lerp3_q12(vec3i(108, 108, 104), vec3i(140, 122, 100), ONE - ramp(-2 * ONE, ONE / 2, climate));
    let stone = lerp3_q12(grey, own.xyz, own.w);

    let thawed = select(smoothstep_q12(-9 * ONE, -ONE, warmth), smoothstep_q12(0, 3 * ONE, warmth), SPHERE != 0);
    let grass = mul_q12(min(smoothstep_q12(-ONE * 3, -ONE, moisture), thawed), ONE - sterile);
    // Trees like hillsides and stream banks, and give out where it is dry, cold or sheer.
    // The pattern and the noise open clearings before that.
    var vigour = min(min(moisture, HALF) + min(3 * steep, 2600) - 2600 + water.y / 4, (warmth - 4 * ONE) / 3 + hollow);
    if SPHERE != 0 {
        // From near by, woods show as patches, and follow the damp ground through open country.
        let nearby = mul_q12(noise + ground.gathered / 4 + water.y / 4 + hollow, ONE - afar);
        vigour = min(min(moisture, ONE * 5 / 4) - ONE * 5 / 8 + min(steep, ONE / 4) + nearby, warmth - ONE * 9 / 2 + hollow);
    }
    let edge = 900 + afar / 2;
    let marsh = mul_q12(mul_q12(max(ground.gathered - sterile, 0), ONE - ramp(40, 240, steep)), smoothstep_q12(ONE, 2 * ONE, moisture + noise + 8 * hollow));
    let barren = 2 * ground.bare + ground.scree * 3 / 4 + marsh / 2 + sterile * 3 / 2 + select(built.y / 2, 4 * ONE, built.y == ONE);
    let wooded = smoothstep_q12(-edge, edge, vigour - max(steep - 3800, 0) + select(noise * 2 / 3, noise / 3, CANOPY != 0) + patches / 3 + select(speck.x / 4, 0, CANOPY != 0) - barren);
    var crowns = Canopy(wooded, 0, ONE, HALF);
    if CANOPY != 0 {
        crowns = canopy_at(p.key, cell * p.crowns + p.crowns / 2, p.crowns.x, max(wooded, mul_q12(grass, ramp(-2 * ONE, 0, vigour - barren)) / 128), p.toward_sun.xy);
    }
    let forest = max(wooded, crowns.leaves);
    let alpine = ONE - ramp(-2 * ONE, 7 * ONE, warmth);
    let stony = smoothstep_q12(2800, 5200, steep + noise / 6 - hollow / 3 + alpine * 5 / 8 - forest / 4);
    // With soil to go by, ground that only looks stony is strewn with loose rock.
    let scree = select(0, mul_q12(max(ground.scree, min(stony, alpine)), ONE - max(forest, buried)), SOIL != 0);
    let bare = select(mul_q12(stony, ONE - buried), mul_q12(ground.bare, ONE - crowns.leaves), SOIL != 0);
    let rock = max(bare - mul_q12(bare, afar) * 3 / 4, max(laid.z - forest, 0));
    let gravel = select(0, mul_q12(smoothstep_q12(HALF, ONE, water.y + noise / 2 - grass / 8), ONE - ramp(ONE / 8, HALF, steep)), CANOPY != 0);
    // Snow drifts into gullies, and slides off cliffs. On level ground it lies as it does in a preview.
    let drifts = mul_q12(2 * ground.gathered + select(0, 2 * ONE - ground.bare * 3 / 2, SOIL != 0), ramp(ONE / 8, HALF, steep));
    let is_southern = SPHERE != 0 && 2 * cell.y >= frames.here.world.y;
    let shelter = 3 * hollow - 2 * max(steep - 2400, 0) + select(slope.y, -slope.y, is_southern) / 2 + drifts;
    var snow = smoothstep_q12(-ONE / 2, ONE / 2, ONE / 2 - warmth + shelter);
    if SPHERE != 0 {
        // A wide cell holds bare walls and valleys among its snowfields, and patches last the summer by a cold sea.
        let by_sea = (ONE - ramp(0, 800, level >> 12u)) * 5 / 4;
        let lying = smoothstep_q12(-ONE, ONE, ONE / 4 - warmth + by_sea + noise + mul_q12(shelter, ONE - afar * 3 / 4) / 2);
        snow = mul_q12(lying, ONE - smoothstep_q12(ONE / 10, ONE * 5 / 8, mul_q12(steep + hollow, ONE + 2 * afar) + noise / 6) * 3 / 4);
    }
    let beach = mul_q12(ONE - smoothstep_q12(p.beach / 2, p.beach, level + mul12(p.beach, noise / 2)), select(ONE - smoothstep_q12(500, 1200, steep), 0, SPHERE != 0 && p.spacing.width.x > WIDEST_BEACH));
    let sand = max(beach, laid.y);

    let sward = tinted(GRASS, lerp3_q12(colours.dry_grass, colours.lush_grass, ramp(-ONE * 5 / 4, ONE * 3 / 4, moisture)));
    var colour = lerp3_q12(tinted(EARTH, earth), sward, kept(GRASS, grass));
    colour = (colour * (ONE - noise / 12 + speck.y / 24)) >> vec3u(12u);
    colour = lerp3_q12(colour, vec3i(78, 104, 70), marsh * 3 / 4);
    let loose = vec2i(kept(SCREE, scree), kept(RIVER_BED, gravel));
    let stones = tinted(select(SCREE, RIVER_BED, loose.y > loose.x), stone + ((vec3i(30, 27, 20) * (ONE - own.w * 2 / 3)) >> vec3u(12u)));
    colour = lerp3_q12(colour, (stones * (ONE + noise / 10 + speck.y / 7)) >> vec3u(12u), max(loose.x, loose.y) * 7 / 8);
    var canopy = lerp3_q12(trees, trees + vec3i(26, 18, 4), ONE - ramp(-ONE / 2, ONE * 3 / 2, moisture + noise + 2 * (crowns.kind - HALF)));
    if CANOPY != 0 {
        colour = lerp3_q12(colour, tinted(FOREST_FLOOR, trees * 3 / 4), kept(FOREST_FLOOR, wooded) * 3 / 4);
    } else {
        // From afar, the floor shows between the crowns.
        canopy = lerp3_q12(canopy, tinted(FOREST_FLOOR, canopy), ONE / 3);
    }
    colour = lerp3_q12(colour, (canopy * (crowns.light + select(speck.y / 6, speck.y / 4, CANOPY != 0))) >> vec3u(12u), crowns.leaves);
    colour = lerp3_q12(colour, (tinted(CLIFF, stone) * (ONE + noise / 6 + speck.x / 10)) >> vec3u(12u), kept(CLIFF, rock));
    colour = lerp3_q12(colour, (tinted(BEACH_SAND, select(SAND, DUNE, laid.y > beach)) * (ONE + mul_q12(laid.y, noise / 24 + speck.y / 64))) >> vec3u(12u), kept(BEACH_SAND, sand));
    colour = lerp3_q12(colour, own.xyz, laid.x);
    colour = lerp3_q12(colour, tinted(SNOW, vec3i(240, 244, 250)), kept(SNOW, snow));
    colour = lerp3_q12(colour, (tinted(ROAD, TRACK) * (ONE + noise / 16 + speck.x / 20)) >> vec3u(12u), kept(ROAD, built.x));
    colour = (colour * (ONE - mul_q12(crowns.shadow, ONE - crowns.leaves) * 3 / 8)) >> vec3u(12u);

    let wet = level <= 0 || depth(cell) > 0;
    var biome = biome_of(warmth, moisture, wooded > HALF);
    if SPHERE != 0 {
        let id = climate_of(koppen(cell)).id;
        biome = p_uniform.biome_from_class[id >> 2u][id & 3];
    }
    biome = select(biome, ROCK, max(rock, scree) > HALF && afar < ONE && (SPHERE == 0 || biome != ICE));
    biome = select(biome, BEACH, beach > HALF);
    biome = select(biome, select(select(COLD_DESERT, HOT_DESERT, hot > HALF), BEACH, climate > -ONE), laid.y > HALF);
    let white = max(snow, laid.x);
    biome = select(biome, ICE, select(white, laid.x, SPHERE != 0) > HALF);
    biome = select(biome, select(FRESH_WATER, SEA, level <= 0), wet);
    put_albedo(cell, pack_bytes(vec4i(colour, biome)));

    put_splat(cell, splat_of(select(mul_q12(max(grass, forest), ONE - max(max(sand, built.x), max(scree, gravel))), 0, wet), max(rock, scree * 5 / 8), select(white, 0, wet)));
    let dry = select(ONE, 0, wet);
    put_shares(cell, vec4i(grass, wooded, scree, select(gravel, ONE, wet)), vec3i(min(rock, dry), select(sand, ONE, level <= 0), min(white, dry)));
}
