extends Node3D
## A Path3D for each river and road of features.json, and a Marker3D for each town. Their properties are metadata.

const Data := preload("data.gd")


func _ready() -> void:
	var features := Data.read_json("features.json") if Data.has("features.json") else {}
	for group: String in ["rivers", "roads", "towns"]:
		for feature: Dictionary in features.get(group, []):
			var points: Array = feature.points.map(func(point: Dictionary): return Vector3(point.x, point.y, point.z))
			var node: Node3D = Marker3D.new() if group == "towns" else _path(points)
			if group == "towns":
				node.position = points[0]
			feature.erase("points")
			for key: String in feature:
				node.set_meta(key, feature[key])
			node.add_to_group(group)
			add_child(node)


func _path(points: Array) -> Path3D:
	var curve := Curve3D.new()
	curve.bake_interval = Data.spacing / 2.0
	for point: Vector3 in points:
		curve.add_point(point)
	var path := Path3D.new()
	path.curve = curve
	return path
