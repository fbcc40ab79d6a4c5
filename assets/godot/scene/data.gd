@tool
extends RefCounted
## Reads the export's files as they are, with no import step, and holds what the other scripts share.

static var settings: Dictionary = read_json("scene/settings.json")
## Metres, with a pixel for each vertex.
static var heights: Image = _read_heights()
static var spacing: float = settings.spacing
## X and Z of the north-west vertex.
static var corner := Vector2(settings.first_vertex[0], settings.first_vertex[2])
static var extent := Vector2(heights.get_size() - Vector2i.ONE) * spacing
static var _uniforms := {}


static func has(file: String) -> bool:
	return FileAccess.file_exists("res://" + file)


static func read_json(file: String) -> Dictionary:
	return JSON.parse_string(FileAccess.get_file_as_string("res://" + file))


static func read_png(file: String) -> Image:
	var image := Image.new()
	image.load_png_from_buffer(FileAccess.get_file_as_bytes("res://" + file))
	return image


## The meshes of a GLB by name, or none if there is no such file.
static func read_meshes(file: String) -> Dictionary:
	var meshes := {}
	if has(file):
		var state := GLTFState.new()
		var bytes := FileAccess.get_file_as_bytes("res://" + file)
		GLTFDocument.new().append_from_buffer(bytes, "", state, 64) # IMPORT_FORCE_DISABLE_MESH_COMPRESSION
		for node in state.get_nodes():
			meshes[node.original_name] = state.get_meshes()[node.mesh].mesh.get_mesh()
	return meshes


## The four bytes of each pixel are a float.
static func _read_heights() -> Image:
	var bytes := read_png("scene/heights.png")
	return Image.create_from_data(bytes.get_width(), bytes.get_height(), false, Image.FORMAT_RF, bytes.get_data())


## The ground's Y at an X and a Z, on the triangles that are drawn and collided with.
static func height_at(place: Vector2) -> float:
	var last := heights.get_size() - Vector2i.ONE
	var at := ((place - corner) / spacing).clamp(Vector2.ZERO, last)
	var cell := Vector2i(at).clamp(Vector2i.ZERO, last - Vector2i.ONE)
	var share := at - Vector2(cell)
	var east := heights.get_pixel(cell.x + 1, cell.y).r
	var south := heights.get_pixel(cell.x, cell.y + 1).r
	if share.x + share.y <= 1.0:
		var first := heights.get_pixelv(cell).r
		return first + share.x * (east - first) + share.y * (south - first)
	var far := heights.get_pixelv(cell + Vector2i.ONE).r
	return far + (1.0 - share.x) * (south - far) + (1.0 - share.y) * (east - far)


## A material whose shader includes ground.gdshaderinc.
static func material(shader: Shader) -> ShaderMaterial:
	if _uniforms.is_empty():
		_uniforms = {heights = ImageTexture.create_from_image(heights), corner = corner, spacing = spacing}
		if has("scene/map.png"):
			var map := read_png("scene/map.png")
			map.generate_mipmaps()
			_uniforms.merge({map = ImageTexture.create_from_image(map), has_map = true})
	var made := ShaderMaterial.new()
	made.shader = shader
	for key: String in _uniforms:
		made.set_shader_parameter(key, _uniforms[key])
	return made
