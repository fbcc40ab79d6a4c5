@tool
extends Node3D
## The sea, lakes, rivers and roads.

const Data := preload("data.gd")
## The sea reaches this many times the world's width, so as to meet the sky.
const HORIZON := 8.0
## How much a river hides of its bed, however shallow it is.
const RIVER_OPACITY := 0.75


func _ready() -> void:
	var waters := Data.read_meshes("water.glb")
	for key: String in waters:
		var water := _add(key, waters[key])
		water.material_override = Data.material(preload("water.gdshader"))
		water.material_override.set_shader_parameter("least_opacity", RIVER_OPACITY if key == "rivers" else 0.0)
		if key == "sea":
			var middle := Data.corner + Data.extent / 2.0
			water.mesh = PlaneMesh.new()
			water.mesh.size = Vector2.ONE * Data.extent.length() * HORIZON
			# Over one huge triangle, depths are too rough for a shore.
			water.mesh.subdivide_width = 127
			water.mesh.subdivide_depth = 127
			water.position = Vector3(middle.x, 0.0, middle.y)
	for mesh: Mesh in Data.read_meshes("roads.glb").values():
		_add("roads", mesh)


func _add(key: String, mesh: Mesh) -> MeshInstance3D:
	var surface := MeshInstance3D.new()
	surface.name = key.capitalize()
	surface.mesh = mesh
	surface.cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
	add_child(surface)
	return surface
