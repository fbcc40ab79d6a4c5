"""Run by Blender: imports a GLB, casts a ray down at each place of a JSON file, writes what it finds, and renders."""

import json
import sys
from pathlib import Path

import bpy
import numpy as np
from mathutils import Vector

ABOVE = 9000
SAMPLES = 8

# Blender 3.4's importer uses a name that Debian's NumPy has dropped.
vars(np).setdefault("bool", bool)
mesh, places, found, picture = sys.argv[sys.argv.index("--") + 1 :]
bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.import_scene.gltf(filepath=mesh)
scene, terrain = bpy.context.scene, bpy.data.objects["terrain"]


def ground(east: float, north: float) -> float:
    hit, place, *_ = terrain.ray_cast(Vector((east, north, ABOVE)), Vector((0, 0, -1)))
    assert hit, (east, north)
    return place.z


things = [thing.matrix_world.translation for thing in scene.objects if thing.parent]
told = {
    "heights": [ground(east, -south) for east, south in json.loads(Path(places).read_text())],
    "things": len(things),
    "hover": max((abs(at.z - ground(at.x, at.y)) for at in things), default=0),
}
Path(found).write_text(json.dumps(told))

width = terrain.dimensions.x
bpy.ops.object.camera_add(location=(0, -0.85 * width, 0.5 * width), rotation=(1.0, 0, 0))
scene.camera = bpy.context.object
scene.camera.data.lens, scene.camera.data.clip_start, scene.camera.data.clip_end = 35, width / 100, 4 * width
bpy.ops.object.light_add(type="SUN", rotation=(0.7, 0, 4.0))
bpy.context.object.data.energy = 3
scene.world = bpy.data.worlds.new("sky")
scene.world.color = (0.3, 0.35, 0.4)
scene.view_settings.view_transform = "Standard"
scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", SAMPLES, False
scene.render.resolution_x, scene.render.resolution_y, scene.render.filepath = 640, 360, picture
bpy.ops.render.render(write_still=True)
