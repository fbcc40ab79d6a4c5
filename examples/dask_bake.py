#!/usr/bin/env python3
"""Bakes one world on a Dask cluster: a task for each shard, then one that merges them.

    pip install "dask[distributed]"
    examples/dask_bake.py --shards 8 -o world -- island --seed 7 --size 8192

Everything after `--` goes to `landkiln generate`. With no --scheduler it starts two workers on this machine.
Every worker needs the same version of `landkiln`, and must see the output folder at the same path.
"""

import argparse
import shutil
import subprocess
import sys
import time
from pathlib import Path

from distributed import Client, LocalCluster, as_completed


class LandkilnError(Exception):
    """The command failed. The message is what it printed."""


def run(command: list[str]) -> None:
    while True:
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        if result.returncode == 0:
            return
        # A worker can die and leave its command running. That one holds the folder until it ends.
        if "another job is writing" not in result.stderr:
            raise LandkilnError(result.stderr.strip() or f"exit status {result.returncode}")
        time.sleep(1)


def bake_shard(landkiln: str, generate: list[str], index: int, count: int, parts: Path) -> Path:
    """Safe to run again: Dask does so when a worker dies, and the command goes on from its finished tiles."""
    folder = parts / str(index)
    run([landkiln, "generate", *generate, "--shard", f"{index}/{count}", "-o", str(folder), "--force", "--quiet"])
    return folder


def merge(landkiln: str, shards: list[Path], output: Path, force: bool) -> None:
    run([landkiln, "merge", *map(str, shards), "-o", str(output), *(["--force"] if force else [])])


def bake(client: Client, landkiln: str, generate: list[str], count: int, output: Path, force: bool = False) -> None:
    output = output.resolve()
    parts = output.with_name(f"{output.name}.shards")
    tasks = [client.submit(bake_shard, landkiln, generate, index, count, parts) for index in range(1, count + 1)]
    shards = []
    for _, shard in as_completed(tasks, with_results=True):
        shards.append(shard)
        print(f"{len(shards)} of {count} shards are baked", file=sys.stderr)
    client.submit(merge, landkiln, shards, output, force, pure=False).result()
    for shard in shards:
        shutil.rmtree(shard, ignore_errors=True)
    if parts.is_dir() and not any(parts.iterdir()):
        parts.rmdir()


def local_cluster() -> LocalCluster:
    """Two workers that only this machine can reach. One thread each: a shard uses the whole adapter."""
    return LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", protocol="tcp", dashboard_address=None)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="a running Dask scheduler")
    parser.add_argument("--shards", type=int, default=4, metavar="N")
    parser.add_argument("--landkiln", default="landkiln", metavar="PATH", help="the command on the workers")
    parser.add_argument("--force", action="store_true", help="replace a world that is already there")
    parser.add_argument("-o", "--output", type=Path, default=Path("world"), metavar="DIR")
    parser.add_argument("generate", nargs="*", help="arguments of `landkiln generate`")
    options = parser.parse_args()
    if options.shards < 1:
        parser.error("--shards must be 1 or more")
    if (options.output / "world.json").exists() and not options.force:
        parser.error(f"{options.output} already holds a world; --force replaces it")
    cluster = None if options.scheduler else local_cluster()
    try:
        with Client(cluster or options.scheduler) as client:
            bake(client, options.landkiln, options.generate, options.shards, options.output, options.force)
    except (LandkilnError, FileNotFoundError) as error:
        print(error, file=sys.stderr)
        return 1
    finally:
        if cluster:
            cluster.close()
    print(f"Wrote {options.output}", file=sys.stderr)
    return 0


if __name__ == "__main__":
    sys.exit(main())
