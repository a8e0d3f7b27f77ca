"""What each cell costs at least, on each pad and at each length."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mse_opt.analysis import takeoff
from mse_opt.mechanics.constants import Array, Indices, Mask
from mse_opt.profile.bounds.height_costs import BANDS_TO_A_STEP, band_height, steps_to_a_course
from mse_opt.profile.space.cells import Cells
from mse_opt.profile.space.wall_space import WallSpace
from mse_opt.search.space.usual_choices import COUNT_SLACK


@dataclass(frozen=True, eq=False)
class Slivers:
    """The parts of each cell whose top lies in one band under one range, with their mean grades.

    `band` counts from the datum, as do `shallow` and `deep`: the steps of the coarse grid in which the bottom lies.
    """

    first: Indices  # of each cell, and one past the end
    wall: Indices
    band: Indices
    width: Array
    top: Array
    bottom: Array
    shallow: Indices
    deep: Indices
    lowest_pad: Indices  # of each cell
    highest_pad: Indices
    bands_to_a_pad: int

    @staticmethod
    def of(space: WallSpace, cells: Cells) -> "Slivers":
        size, grid, pieces = band_height(space), space.grid, cells.pieces
        pieces = pieces.split_at_whole((pieces.top - grid.datum - space.covers[pieces.wall, None]) / size)
        room = pieces.top.mean(axis=1) - grid.datum - space.covers[pieces.wall] + COUNT_SLACK * grid.course
        # The slack lets a level gain its cover, and so moves only the band that ends there.
        per_course = steps_to_a_course(space) * BANDS_TO_A_STEP
        band = np.maximum(
            np.floor((room - COUNT_SLACK * grid.course) / size), np.floor(room / grid.course) * per_course
        )
        cell = np.searchsorted(cells.starts, pieces.middle) - 1
        keys, which = np.unique(np.stack([cell, pieces.wall, band.astype(np.intp)]), axis=1, return_inverse=True)
        which = which.ravel()
        width = np.bincount(which, pieces.width).astype(float)
        top, bottom = (
            np.bincount(which, pieces.width * each.mean(axis=1)) / width for each in (pieces.top, pieces.bottom)
        )
        steps = (pieces.bottom - grid.datum) / (size * BANDS_TO_A_STEP)
        shallow, deep = np.full(len(width), np.inf), np.full(len(width), -np.inf)
        np.minimum.at(shallow, which, np.floor(steps.min(axis=1) + 1e-7))
        np.maximum.at(deep, which, np.ceil(steps.max(axis=1) - 1e-7) - 1)
        return Slivers(
            np.searchsorted(keys[0], np.arange(len(cells) + 1)),
            keys[1],
            keys[2],
            width,
            top,
            bottom,
            shallow.astype(np.intp),
            np.maximum(shallow, deep).astype(np.intp),
            grid.pad_under(cells.tops - space.tallest) + 1,
            cells.highest_pad,
            per_course * grid.pad_courses,
        )

    def on_coarse_grid(self, sliver: int, pads: Indices) -> tuple[Indices, Indices, Indices, Indices]:
        """On each pad: its band, the step of its height, and those of its least and its greatest embedment."""
        band, down = self.band[sliver] - pads * self.bands_to_a_pad, pads * (self.bands_to_a_pad // BANDS_TO_A_STEP)
        band = band.clip(0)
        return band, band // BANDS_TO_A_STEP, (self.shallow[sliver] - down).clip(0), (self.deep[sliver] - down).clip(0)

    def within(self, cells: range) -> range:
        return range(int(self.first[cells.start]), int(self.first[cells.stop]))


@dataclass(frozen=True, eq=False)
class CellCosts:
    """For one group of products and one set of main levels, as a bound or as an estimate.

    For each range, `layers` is (patterns, bands, lengths), and `possible` is (heights, embedments, lengths) between the
    points of the coarse grid. `patterns` gives that of each pad, from the lowest of all.
    """

    space: WallSpace
    slivers: Slivers
    layers: list[NDArray[np.float32]]
    possible: list[Mask]
    patterns: Indices

    def pads(self, cell: int) -> Indices:
        return np.arange(self.slivers.lowest_pad[cell], self.slivers.highest_pad[cell] + 1)

    def along(self, cells: range) -> Iterator[Array]:
        """(pads, lengths) for each cell, infinite where nothing passes."""
        slivers, grid, lengths = self.slivers, self.space.grid, self.space.lengths
        lowest = int(slivers.lowest_pad.min())
        for cell in cells:
            pads = self.pads(cell)
            base, patterns = grid.datum + pads[:, None] * grid.pad_step, self.patterns[pads - lowest]
            total = np.zeros((len(pads), len(lengths)))
            for sliver in slivers.within(range(cell, cell + 1)):
                number = slivers.wall[sliver]
                wall, possible = self.space.walls[number], self.possible[number]
                band, step, shallow, deep = slivers.on_coarse_grid(sliver, pads)
                last = possible.shape[1] - 1
                allowed = possible[step, np.minimum(shallow, last)] & possible[step, np.minimum(deep, last)]
                dug = takeoff.dug_depth(wall, slivers.bottom[sliver] - base)
                block = sum(takeoff.block_costs(wall, slivers.top[sliver] - base, dug, lengths).values())
                total += np.where(
                    allowed, slivers.width[sliver] * (block + self.layers[number][patterns, band]), np.inf
                )
            yield total
