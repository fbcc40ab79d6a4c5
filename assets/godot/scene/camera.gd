extends Camera3D
## Flies with W, A, S, D, Q and E, faster with Shift. Drag to look round.

const Data := preload("data.gd")
const EYE_HEIGHT := 1.7
## It flies at a few metres a second, and at this many times its height above the ground.
const WALK := 6.0
const CLIMB := 0.8
const TURN_PER_PIXEL := 0.003
## The haze hides about this share of what lies a world's width away.
const HAZE := 0.22


func _ready() -> void:
	var middle := Data.corner + Data.extent / 2.0
	var width := maxf(Data.extent.x, Data.extent.y)
	var ground := maxf(Data.height_at(middle), 0.0)
	var start := Vector3(middle.x + 0.12 * width, ground + 0.2 * width, middle.y + 0.52 * width)
	look_at_from_position(start, Vector3(middle.x, 0.5 * ground, middle.y + 0.08 * width))
	far = 8.0 * width
	if get_world_3d().environment:
		get_world_3d().environment.fog_density = HAZE / width
	_process(0.0)


func _process(delta: float) -> void:
	var above := maxf(position.y - _floor(), EYE_HEIGHT)
	var way := basis.x * _axis(KEY_A, KEY_D) + basis.z * _axis(KEY_W, KEY_S) + Vector3.UP * _axis(KEY_Q, KEY_E)
	position += way * (WALK + CLIMB * above) * (4.0 if Input.is_physical_key_pressed(KEY_SHIFT) else 1.0) * delta
	position.y = maxf(position.y, _floor() + EYE_HEIGHT)
	# Depths stay fine enough from high up, and a short near plane still works beside a far one.
	near = maxf(0.1 * above, far * 1e-6)


func _floor() -> float:
	return maxf(Data.height_at(Vector2(position.x, position.z)), 0.0)


func _axis(less: Key, more: Key) -> float:
	return float(Input.is_physical_key_pressed(more)) - float(Input.is_physical_key_pressed(less))


func _unhandled_input(event: InputEvent) -> void:
	if event is InputEventMouseMotion and event.button_mask != 0:
		rotation.y -= event.relative.x * TURN_PER_PIXEL
		rotation.x = clampf(rotation.x - event.relative.y * TURN_PER_PIXEL, -1.5, 1.5)
