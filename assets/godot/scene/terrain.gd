@tool
extends StaticBody3D
## The ground: copies of one flat grid, which the shader lifts, and a height map to collide with.

const Data := preload("data.gd")
## The squares along the side of a piece.
const PIECE := 64
## How far a coarser grid is taken to stray, in its own squares. Godot picks one that strays by under a pixel.
const STRAY := 0.12


func _ready() -> void:
	var mesh := _piece()
	mesh.surface_set_material(0, _material())
	var low: float = Data.settings.heights[0]
	var high: float = Data.settings.heights[1]
	var side := PIECE * Data.spacing
	for row in range(0, Data.heights.get_height() - 1, PIECE):
		for column in range(0, Data.heights.get_width() - 1, PIECE):
			var piece := MeshInstance3D.new()
			var at := Data.corner + Vector2(column, row) * Data.spacing
			piece.mesh = mesh
			piece.position = Vector3(at.x, 0.0, at.y)
			piece.custom_aabb = AABB(Vector3(0.0, low, 0.0), Vector3(side, high - low, side))
			add_child(piece)
	if not Engine.is_editor_hint():
		add_child(_collision())


## A grid with a skirt, which hides the cracks between two levels of detail. The skirt's vertices have Y = -1.
func _piece() -> ArrayMesh:
	var vertices := PackedVector3Array()
	for row in range(-1, PIECE + 2):
		for column in range(-1, PIECE + 2):
			var at := Vector2i(column, row).clamp(Vector2i.ZERO, Vector2i(PIECE, PIECE))
			vertices.append(Vector3(at.x * Data.spacing, 0.0 if at == Vector2i(column, row) else -1.0, at.y * Data.spacing))
	var coarser := {}
	for step in [2, 4, 8, 16]:
		coarser[STRAY * step * Data.spacing] = _triangles(step)
	var arrays := []
	arrays.resize(Mesh.ARRAY_MAX)
	arrays[Mesh.ARRAY_VERTEX] = vertices
	arrays[Mesh.ARRAY_INDEX] = _triangles(1)
	var mesh := ArrayMesh.new()
	mesh.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, arrays, [], coarser)
	return mesh


func _triangles(step: int) -> PackedInt32Array:
	var lines := [0] + range(1, PIECE + 2, step) + [PIECE + 2]
	var indices := PackedInt32Array()
	for row in lines.size() - 1:
		var north: int = lines[row] * (PIECE + 3)
		var south: int = lines[row + 1] * (PIECE + 3)
		for column in lines.size() - 1:
			var west: int = lines[column]
			var east: int = lines[column + 1]
			indices.append_array([north + west, north + east, south + west, north + east, south + east, south + west])
	return indices


func _material() -> ShaderMaterial:
	var settings := Data.settings
	var material := Data.material(preload("terrain.gdshader"))
	var azimuth := deg_to_rad(settings.azimuth)
	var altitude := deg_to_rad(settings.altitude)
	var sun := Vector3(sin(azimuth) * cos(altitude), sin(altitude), -cos(azimuth) * cos(altitude))
	material.set_shader_parameter("map_sun", sun)
	material.set_shader_parameter("map_exaggeration", settings.exaggeration)
	if not settings.weights.is_empty():
		material.set_shader_parameter("weights", _layers(settings.weights.map(Data.read_png)))
	if Data.has("textures.json"):
		var textures: Array = Data.read_json("textures.json").textures.slice(0, settings.materials.size())
		material.set_shader_parameter("materials", textures.size())
		material.set_shader_parameter("sizes_m", PackedFloat32Array(textures.map(func(own): return own.size_m)))
		material.set_shader_parameter("albedos", _layers(_maps(textures, "albedo-height")))
		material.set_shader_parameter("normals", _layers(_maps(textures, "normal-roughness")))
	return material


func _maps(textures: Array, map: String) -> Array:
	return textures.map(func(own): return Data.read_png(own.png[map]))


func _layers(images: Array) -> Texture2DArray:
	var typed: Array[Image] = []
	for image: Image in images:
		image.generate_mipmaps()
		typed.append(image)
	var layers := Texture2DArray.new()
	layers.create_from_images(typed)
	return layers


## Its vertices are 1 apart, and a body may only be scaled evenly. So the heights are divided by the spacing.
func _collision() -> CollisionShape3D:
	# Jolt turns an oblong one into a mesh, so it is made square, with a hole where there is no ground.
	var size := Data.heights.get_size()
	var side := maxi(size.x, size.y)
	var square := Image.create_empty(side, side, false, Image.FORMAT_RF)
	square.fill(Color(NAN, 0.0, 0.0))
	square.blit_rect(Data.heights, Rect2i(Vector2i.ZERO, size), Vector2i.ZERO)
	var shape := HeightMapShape3D.new()
	shape.update_map_data_from_image(square, 0.0, 1.0 / Data.spacing)
	var collision := CollisionShape3D.new()
	var middle := Data.corner + Vector2.ONE * (side - 1) * Data.spacing / 2.0
	collision.shape = shape
	collision.position = Vector3(middle.x, 0.0, middle.y)
	collision.scale = Vector3.ONE * Data.spacing
	return collision
