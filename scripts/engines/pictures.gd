extends SceneTree
## Run in an exported project: saves PREFIX-start.png from the camera's own place, and two pictures from beside a river.


func _initialize() -> void:
	var world: Node3D = load("res://main.tscn").instantiate()
	root.add_child(world)
	await _save("start")
	var camera: Camera3D = world.get_node("Camera")
	var rivers := get_nodes_in_group("rivers")
	if not rivers.is_empty():
		var curve: Curve3D = rivers[0].curve
		var goal := curve.get_point_position(int(0.6 * curve.point_count))
		var way := (goal - curve.get_point_position(0)).slide(Vector3.UP).normalized()
		for view: Array in [["low", 350.0, 120.0], ["ground", 25.0, 5.0]]:
			var eye: Vector3 = goal + way.rotated(Vector3.UP, 0.5) * view[1]
			eye.y = maxf(goal.y, camera.Data.height_at(Vector2(eye.x, eye.z))) + view[2]
			camera.look_at_from_position(eye, goal + Vector3.UP * 0.4 * view[2])
			if camera.Data.settings.woods:
				world.get_node("Things").grow_woods(eye, 1000)
			await _save(view[0])
	quit()


func _save(view: String) -> void:
	await process_frame
	await RenderingServer.frame_post_draw
	root.get_texture().get_image().save_png("%s-%s.png" % [OS.get_cmdline_user_args()[0], view])
