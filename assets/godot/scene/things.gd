@tool
extends Node3D
## The trees and other things of instances.csv. Where a world's trees are only symbols, woods grow round the camera.

const Data := preload("data.gd")
## Things are drawn in squares of this many metres, or of a 16th of the world.
const SQUARE := 250.0
## A thing is drawn up to this many times its own width away, and past the first distance with its rough model.
const SEEN_FROM := Vector2(30.0, 700.0)
## Woods reach this many squares from the camera. Their trees stand this many metres apart, and are this wide.
const WOODS_REACH := 7
const WOODS_STEP := 12.5
const WOODS_WIDTHS := Vector2(7.0, 12.0)

## Meshes of your own, by species. Each is 1 wide, and stands on its origin.
@export var models: Dictionary[String, Mesh] = {}

var _plain := {}
var _woods: Image
var _grown := {}


func _ready() -> void:
	_plain = Data.read_meshes("scene/models.glb")
	for mesh: Mesh in _plain.values():
		for surface in mesh.get_surface_count():
			var material := ShaderMaterial.new()
			material.shader = preload("thing.gdshader")
			material.set_shader_parameter("colour", mesh.surface_get_material(surface).albedo_color)
			mesh.surface_set_material(surface, material)
	if Data.has("instances.csv"):
		_read_instances()
	if Data.settings.woods:
		_woods = Data.read_png("scene/woods.png")
	set_process(_woods != null and not Engine.is_editor_hint())


func _read_instances() -> void:
	var side := maxf(SQUARE, Data.extent.x / 16.0)
	var squares := {}
	var file := FileAccess.open("res://instances.csv", FileAccess.READ)
	file.get_line()
	while file.get_position() < file.get_length():
		var row := file.get_csv_line()
		var at := Vector3(float(row[2]), float(row[3]), float(row[4]))
		var square: Dictionary = squares.get_or_add(Vector2i((Vector2(at.x, at.z) / side).floor()), {})
		square.get_or_add(row[1], []).append(_standing(at, deg_to_rad(float(row[5])), float(row[6])))
	for square: Dictionary in squares.values():
		_draw(square, self, side)


func _standing(at: Vector3, yaw: float, width: float) -> Transform3D:
	return Transform3D(Basis(Vector3.UP, yaw).scaled(Vector3.ONE * width), at)


## Adds the things of one square, which are given by species.
func _draw(square: Dictionary, parent: Node3D, side: float) -> void:
	for species: String in square:
		var places: Array = square[species]
		var model: String = Data.settings.models.get(species, "oak")
		var reach: Vector2 = Vector2.ONE * side + SEEN_FROM * places[0].basis.get_scale().x
		var near := _copies(models.get(species, _plain[model]), places)
		var far := _copies(models.get(species, _plain[model + "_rough"]), places)
		# Distances are taken to the middle of a box, which must be the same for both.
		near.custom_aabb = near.multimesh.get_aabb()
		far.custom_aabb = near.custom_aabb
		near.visibility_range_end = reach.x
		far.visibility_range_begin = reach.x
		far.visibility_range_end = reach.y
		far.cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
		near.add_to_group("things")
		parent.add_child(near)
		parent.add_child(far)


func _copies(mesh: Mesh, places: Array) -> MultiMeshInstance3D:
	var copies := MultiMeshInstance3D.new()
	copies.multimesh = MultiMesh.new()
	copies.multimesh.transform_format = MultiMesh.TRANSFORM_3D
	copies.multimesh.mesh = mesh
	copies.multimesh.instance_count = places.size()
	for index in places.size():
		copies.multimesh.set_instance_transform(index, places[index])
	return copies


func _process(_delta: float) -> void:
	var camera := get_viewport().get_camera_3d()
	if camera:
		grow_woods(camera.global_position, 3)


## Drops the squares of wood that are far from `eye`, and grows up to `most` of the nearest that are missing.
func grow_woods(eye: Vector3, most: int) -> void:
	var place := Vector2(eye.x, eye.z)
	var here := Vector2i((place / SQUARE).floor())
	var above := (eye.y - Data.height_at(place)) / SQUARE
	var away := func(square: Vector2i) -> float: return Vector2((square - here).length(), above).length()
	for square: Vector2i in _grown.keys():
		if away.call(square) > WOODS_REACH + 1:
			_grown[square].queue_free()
			_grown.erase(square)
	var missing := []
	for row in range(-WOODS_REACH, WOODS_REACH + 1):
		for column in range(-WOODS_REACH, WOODS_REACH + 1):
			var square := here + Vector2i(column, row)
			if away.call(square) <= WOODS_REACH and not _grown.has(square):
				missing.append(square)
	missing.sort_custom(func(a: Vector2i, b: Vector2i) -> bool: return away.call(a) < away.call(b))
	for square: Vector2i in missing.slice(0, most):
		_grown[square] = Node3D.new()
		add_child(_grown[square])
		_draw(_wood(square), _grown[square], SQUARE)


## The trees of one square, which are the same each time.
func _wood(square: Vector2i) -> Dictionary:
	var random := RandomNumberGenerator.new()
	random.seed = hash(square)
	var trees := {}
	var count := int(SQUARE / WOODS_STEP)
	for index in count * count:
		var spot := Vector2(index % count + random.randf(), floorf(float(index) / count) + random.randf())
		var at := Vector2(square) * SQUARE + spot * WOODS_STEP
		# Each looks at a pixel near by, or woods would have square edges.
		var pixel := Vector2i(((at - Data.corner) / Data.spacing + Vector2(random.randf(), random.randf())).floor())
		if not Rect2(Data.corner, Data.extent).has_point(at) or not Rect2i(Vector2i.ZERO, _woods.get_size()).has_point(pixel):
			continue
		var cover := _woods.get_pixelv(pixel)
		var height := Data.height_at(at)
		if cover.r + cover.g > random.randf_range(0.5, 1.0) and height > 1.0:
			var width := random.randf_range(WOODS_WIDTHS.x, WOODS_WIDTHS.y)
			var tree := _standing(Vector3(at.x, height, at.y), random.randf() * TAU, width)
			trees.get_or_add("oak" if random.randf() * (cover.r + cover.g) < cover.r else "pine", []).append(tree)
	return trees
