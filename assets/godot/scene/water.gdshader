shader_type spatial;
render_mode depth_draw_always;
// Water hides more of its bed the deeper it is. Deep water has the map's colour, and past the map that of the open sea.

#include "ground.gdshaderinc"

uniform vec3 shallows : source_color = vec3(0.16, 0.36, 0.44);
uniform vec3 open_sea : source_color = vec3(0.07, 0.19, 0.35);
// The depth that hides two thirds of the bed.
uniform float clear_m = 1.5;
uniform float least_opacity = 0.0;

// The share of the map's side over which its colour gives way to the open sea's.
const float MARGIN = 0.08;
// Ripples fade out over this distance.
const float RIPPLES_M = 400.0;

varying vec3 place;

void vertex() {
	place = (MODEL_MATRIX * vec4(VERTEX, 1.0)).xyz;
}

void fragment() {
	vec2 at = on_grid(place);
	vec2 inside = min(grid_uv(at), 1.0 - grid_uv(at));
	float depth = min(inside.x, inside.y) < 0.0 ? 1000.0 : max(place.y - height_at(at), 0.0);
	vec3 deep = has_map ? texture(map, grid_uv(at)).rgb : open_sea;
	deep = place.y < 0.01 ? mix(open_sea, deep, smoothstep(0.0, MARGIN, min(inside.x, inside.y))) : deep;
	ALBEDO = 0.8 * mix(deep, shallows, exp(-depth / (4.0 * clear_m)));
	ALPHA = max(1.0 - exp(-depth / clear_m), least_opacity);
	vec2 ripples = sin(place.xz * 1.3 + 2.0 * sin(place.zx * 0.41 + TIME * 0.6) + TIME);
	ripples *= 0.04 * exp(-length(VERTEX) / RIPPLES_M * 4.0);
	NORMAL = mat3(VIEW_MATRIX) * normalize(vec3(ripples.x, 1.0, ripples.y));
	ROUGHNESS = 0.25;
	SPECULAR = 0.25;
}
