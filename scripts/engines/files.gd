extends SceneTree
## Writes to a JSON file the X of the vertices of two imported meshes, and the KTX2 files of two atlases that load.


func _initialize() -> void:
	var found := {textures = 0}
	for file: String in ["exact", "plain"]:
		var scene: Node = load("res://%s.glb" % file).instantiate()
		var vertices: Array = scene.get_node("terrain").mesh.surface_get_arrays(0)[Mesh.ARRAY_VERTEX]
		found[file] = vertices.slice(0, 1000).map(func(vertex: Vector3): return vertex.x)
		scene.free()
	for map: String in ["", "-normal", "-height", "-roughness"]:
		found.textures += int(load("res://atlas/atlas%s.ktx2" % map).get_width() > 0)
	for file in DirAccess.get_files_at("res://sand/textures"):
		if file.ends_with(".ktx2"):
			var image: Image = load("res://sand/textures/" + file).get_image()
			found.textures += int(image.is_compressed() and image.has_mipmaps())
	FileAccess.open(OS.get_cmdline_user_args()[0], FileAccess.WRITE).store_string(JSON.stringify(found, "", true, true))
	quit()
