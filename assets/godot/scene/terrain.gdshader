shader_type spatial;
// The ground has the map's colours, with the map's own light taken out. Near by, the materials' textures show.

#include "ground.gdshaderinc"

// Four materials to a layer.
uniform sampler2DArray weights : hint_default_white, filter_linear_mipmap, repeat_disable;
// A layer for each material, with its height and its roughness in alpha.
uniform sampler2DArray albedos : source_color, filter_linear_mipmap_anisotropic, repeat_enable;
uniform sampler2DArray normals : filter_linear_mipmap, repeat_enable;
uniform int materials = 0;
// The metres that each texture covers. It is laid again some times larger, which hides its repeats.
uniform float sizes_m[32];
uniform float larger = 7.3;
// Materials show up to this far away, where their own colours count for this much against the map's.
uniform float detail_m = 600.0;
uniform float own_colour = 0.6;
// The sun that shaded the map, and how much steeper it took the ground to be.
uniform vec3 map_sun = vec3(0.0, 1.0, 0.0);
uniform float map_exaggeration = 1.0;

const vec3 NO_MAP = vec3(0.25, 0.25, 0.2);
// How far a skirt hangs, in squares.
const float SKIRT = 4.0;
// How far the map's rivers are left out, in squares.
const float DRIED = 150.0;
// The mip level that is a texture's mean.
const float MEAN = 16.0;
// Where two materials meet, the higher shows. The greater this is, the sharper their edge.
const float SHARPNESS = 4.0;

varying vec3 place;

void vertex() {
	vec3 origin = MODEL_MATRIX[3].xyz;
	ivec2 last = textureSize(heights, 0) - 1;
	ivec2 at = min(ivec2(round(on_grid(origin + VERTEX))), last);
	bool is_inner = all(greaterThan(at, ivec2(0))) && all(lessThan(at, last));
	place.xz = corner + vec2(at) * spacing;
	place.y = vertex_height(at) + (is_inner ? VERTEX.y * SKIRT * spacing : 0.0);
	VERTEX = place - origin;
	NORMAL = vec3(0.0, 1.0, 0.0);
}

// What the map's picture multiplied a slope's colour by.
float map_light(vec2 slope) {
	vec3 normal = normalize(vec3(-slope.x, 1.0 / map_exaggeration, -slope.y));
	float lit = min(max(dot(normal, map_sun) + 0.1, 0.0) / (map_sun.y + 0.1), 2.0);
	return 0.36 + 0.71 * lit * (0.5 + 0.5 * lit);
}

// The map paints a river over whole cells, however narrow it is. Near by, its mesh shows it, so the blue is taken out.
vec3 dried(vec3 colour) {
	vec2 against_red = colour.gb / (colour.r + 0.01);
	float wet = smoothstep(1.1, 1.4, against_red.x) * smoothstep(0.5, 1.1, against_red.y);
	return mix(colour, vec3(colour.r, min(colour.g, 2.0 * colour.r), 0.45 * colour.r) * 1.25, wet);
}

void fragment() {
	vec2 at = on_grid(place);
	vec2 step = vec2(1.0, 0.0);
	vec2 slope = vec2(height_at(at + step) - height_at(at - step), height_at(at + step.yx) - height_at(at - step.yx));
	slope /= 2.0 * spacing;
	vec3 colour = has_map ? min(texture(map, grid_uv(at)).rgb / map_light(slope), 0.9) : NO_MAP;
	colour = mix(dried(colour), colour, smoothstep(0.5, 1.0, length(VERTEX) / (DRIED * spacing)));
	float near = 1.0 - smoothstep(0.0, detail_m, length(VERTEX));
	// A steep face takes its texture from the side.
	vec2 on_face = length(slope) < 1.2 ? place.xz : vec2(abs(slope.x) > abs(slope.y) ? place.z : place.x, -place.y);
	vec4 per_pixel = vec4(dFdx(place.xz), dFdy(place.xz));
	vec3 pattern = vec3(0.0);
	vec3 own = vec3(0.0);
	vec4 surface = vec4(0.0);
	float total = 0.0;
	for (int material = 0; material < materials && near > 0.0; material++) {
		vec4 channel = vec4(equal(ivec4(material % 4), ivec4(0, 1, 2, 3)));
		float weight = dot(textureLod(weights, vec3(grid_uv(at), float(material / 4)), 0.0), channel);
		if (weight > 0.02) {
			vec3 uv = vec3(on_face / sizes_m[material], float(material));
			vec4 steps = per_pixel / sizes_m[material];
			vec3 mean = textureLod(albedos, uv, MEAN).rgb;
			vec4 fine = textureGrad(albedos, uv, steps.xy, steps.zw);
			vec3 coarse = textureGrad(albedos, vec3(uv.xy / larger, uv.z), steps.xy / larger, steps.zw / larger).rgb;
			weight = pow(weight * (0.5 + fine.a), mix(1.0, SHARPNESS, near * near));
			pattern += weight * fine.rgb / mean * mix(vec3(1.0), coarse / mean, smoothstep(0.0, 40.0, length(VERTEX)) * 0.5);
			own += weight * mean;
			surface += weight * textureGrad(normals, uv, steps.xy, steps.zw);
			total += weight;
		}
	}
	ROUGHNESS = 1.0;
	if (total > 0.0) {
		colour = mix(colour, own / total, has_map ? own_colour * near : 1.0) * mix(vec3(1.0), pattern / total, near);
		slope -= near * (2.0 * surface.xy / total - 1.0) * vec2(1.0, -1.0);
		ROUGHNESS = mix(1.0, surface.a / total, near);
	}
	ALBEDO = colour;
	NORMAL = mat3(VIEW_MATRIX) * normalize(vec3(-slope.x, 1.0, -slope.y));
	SPECULAR = 0.1;
}
