"""The work of scripts/check-engines. Arguments: the folder to work in, and the parts to run if not all."""

import csv
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal

HERE, WORK = Path(__file__).parent, Path(sys.argv[1])
RAYS = 400
RECIPES = {
    "level": ["level"],
    "island": ["--seed", "7"],
    # Oblong, off the world's middle, and with all that a recipe can add.
    "window": ["level", "--window", "512,256,512,256", "--layers", "height,map,water,features,materials,masks,scatter"],
}


def run(*command: str | Path, **variables: str) -> str:
    done = subprocess.run(command, check=False, capture_output=True, text=True, env={**os.environ, **variables})
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def godot(project: Path, *arguments: str | Path, window: bool = False) -> None:
    """Godot goes on after most errors, so what it prints is what tells."""
    start = ["xvfb-run", "-a", os.environ["GODOT"], "--audio-driver", "Dummy"] if window else [os.environ["GODOT"], "--headless"]
    homes = {f"XDG_{kind}_HOME": str(WORK / "home") for kind in ["DATA", "CONFIG", "CACHE"]}
    said = run(*start, "--path", project, *arguments, GODOT_SILENCE_ROOT_WARNING="1", **homes)
    assert "ERROR" not in said, said


def fresh(name: str) -> Path:
    shutil.rmtree(WORK / name, ignore_errors=True)
    return WORK / name


class World:
    def __init__(self, name: str) -> None:
        self.name, self.folder = name, WORK / name
        manifest = self.folder / "world.json"
        if not manifest.exists() or manifest.stat().st_mtime < Path(os.environ["LANDKILN"]).stat().st_mtime:
            run(os.environ["LANDKILN"], "generate", *RECIPES[name], "-o", fresh(name))
        self.metres = gdal.Open(str(self.folder / "height.tif")).ReadAsArray()
        self.cell_m = json.loads(manifest.read_text())["cell_m"][0]
        self.last = np.array(self.metres.shape[::-1]) - 1

    def export(self, target: str, *flags: str) -> tuple[Path, dict[str, Any]]:
        folder = fresh(f"{self.name}-{target}")
        run(os.environ["LANDKILN"], "export", self.folder, "--to", target, "-o", folder, *flags)
        return folder, json.loads((folder / "export.json").read_text())

    def cells(self) -> tuple[np.ndarray, np.ndarray]:
        """Some cells' centres in metres east and south of the first, and their heights."""
        cells = np.random.default_rng(1).integers(1, self.last, (RAYS, 2))
        return cells * self.cell_m, self.metres[cells[:, 1], cells[:, 0]]


def rays(project: Path, places: np.ndarray, *arguments: str | Path) -> dict[str, Any]:
    (WORK / "places.json").write_text(json.dumps(places.tolist()))
    (WORK / "found.json").unlink(missing_ok=True)
    godot(project, *arguments, "-s", HERE / "rays.gd", "--", WORK / "places.json", WORK / "found.json")
    return json.loads((WORK / "found.json").read_text())


def check_project(world: World) -> None:
    project, told = world.export("godot")
    spacing = told["vertex_spacing"]
    assert abs(spacing - world.cell_m) < 1e-6, "these worlds are not resampled"
    places, metres = world.cells()
    with (project / "instances.csv").open() as file:
        things = np.array([[float(row[axis]) for axis in "xyz"] for row in csv.DictReader(file)])
    some = things[:: len(things) // RAYS + 1]
    places, metres = np.r_[places + np.array(told["position"]) * spacing, some[:, ::2]], np.r_[metres, some[:, 1]]
    godot(project, "--quit-after", "3")
    found = rays(project, places)
    miss, relief = np.abs(np.array(found["heights"], float) - metres), np.ptp(world.metres)
    assert miss.max() < 2e-4 * relief and found["things"] == len(things) and found["rivers"] > 0, (miss.max(), found)
    assert {"Rivers", "Roads"} <= set(found["surfaces"]) and ("Sea" in found["surfaces"]) == (world.metres.min() < 0)
    print(f"Godot, {world.name}: rays miss cells by {miss[:RAYS].max():.3f} m at most, and things by {miss[RAYS:].max():.3f} m")

    # The editor opens it, and a game that it packs has the same ground.
    preset = 'name="game"\nplatform="Linux"\nrunnable=true\nexport_filter="all_resources"\ninclude_filter=""\nexclude_filter=""'
    (project / "export_presets.cfg").write_text(f"[preset.0]\n{preset}\n[preset.0.options]\nbinary_format/embed_pck=false\n")
    godot(project, "--editor", "main.tscn", "--quit-after", "60")
    game = fresh("game")
    game.mkdir()
    godot(project, "--export-pack", "game", game / "game.pck")
    assert rays(game, places, "--main-pack", game / "game.pck") == found


def draw_project(world: World) -> None:
    project, _ = world.export("godot")
    godot(project, "--resolution", "800x450", "-s", HERE / "pictures.gd", "--", WORK / f"godot-{world.name}", window=True)
    for view in ["start", "low", "ground"]:
        assert gdal.Open(str(WORK / f"godot-{world.name}-{view}.png")).ReadAsArray()[:3].std() > 10


def check_godot_files(world: World) -> None:
    """The mesh keeps its precision only with the settings beside it, and the atlas loads only in its Godot form."""
    project = fresh("files")
    project.mkdir()
    (project / "project.godot").write_text("config_version=5\n")
    mesh, _ = world.export("gltf")
    for source, copy in [("terrain.glb", "exact.glb"), ("terrain.glb.import", "exact.glb.import"), ("terrain.glb", "plain.glb")]:
        shutil.copy(mesh / source, project / copy)
    run(os.environ["LANDKILN"], "atlas", "--set", "atlas.tile=32", "--set", "atlas.ktx2=godot", "-o", project / "atlas")
    keys = ["atlas.texture=256", "atlas.ktx2=godot", "atlas.sets=['opengl', 'terrain3d']"]
    run(os.environ["LANDKILN"], "atlas", "sand", *(f"--set={key}" for key in keys), "-o", project / "sand")
    godot(project, "--import")
    godot(project, "-s", HERE / "files.gd", "--", WORK / "found.json")
    found = json.loads((WORK / "found.json").read_text())
    cells = {name: np.array(found[name]) / world.cell_m + world.last[0] / 2 for name in ["exact", "plain"]}
    exact, plain = (np.abs(at - np.rint(at)).max() * world.cell_m for at in cells.values())
    assert exact < 0.01 < plain and found["textures"] == 10, (exact, plain, found["textures"])
    print(f"Godot: the mesh's vertices move {exact:.3f} m, or {plain:.3f} m without its settings; 10 KTX2 files load")


def check_blender(world: World, *flags: str) -> None:
    folder, told = world.export("gltf", *flags)
    places, metres = world.cells()
    (WORK / "places.json").write_text(json.dumps((places - world.last * world.cell_m / 2).tolist()))
    picture = WORK / f"blender-{world.name}.png"
    files = [folder / "terrain.glb", WORK / "places.json", WORK / "found.json", picture]
    run("blender", "--background", "--factory-startup", "--python-exit-code", "1", "--python", HERE / "blender.py", "--", *files)
    found = json.loads((WORK / "found.json").read_text())
    miss = np.abs(np.array(found["heights"]) - metres).max()
    assert miss <= told["error_m"] + 0.01 and found["things"] == told.get("instances", 0) and found["hover"] < 0.05, found
    assert gdal.Open(str(picture)).ReadAsArray()[:3].std() > 10
    print(f"Blender, {world.name}: rays miss cells by {miss:.2f} m at most, of {told['error_m']} allowed; {found['things']} trees")


def main(parts: list[str]) -> None:
    level, island, window = (World(name) for name in RECIPES)
    if "godot" in parts:
        for world in [level, island, window]:
            check_project(world)
        check_godot_files(island)
    if "blender" in parts:
        check_blender(island, "--trees", "nodes")
        check_blender(level)
    if "pictures" in parts:
        for world in [level, island, window]:
            draw_project(world)
    print(f"Look at the pictures in {WORK}")


if __name__ == "__main__":
    main(sys.argv[2:] or ["godot", "blender", "pictures"])
