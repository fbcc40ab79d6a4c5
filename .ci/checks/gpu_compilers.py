#!/usr/bin/env python3
"""Every kernel, shaped for a GPU, is valid SPIR-V and compiles for an AMD Radeon with no spills.

Usage: gpu_compilers.py [COMPILER LAUNCHER...]
The unit tests leave the SPIR-V in target/tmp/shaders. scripts/check-platforms names other compilers, each with a
command that runs a program on that driver.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SHADERS = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "tmp/shaders"
BUILT_IN_FOLDERS = ("every_shader", "wrapped")
# Holds a kernel that needs more registers than any GPU has.
SPILLER_FOLDER = "spiller"
# The first version of Vulkan that takes the SPIR-V that the tests write.
VULKAN = "vulkan1.3"
ROWS = 8


@dataclass(frozen=True)
class Compiler:
    """A part of the device's name, and the names that its driver gives to statistics. Registers are shown first."""

    device: str
    shown: tuple[str, ...]
    spills: tuple[str, ...]


COMPILERS = {
    "amd": Compiler("NAVI21", ("VGPRs", "Instructions"), ("Spilled VGPRs", "Spilled SGPRs", "Scratch size")),
    "apple": Compiler("Apple M1", ("GPRs", "Instructions"), ("Spills", "Scratch")),
    "nvidia": Compiler("NVK", ("Number of GPRs", "Instruction count"), ("Spills to memory", "SLM size")),
}


@dataclass(frozen=True)
class Form:
    """A kernel with one set of constants."""

    kernel: str
    constants: str
    file: Path
    bindings: str


Statistics = dict[str, int]


def read_forms(*folders: str) -> list[Form]:
    """Forms with the same SPIR-V count once."""
    forms = {}
    for folder in folders:
        for entry in json.loads((SHADERS / folder / "index.json").read_text()):
            file = SHADERS / folder / entry["file"]
            constants = " ".join(f"{name}={value}" for name, value in entry["constants"].items())
            bindings = " ".join(f"{number}:{kind}" for number, kind in entry["bindings"].items())
            forms[file.read_bytes()] = Form(entry["kernel"], constants, file, bindings)
    return list(forms.values())


def on_radeon() -> list[str]:
    """Runs a program on RADV, which then compiles for a Radeon RX 6800 that need not be there."""
    driver = next(Path("/usr/share/vulkan/icd.d").glob("radeon_icd*.json"))
    return ["env", f"VK_DRIVER_FILES={driver}", f"VK_ICD_FILENAMES={driver}", "RADV_FORCE_FAMILY=navi21"]


def compile_forms(forms: list[Form], launcher: list[str]) -> tuple[str, dict[Form, Statistics]]:
    """The device's name, and what its compiler says of each form."""
    with tempfile.TemporaryDirectory() as scratch:
        program = Path(scratch) / "pipeline_statistics"
        source = ROOT / ".ci/lib/pipeline_statistics.c"
        subprocess.run(["cc", "-Wall", "-Wextra", "-Werror", source, "-lvulkan", "-o", program], check=True)
        done = subprocess.run(
            [*launcher, program],
            input="".join(f"{form.file}\t{form.bindings}\n" for form in forms),
            env=os.environ | {"MESA_SHADER_CACHE_DISABLE": "true"},
            stdout=subprocess.PIPE,
            text=True,
            check=False,
        )
    if not done.stdout:
        sys.exit("the driver did not start")
    device, *lines = done.stdout.splitlines()
    if done.returncode != 0:
        stopped_at = " ".join(f"{form.kernel} {form.constants}" for form in forms[len(lines) :][:1])
        sys.exit(f"{device} ended with status {done.returncode} at {stopped_at}")
    rows = [[word.rsplit("=", 1) for word in line.split("\t")[1:]] for line in lines]
    return device, {form: {name: int(value) for name, value in row} for form, row in zip(forms, rows, strict=True)}


def spills(compiler: Compiler, statistics: Statistics) -> Statistics:
    return {name: statistics[name] for name in compiler.spills if statistics[name] > 0}


def print_table(compiler: Compiler, compiled: dict[Form, Statistics]) -> None:
    """A row for each of the kernels that take the most registers, with the most that any of its forms takes."""
    by_kernel = defaultdict(list)
    for form, statistics in compiled.items():
        by_kernel[form.kernel].append(statistics)
    most = {kernel: [max(row[name] for row in rows) for name in compiler.shown] for kernel, rows in by_kernel.items()}
    width = max(map(len, most))
    print("kernel".ljust(width), *compiler.shown, sep="  ")
    for kernel in sorted(most, key=most.__getitem__, reverse=True)[:ROWS]:
        cells = (str(value).rjust(len(name)) for name, value in zip(compiler.shown, most[kernel], strict=True))
        print(kernel.ljust(width), *cells, sep="  ")


def main() -> None:
    name, *launcher = sys.argv[1:] or ["amd", *on_radeon()]
    compiler, forms, (spiller,) = COMPILERS[name], read_forms(*BUILT_IN_FOLDERS), read_forms(SPILLER_FOLDER)
    for form in forms:
        subprocess.run(["spirv-val", "--target-env", VULKAN, form.file], check=True)
    device, compiled = compile_forms([spiller, *forms], launcher)
    assert compiler.device in device, device
    assert spills(compiler, compiled.pop(spiller)), "a kernel that must spill was not seen to"

    print_table(compiler, compiled)
    spilled = {form: found for form, statistics in compiled.items() if (found := spills(compiler, statistics))}
    for form, found in spilled.items():
        print(f"SPILLS: {form.kernel} {form.constants}: {found}")
    kernels = len({form.kernel for form in forms})
    print(f"{kernels} kernels in {len(forms)} forms are valid SPIR-V and compile on {device}; {len(spilled)} spill")
    sys.exit(1 if spilled else 0)


if __name__ == "__main__":
    main()
