"""Lints the release workflow and the action, then runs their shell steps from a built command to a baked world.

Usage: workflows.py COMMAND
A folder stands in for GitHub's releases, and one that is left in place for its cache.
"""

import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import yaml  # type: ignore[import-untyped]

ROOT = Path(__file__).resolve().parents[2]
ACTION = yaml.safe_load((ROOT / "action.yml").read_text())
RELEASE = yaml.safe_load((ROOT / ".github/workflows/release.yml").read_text())
RELEASE_STEPS = [step for job in RELEASE["jobs"].values() for step in job["steps"]]
TARGET = f"{platform.machine()}-unknown-linux-gnu"
EXPRESSION = re.compile(r"\$\{\{ (.*?) \}\}")
# A shell that read this name would split it, and expand the rest.
AWKWARD = "my 'first' $HOME; world"
GH = """#!/bin/sh
case "$1 $2" in
    "release create") cp landkiln-* SHA256SUMS "$RELEASED" ;;
    "release download") cp "$RELEASED"/* . ;;
    *) exit 1 ;;
esac
"""

Step = dict[str, Any]


def lint(folder: Path) -> None:
    """actionlint reads no action's steps, so it gets them as a workflow's, beside a workflow that uses the action."""
    shutil.copytree(ROOT / ".github", folder / ".github")
    shutil.copy(ROOT / "action.yml", folder)
    subprocess.run(["git", "init", "--quiet", folder], check=True)
    inputs = {name: {"type": "string"} for name in ACTION["inputs"]}
    use = {"uses": "./", "with": dict.fromkeys(inputs, "x")}
    for name, steps in [("steps", ACTION["runs"]["steps"]), ("use", [use])]:
        jobs = {name: {"runs-on": "ubuntu-latest", "steps": steps}}
        workflow = {"on": {"workflow_call": {"inputs": inputs}}, "jobs": jobs}
        (folder / f".github/workflows/{name}.yml").write_text(yaml.safe_dump(workflow))
    subprocess.run(["actionlint"], cwd=folder, check=True)
    for step in RELEASE_STEPS + ACTION["runs"]["steps"]:
        assert "${{" not in step.get("run", ""), f"{step['name']}: pass values to the shell through env"
    print("actionlint and shellcheck pass the workflow and the action, and no expression is pasted into a script")


def run_steps(steps: list[Step], folder: Path, variables: dict[str, str], context: dict[str, str]) -> None:
    """Runs those of `steps` that are scripts, as a runner does."""
    variables = os.environ | variables
    for step in filter(lambda step: "run" in step, steps):
        own = {name: EXPRESSION.sub(lambda hit: context[hit[1]], text) for name, text in step.get("env", {}).items()}
        with tempfile.NamedTemporaryFile("r") as paths, tempfile.NamedTemporaryFile("r") as outputs:
            own |= {"GITHUB_PATH": paths.name, "GITHUB_OUTPUT": outputs.name}
            subprocess.run(["bash", "-eo", "pipefail", "-c", step["run"]], cwd=folder, env=variables | own, check=True)
            variables["PATH"] = os.pathsep.join([*paths.read().splitlines(), variables["PATH"]])


def release(command: Path, folder: Path, variables: dict[str, str]) -> None:
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns("target", "node_modules", ".git"))
    built = folder / "target" / TARGET / "release"
    built.mkdir(parents=True)
    shutil.copy(command, built)
    steps = [step for step in RELEASE_STEPS if step.get("id") in ("gather", "doctor", "pack", "draft")]
    context = {"github.token": "", "github.repository": "owner/landkiln", "github.ref_name": "v1"}
    run_steps(steps, folder, variables | {"TARGET": TARGET, "PACKAGE": f"landkiln-{TARGET}"}, context)


def bake(folder: Path, variables: dict[str, str], output: str) -> set[Path]:
    """Runs the action, and gives the files in the shader cache."""
    context = {
        "inputs.recipe": f"{AWKWARD}.toml",
        "inputs.output": output,
        "inputs.arguments": "--size=64\n\n--set\nising.sweeps = 5\n--quiet\n",
        "github.token": "",
        "github.action_repository": "owner/landkiln",
        "github.action_ref": "v1",
        "runner.temp": variables["RUNNER_TEMP"],
    }
    run_steps(ACTION["runs"]["steps"], folder, variables | {"GITHUB_ACTION_PATH": str(ROOT)}, context)
    cached = Path(variables["RUNNER_TEMP"], "landkiln/shaders").rglob("*")
    return {path for path in cached if path.is_file()}


def main(command: Path, work: Path) -> None:
    lint(work / "lint")

    tools, released, temporary, project = (work / name for name in ("tools", "released", "temporary", "project"))
    for folder in (tools, released, temporary, project):
        folder.mkdir()
    (tools / "gh").write_text(GH)
    (tools / "gh").chmod(0o755)
    variables = {"RUNNER_OS": "Linux", "RUNNER_TEMP": str(temporary), "RELEASED": str(released)}
    variables |= {"PATH": f"{tools}{os.pathsep}{os.environ['PATH']}", "MESA_SHADER_CACHE_DISABLE": "false"}
    release(command, work / "checkout", variables)

    (project / f"{AWKWARD}.toml").write_text('extends = "dungeon"\n')
    cached = bake(project, variables, AWKWARD)
    assert len(cached) > 1, "no shader was kept"
    shutil.rmtree(released)
    # Mesa writes its cache in the background, so a bake may end before its last shader is stored.
    added = bake(project, variables, "again") - cached
    assert len(added) < len(cached) / 4, "the second bake did not find the shaders of the first"
    direct = ["generate", "dungeon", "--size=64", "--set=ising.sweeps=5", "--quiet", "-o", str(project / "direct")]
    subprocess.run([command, *direct], check=True)
    assert len({(project / name / "world.json").read_bytes() for name in (AWKWARD, "again", "direct")}) == 1
    print("the action bakes with the command that the workflow packs, then again from its caches")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]).resolve(), Path(scratch))
