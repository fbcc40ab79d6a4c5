"""The work that both sides of each kernel comparison get, and how their results must agree."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter, zoom

SIDE = 2048


@dataclass
class Peer:
    name: str
    one_thread: bool


@dataclass
class Kernel:
    job: dict[str, float]
    unit: str
    # Units in one run, for each cell.
    per_cell: float
    given: Callable[[], np.ndarray]
    peers: list[Peer]
    # From the input and both results: what was compared, and whether it is near enough.
    agree: Callable[[np.ndarray, np.ndarray, np.ndarray], tuple[str, bool]]


def terrain() -> np.ndarray:
    """Rolling ground from 0 to 1."""
    random = np.random.default_rng(1)
    ground = sum(zoom(random.normal(size=(side, side)), SIDE // side) / side for side in (8, 16, 32, 64, 128))
    return np.asarray((ground - np.min(ground)) / np.ptp(ground))


def chemicals() -> np.ndarray:
    seeded = terrain() * np.kron(np.random.default_rng(2).random((SIDE // 4, SIDE // 4)) < 0.25, np.ones((4, 4)))
    return np.array([1 - 0.8 * seeded, 0.7 * seeded])


def within(allowed: float) -> Callable[[np.ndarray, np.ndarray, np.ndarray], tuple[str, bool]]:
    def agree(_: np.ndarray, ours: np.ndarray, theirs: np.ndarray) -> tuple[str, bool]:
        gap = float(np.abs(ours - theirs).max())
        return f"every cell within {gap:.1g}" if gap else "every cell equal", gap <= allowed

    return agree


def same_energy(_: np.ndarray, *spins: np.ndarray) -> tuple[str, bool]:
    ours, theirs = [-np.mean(own[1:] * own[:-1]) - np.mean(own[:, 1:] * own[:, :-1]) for own in spins]
    return f"energy {ours:.3f} and {theirs:.3f}", abs(ours / theirs - 1) < 0.02


def same_roughness(_: np.ndarray, *fields: np.ndarray) -> tuple[str, bool]:
    ours, theirs = [np.std(np.diff(own)) / np.std(own) for own in fields]
    return f"roughness {ours:.3f} and {theirs:.3f}", 0.75 < ours / theirs < 1.33


def same_valleys(given: np.ndarray, *eroded: np.ndarray) -> tuple[str, bool]:
    likeness = np.corrcoef([gaussian_filter(own - given, 4).ravel() for own in eroded])[0, 1]
    return f"changes correlate {likeness:.2f}", likeness > 0.5


TAICHI = [Peer("taichi", one_thread=False)]
KERNELS = {
    "gray-scott": Kernel({"steps": 48}, "cell-steps", 48, chemicals, TAICHI, within(0.01)),
    "heat": Kernel({"steps": 48, "alpha": 0.1}, "cell-steps", 48, terrain, TAICHI, within(0.001)),
    "ising": Kernel(
        {"steps": 20, "temperature": 2.3},
        "updates",
        20,
        lambda: np.ones((SIDE, SIDE)),
        [Peer("mcising", one_thread=True)],
        same_energy,
    ),
    "noise": Kernel(
        {"steps": 5, "frequency": 12},
        "cells",
        1,
        lambda: np.zeros((SIDE, SIDE)),
        [Peer("simdnoise", one_thread=True), Peer("fastnoise2", one_thread=True)],
        same_roughness,
    ),
    "droplets": Kernel(
        {"steps": 30, "per_cell": 0.5},
        "droplets",
        0.5,
        lambda: 1 + 400 * terrain(),
        [Peer("symbios-ground", one_thread=True)],
        same_valleys,
    ),
    "distance": Kernel(
        {"steps": 1},
        "cells",
        1,
        lambda: np.abs(terrain() - 0.5) < 0.002,
        [Peer("scipy", one_thread=True), Peer("opencv", one_thread=False)],
        within(0),
    ),
}
