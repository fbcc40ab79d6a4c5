"""A steady landscape by our `stream_power` stage and by fastscapelib, and the slope against area of each."""

import json
import sys
import time
from functools import cache
from pathlib import Path

import fastscapelib as fs
import numpy as np

SIDE = 1024
CELL_M = 60.0
# At a steady state a channel's slope is STEEPNESS times its area in km2 to the power -CONCAVITY.
CONCAVITY = 0.45
STEEPNESS = 0.03
JOB = {"kernel": "stream-power", "repeats": 4, "steps": 0, "side": SIDE, "cell_m": CELL_M, "concavity": CONCAVITY, "steepness": STEEPNESS}
UPLIFT_M_A_YEAR = 1e-3
# The solver is implicit, and needs fewest steps when each is long enough to bring the land into balance with its rivers.
STEP_YEARS = 1e8
# The land is steady once a step changes its mean height by less than this share.
STEADY = 0.01
CHANNEL_M2 = 1e5
# The fit takes the mean slope in each half doubling of area that has this many cells.
LEAST_CELLS = 100


@cache
def grid() -> fs.RasterGrid:
    """Kept for good, as a graph does not keep its grid alive."""
    return fs.RasterGrid([SIDE, SIDE], [CELL_M, CELL_M], fs.NodeStatus.FIXED_VALUE)


def flow_graph() -> fs.FlowGraph:
    return fs.FlowGraph(grid(), [fs.SingleFlowRouter(), fs.MSTSinkResolver()])


def slope_against_area(height: np.ndarray) -> tuple[float, float]:
    """The concavity and the steepness, along the routes that fastscapelib finds."""
    graph = flow_graph()
    graph.update_routes(height.astype(float))
    area, routes, metres = graph.accumulate(1.0).ravel(), graph.impl(), height.ravel()
    run = routes.receivers_distance[:, 0]
    channel = (run > 0) & (area > CHANNEL_M2)
    slope, area = (metres - metres[routes.receivers[:, 0]])[channel] / run[channel], area[channel]
    size = np.floor(2 * np.log2(area))
    bins = [size == own for own in np.unique(size) if np.sum(size == own) >= LEAST_CELLS]
    points = np.log([[np.median(area[own]) / 1e6, slope[own].mean()] for own in bins])
    gradient, level = np.polyfit(points[:, 0], points[:, 1], 1)
    return -float(gradient), float(np.exp(level))


def steady_landscape() -> tuple[np.ndarray, int]:
    """Raised from a rough plain. With it, the number of steps."""
    graph, height, rise = flow_graph(), np.random.default_rng(1).random((SIDE, SIDE)), np.zeros((SIDE, SIDE))
    eroder = fs.SPLEroder(graph, UPLIFT_M_A_YEAR / (STEEPNESS * 1e6**CONCAVITY), CONCAVITY, 1.0, 1e-5)
    rise[1:-1, 1:-1] = UPLIFT_M_A_YEAR * STEP_YEARS
    before, steps = 0.0, 0
    # While hollows are left, the land rises by much of a step's uplift and may pause on the way down.
    while abs(height.mean() - before) > STEADY * before or height.max() > rise.max():
        before, raised, steps = height.mean(), height + rise, steps + 1
        graph.update_routes(raised)
        height = raised - eroder.erode(raised, graph.accumulate(1.0), STEP_YEARS)
    return height, steps


def main(folder: Path) -> None:
    started = time.perf_counter()
    height, steps = steady_landscape()
    print(json.dumps([time.perf_counter() - started, steps]))
    height.astype(np.float32).tofile(folder / "result")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
