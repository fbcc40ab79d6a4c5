// One patch of a world's surface: flat, or with GLOBE on a sphere. Other words choose the mode and the light.

between vec3 seen;
// In cells of the world from the patch's corner, and in quads of its mesh.
between vec2 cell, quad;
// Metres above the sea, and 1 at the foot of a wall round the world.
between vec2 level;
between vec3 outward;

// Height and water depth in metres; slope east and south, and wetness; the layer's colours.
uniform sampler2D heights, slopes, colours;
// Offset and scale from `cell` to each tile's texture.
uniform vec3 toHeights, toColours;
// The patch's first cell and its size in cells, and the size of the world.
uniform vec4 cells;
uniform vec2 worldCells;
// Where the world's middle is; its half width and depth, or its radius; the length of a metre of height.
uniform vec3 middle;
uniform vec2 extent;
uniform float metre;
// 1 to show the water's surface, and 0 the bed under it.
uniform float flooded;

// Bilinear, as float textures need not be filterable.
float surface(vec2 place) {
    vec2 texel = (toHeights.xy + toHeights.z * place) * vec2(textureSize(heights, 0)) - 0.5, share = fract(texel);
    ivec2 first = ivec2(texel);
    vec2 north = mix(texelFetch(heights, first, 0).rg, texelFetch(heights, first + ivec2(1, 0), 0).rg, share.x);
    vec2 south = mix(texelFetch(heights, first + ivec2(0, 1), 0).rg, texelFetch(heights, first + 1, 0).rg, share.x);
    return dot(mix(north, south, share.y), vec2(1.0, flooded));
}

#ifdef VERTEX
// Column and row in the mesh, and 1 for the foot of the skirt that hides cracks between patches.
layout(location = 0) in vec3 corner;
uniform float quads, span, skirt, floorM;

void main() {
    quad = corner.xy;
    cell = min(quad * span / quads, cells.zw);
    vec2 share = (cells.xy + cell) / worldCells;
    level = vec2(surface(cell), 0.0);
#ifdef GLOBE
    float longitude = (share.x - 0.5) * 2.0 * PI, latitude = (0.5 - share.y) * PI;
    outward = vec3(cos(latitude) * sin(longitude), sin(latitude), cos(latitude) * cos(longitude));
    seen = middle + outward * (extent.x + level.x * metre - corner.z * skirt);
#else
    outward = vec3(0.0, 1.0, 0.0);
    vec2 place = (2.0 * share - 1.0) * extent;
    float height = level.x * metre - corner.z * skirt;
#ifndef OPEN_SEA
    if (corner.z > 0.0 && (min(share.x, share.y) <= 0.0 || max(share.x, share.y) >= 1.0)) {
        level = vec2(floorM, 1.0);
        height = floorM * metre;
    }
#endif
    seen = middle + vec3(place.x, height, place.y);
#endif
    gl_Position = project(seen);
}
#else
uniform vec3 seaColour;
// How much steeper than it is the ground is drawn; the share of the light that the layer does not hold already.
uniform float steepening, unlit;
uniform float haze, intervalM, peakM, molten;
// With MASKED, a mask's weights in the red; with GRAINED, noise that repeats.
uniform sampler2D mask, grain;
uniform vec3 toMask, maskTint;
// 1 where a block stands under the sky, and 0 in a dark room.
uniform float outdoors;

// 1 on the lines where `value` is whole, which are `width` pixels wide. They fade out where they would crowd.
float lines(float value, float width) {
    float perPixel = max(length(vec2(dFdx(value), dFdy(value))), 1e-6);
    float apart = abs(fract(value + 0.5) - 0.5) / perPixel;
    return clamp(0.5 * width + 0.5 - apart, 0.0, 1.0) * (1.0 - smoothstep(0.3, 0.8, perPixel)) * step(2e-5, perPixel);
}

// Stands in for a layer that is still being read.
vec3 byHeight(float wet) {
    float share = level.x / peakM;
    vec3 land = mix(vec3(0.36, 0.47, 0.24), vec3(0.45, 0.41, 0.33), smoothstep(0.05, 0.5, share));
    return mix(mix(land, vec3(0.92), smoothstep(0.55, 0.8, share)), vec3(0.08, 0.25, 0.44), wet);
}

void main() {
    vec3 ray = normalize(seen), slope = texture(slopes, toHeights.xy + toHeights.z * cell).rgb;
    float wet = smoothstep(0.3, 0.7, slope.b) * flooded;
    vec2 rise = slope.rg * (1.0 - wet);
#ifdef GLOBE
    vec3 zenith = normalize(outward), east = normalize(vec3(zenith.z, 0.0, -zenith.x) + 1e-6), south = cross(east, zenith);
    rise.x /= max(length(zenith.xz), 0.05);
#else
    vec3 zenith = outward, east = vec3(1.0, 0.0, 0.0), south = vec3(0.0, 0.0, 1.0);
#endif
    vec3 normal = normalize(zenith - steepening * (rise.x * east + rise.y * south));
    vec2 place = toColours.xy + toColours.z * cell;
#ifdef GRAINED
    // Noise frays the edges between magnified cells, and gives each a grain. It fades where it would be finer than pixels.
    float side = float(textureSize(colours, 0).x);
    vec2 texels = place * side;
    float perPixel = length(fwidth(texels));
    vec4 coarse = (texture(grain, texels / 128.0) - 0.5) * smoothstep(0.8, 0.3, perPixel);
    vec4 fine = (texture(grain, mat2(4.0, 3.0, -3.0, 4.0) * texels / 256.0 + 0.3) - 0.5) * smoothstep(0.4, 0.15, perPixel);
    vec4 finest = (texture(grain, mat2(12.0, -5.0, 5.0, 12.0) * texels / 256.0) - 0.5) * smoothstep(0.2, 0.06, perPixel);
    vec4 texel = textureLod(colours, place + (1.1 * coarse.xy + 0.6 * fine.xy + 0.5 * finest.xy) * (1.0 - 0.7 * wet) / side, 0.0);
    texel.rgb *= 1.0 + (0.08 * coarse.z + 0.1 * fine.z + 0.2 * finest.z) * (1.0 - 0.75 * wet);
#else
    vec4 texel = texture(colours, place);
#endif
    vec3 colour = texel.rgb + (1.0 - texel.a) * byHeight(wet);
    float shade = clamp(1.0 + 0.85 * (dot(normal, sun) - dot(zenith, sun)), 0.35, 1.3);
    colour *= mix(1.0, shade, mix(1.0, unlit, texel.a));

#if defined(CONTOURS)
    float steps = surface(cell) / intervalM + 0.002;
    colour = mix(colour, vec3(0.97, 0.95, 0.87) * mix(1.0, min(shade, 1.05), 0.4), mix(0.72, 0.3, wet));
    colour = mix(colour, vec3(0.4, 0.2, 0.06), (1.0 - wet) * max(0.7 * lines(steps, 0.9), 0.9 * lines(steps / 5.0, 1.5)));
#elif defined(WIREFRAME)
    float wire = max(max(lines(quad.x, 1.0), lines(quad.y, 1.0)), 0.5 * lines(quad.x + quad.y, 0.8));
    vec3 ink = mix(mix(vec3(0.25, 0.9, 0.75), vec3(1.0, 0.85, 0.5), clamp(level.x / peakM, 0.0, 1.0)), vec3(0.12, 0.32, 0.6), wet);
    colour = mix(0.22 * colour, ink * shade, 0.85 * wire);
#elif defined(NORMALS) && defined(GLOBE)
    colour = 0.5 + 0.5 * normal;
#elif defined(NORMALS)
    colour = 0.5 + 0.5 * vec3(normal.x, -normal.z, normal.y);
#endif

#ifdef MASKED
    float weight = texture(mask, toMask.xy + toMask.z * cell).r;
    colour = mix(mix(colour, vec3(dot(colour, vec3(0.3))), 0.35), maskTint * shade, 0.72 * weight);
#endif

#if defined(GLOBE) && defined(SCENIC)
    float glint = max(dot(reflect(ray, zenith), sun), 0.0);
    colour += wet * (1.0 - molten) * vec3(1.0, 0.93, 0.8) * (0.3 * pow(glint, 70.0) + 0.08 * pow(glint, 9.0));
    // Lava, the one bright thing on its planet, shines by its own light.
    float shine = molten * smoothstep(0.35, 0.7, max(texel.r, max(texel.g, texel.b)));
    colour *= mix(daylight(dot(zenith, sun)), 1.05, shine);
#elif defined(GLOBE)
    colour *= 0.72 + 0.28 * dot(zenith, -ray);
#elif defined(OPEN_SEA)
    vec2 inside = min(cells.xy + cell, worldCells - cells.xy - cell) / max(worldCells.x, worldCells.y);
    vec2 offshore = smoothstep(0.0, 0.07, inside);
    colour = mix(colour, seaColour, wet * (1.0 - offshore.x * offshore.y));
    colour = hazed(mix(colour, sheen(colour, ray), wet), ray, haze * length(seen)) + dither();
#else
    if (level.y > 1e-4) {
        // The wall is a cut through the water and the layers of rock.
        vec2 column = texture(heights, toHeights.xy + toHeights.z * cell).rg;
        float deep = (column.r - level.x) * metre, strata = sin(310.0 * (0.6 * deep - 0.4 * level.x * metre) + 2.0 * sin(140.0 * deep));
        vec3 rock = vec3(0.36, 0.28, 0.22) * (1.0 + 0.08 * strata) * (1.0 - 0.5 * level.y);
        colour = deep < 0.0 && column.g * flooded > 0.0 ? mix(vec3(0.1, 0.33, 0.52), vec3(0.03, 0.1, 0.24), level.y) : rock;
        colour *= 0.85 + 0.25 * dot(normalize(cross(dFdx(seen), dFdy(seen))), sun);
    }
    colour = mix(colour, hazed(colour, ray, haze * length(seen)), outdoors);
#endif
    pixel = vec4(colour, 1.0);
}
#endif
