extends SceneTree
## Run in an exported project: casts a ray down at each X and Z of one JSON file, and writes what it finds to another.


func _initialize() -> void:
	var files := OS.get_cmdline_user_args()
	var world: Node3D = load("res://main.tscn").instantiate()
	root.add_child(world)
	await physics_frame
	await physics_frame
	var heights := []
	for place: Array in JSON.parse_string(FileAccess.get_file_as_string(files[0])):
		var ray := PhysicsRayQueryParameters3D.create(Vector3(place[0], 9000.0, place[1]), Vector3(place[0], -9000.0, place[1]))
		var hit := world.get_world_3d().direct_space_state.intersect_ray(ray)
		heights.append(hit.position.y if hit else null)
	var things := 0
	for copies: MultiMeshInstance3D in get_nodes_in_group("things"):
		things += copies.multimesh.instance_count
	var found := {
		heights = heights,
		things = things,
		rivers = get_nodes_in_group("rivers").size(),
		surfaces = world.get_node("Surfaces").get_children().map(func(surface: Node): return surface.name),
	}
	FileAccess.open(files[1], FileAccess.WRITE).store_string(JSON.stringify(found, "", true, true))
	quit()
