#!/usr/bin/env python3
"""The Dask example, on two local workers, gives the bytes of a single run, also when workers are killed midway."""

import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
from distributed import Client

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
sys.path.insert(0, str(EXAMPLES))
import dask_bake

LANDKILN = os.environ["LANDKILN"]
WORLD = ["continents", "--seed", "3", "--size", "1100x700", "--set", "world.grid=128", "--tile", "256"]


def files(folder: Path) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def busy_worker(client: Client) -> tuple[psutil.Process, psutil.Process]:
    """Waits for a worker whose command has finished a tile, and gives both processes."""
    deadline = time.monotonic() + 300
    workers = client.run(os.getpid).values()
    while time.monotonic() < deadline:
        for worker in map(psutil.Process, workers):
            for command in worker.children():
                try:
                    words = command.cmdline()
                except psutil.Error:
                    continue
                if "--shard" in words:
                    shard = Path(words[words.index("-o") + 1])
                    if any(shard.parent.glob(f".{shard.name}-*/spool/*.blocks")):
                        return worker, command
        time.sleep(0.005)
    raise TimeoutError("no worker was caught midway")


def listening_hosts() -> set[str]:
    processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
    sockets = [socket for process in processes for socket in process.net_connections()]
    return {socket.laddr.ip for socket in sockets if socket.status == psutil.CONN_LISTEN}


def main(work: Path) -> None:
    subprocess.run([LANDKILN, "generate", *WORLD, "-o", work / "single", "--quiet"], check=True)
    single = files(work / "single")

    example: list[str | Path] = [sys.executable, EXAMPLES / "dask_bake.py", "--landkiln", LANDKILN, "--shards", "2"]
    subprocess.run([*example, "-o", work / "plain", "--", *WORLD], check=True)
    assert files(work / "plain") == single
    print(f"2 shards: {len(single)} files the same as a single run")

    for name, with_command in [("worker", False), ("machine", True)]:
        with dask_bake.local_cluster() as cluster, Client(cluster) as client, ThreadPoolExecutor() as threads:
            assert listening_hosts() == {"127.0.0.1"}, listening_hosts()
            baking = threads.submit(dask_bake.bake, client, LANDKILN, WORLD, 3, work / name)
            worker, command = busy_worker(client)
            worker.kill()
            if with_command:
                command.kill()
            baking.result(timeout=600)
            psutil.wait_procs([command], timeout=10)
        assert files(work / name) == single
        print(f"3 shards, one {name} killed midway: the same again")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
