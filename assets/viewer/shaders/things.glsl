// A tree, boulder or shrub on flat ground. BODY traces it in a square that faces the eye; SHADOW darkens the ground.
// Its own space has its foot at 0 and its radius as 1.

// Where the ray starts in that space, or for a shadow the place in its ellipse.
between vec3 start;
flat between vec3 ray, tint;
// Four random numbers, and the air between it and the eye.
flat between vec4 chance;
flat between float air;

// The height of the middle of a ball that holds it, and that ball's radius.
#if defined(BROADLEAF)
const vec2 BOUNDS = vec2(1.3, 1.42);
#elif defined(CONIFER)
const vec2 BOUNDS = vec2(1.7, 1.85);
#else
const vec2 BOUNDS = vec2(0.3, 1.15);
#endif

uniform sampler2D grain;

#ifdef VERTEX
// Two texels each: column, row, height and width; then its colour.
uniform sampler2D things;
uniform vec3 middle;
uniform vec2 extent, worldCells;
// The length of a metre across the ground and of height; the angles between which it shrinks away.
uniform float across, metre, haze;
uniform vec2 fade;

const vec2 CORNERS[6] = vec2[](vec2(-1, -1), vec2(1, -1), vec2(1, 1), vec2(-1, -1), vec2(1, 1), vec2(-1, 1));

void main() {
    int side = textureSize(things, 0).x, index = 2 * (gl_VertexID / 6);
    ivec2 texel = ivec2(index % side, index / side);
    vec4 thing = texelFetch(things, texel, 0);
    vec2 corner = CORNERS[gl_VertexID % 6], place = (2.0 * thing.xy / worldCells - 1.0) * extent;
    vec3 foot = middle + vec3(place.x, thing.z * metre, place.y);
    float far = length(foot), width = thing.w * across;
    float radius = 0.5 * width * smoothstep(fade.x, fade.y, width / far) * smoothstep(1.5, 2.5, far / width);
    // Its width is the one thing that is the same in every close-up.
    chance = texelFetch(grain, ivec2(int(thing.w * 100.0) & 255, int(place.x / across / 16.0) & 255), 0);
    tint = texelFetch(things, texel + ivec2(1, 0), 0).rgb * (0.85 + 0.3 * chance.x);
#ifndef BOULDER
    tint.r *= 0.92 + 0.24 * chance.y;
#endif
    air = haze * far;
    ray = normalize(foot + vec3(0.0, BOUNDS.x * radius, 0.0));
#ifdef SHADOW
    vec3 away = -normalize(vec3(sun.x, 0.0, sun.z) + 1e-5);
    float reach = BOUNDS.x * min(length(sun.xz) / max(sun.y, 0.01), 1.2);
    vec3 offset = away * (0.7 * reach + corner.x * (1.1 + 0.4 * reach)) + cross(away, vec3(0.0, 1.0, 0.0)) * corner.y * 1.15;
    start = vec3(corner, 0.0);
#else
    vec3 sideways = normalize(cross(ray, up));
    vec3 offset = vec3(0.0, BOUNDS.x, 0.0) + BOUNDS.y * (corner.x * sideways + corner.y * cross(sideways, ray));
    start = offset;
#endif
    // It is brought toward the eye along the line of sight, so that a slope does not cut it.
    gl_Position = project((foot + offset * radius) * (1.0 - 1.6 * radius / far));
}
#elif defined(SHADOW)
void main() {
    pixel = vec4(0.0, 0.02, 0.05, 1.0) * 0.34 * smoothstep(1.0, 0.55, length(start.xy));
}
#else
// The nearest hit so far: how far along the ray, the normal there, and whether it is the trunk.
float nearest = 1e3;
vec3 normal = vec3(0.0);
bool isTrunk = false;

void ball(vec3 centre, float radius) {
    vec3 from = start - centre;
    float along = -dot(from, ray), square = radius * radius - dot(from, from) + along * along;
    along -= sqrt(max(square, 0.0));
    if (square > 0.0 && along < nearest && start.y + along * ray.y > -0.1) {
        nearest = along;
        normal = (from + along * ray) / radius;
        isTrunk = false;
    }
}

// An upright cone that widens by `slope` below its tip, as far down as `base`.
void cone(float tip, float base, float slope, bool wooden) {
    vec3 from = start - vec3(0.0, tip, 0.0), squash = vec3(1.0, -slope * slope, 1.0);
    float a = dot(ray * squash, ray), b = dot(from * squash, ray), square = b * b - a * dot(from * squash, from);
    float along = (-b - sqrt(max(square, 0.0))) / a;
    vec3 hit = from + along * ray;
    if (square > 0.0 && along < nearest && hit.y < 0.0 && hit.y > base - tip) {
        nearest = along;
        normal = normalize(hit * squash);
        isTrunk = wooden;
    }
}

// Balls round the upright axis, each a little higher or lower.
void lobes(int count, float height, float out_, float radius) {
    for (int lobe = 0; lobe < count; lobe++) {
        float angle = 2.0 * PI * (chance.z + float(lobe) / float(count)), own = fract(7.3 * chance.w + 0.38 * float(lobe)) - 0.5;
        ball(vec3(out_ * cos(angle), height + radius * own, out_ * sin(angle)), radius * (1.0 + 0.3 * own));
    }
}

void main() {
    // Tufts of leaves make the outline ragged.
    vec2 flat_ = vec2(dot(start, right), dot(start, up)) / 256.0;
    float blur = smoothstep(0.35, 0.08, length(fwidth(flat_)) * 256.0);
    vec3 tuft = texture(grain, chance.xy + 4.5 * flat_).rgb - 0.5;
    tuft = 0.7 * tuft + 0.7 * blur * (texture(grain, chance.zw + 13.0 * flat_).rgb - 0.5);
#if defined(BROADLEAF)
    float swell = 1.0 + 0.3 * tuft.x, top = 2.5;
    cone(2.4, -0.2, 0.045, true);
    ball(vec3(0.0, 1.65 + 0.2 * chance.y, 0.0), 0.7 * swell);
    lobes(5, 1.2, 0.52, 0.5 * swell);
#elif defined(CONIFER)
    float swell = 1.0 + 0.45 * tuft.x, top = 2.9 + 0.6 * chance.y;
    cone(2.4, -0.2, 0.04, true);
    for (float tier = 0.0; tier < 4.0; tier++) {
        float base = top * (0.12 + 0.19 * tier + 0.06 * tuft.y), tip = min(base + 0.48 * top, top);
        cone(tip, base, swell * (0.95 - 0.19 * tier) / (tip - base), false);
    }
#else
    float swell = 1.0 + 0.2 * tuft.x, top = 0.9;
    ball(vec3(0.0, 0.15, 0.0), 0.72 * swell);
    lobes(3, 0.1, 0.45, 0.48 * swell);
#endif
    if (nearest > 1e2) discard;
    float height = clamp((start.y + nearest * ray.y) / top, 0.0, 1.0);
    vec3 facing = normalize(normal + 1.1 * tuft), base = isTrunk ? vec3(0.3, 0.23, 0.16) : tint;
    // Warm sun and blue sky, of which less comes through low in a crown.
    float direct = smoothstep(-0.25, 1.0, dot(facing, sun)) * (0.45 + 0.55 * height);
    vec3 light = vec3(0.8, 0.74, 0.52) * direct + vec3(0.5, 0.56, 0.66) * (0.55 + 0.4 * height + 0.15 * facing.y);
    pixel = vec4(hazed(base * light * (1.0 + 0.3 * tuft.z), ray, air), 1.0);
}
#endif
