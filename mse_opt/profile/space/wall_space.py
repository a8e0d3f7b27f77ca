"""What every segment of a whole wall may choose from."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from mse_opt.checks.method_range import refusals
from mse_opt.files.walls.wall_rules import inconsistencies
from mse_opt.mechanics.constants import INCH, Array
from mse_opt.model.errors import Problem, refusal
from mse_opt.model.keys import changed
from mse_opt.model.products import Family
from mse_opt.model.wall import Wall
from mse_opt.model.whole_wall.grades import SAME
from mse_opt.profile.space.cells import Cells, cells_of
from mse_opt.profile.space.course_grid import CourseGrid
from mse_opt.search.space import tier_space, usual_choices, wraps
from mse_opt.search.space.tier_space import Options
from mse_opt.search.space.usual_choices import COUNT_SLACK, Courses
from mse_opt.section.site import Site

MOST_PRODUCTS = 3
_MOST_LENGTHS, _MOST_SLOTS = 500, 20_000
# A layer must end before it comes out of the top, whatever search.min_top_depth allows.
_LEAST_COVER = INCH
# Where the wall runs out, its section is given a face this high, since one with none cannot be checked.
_LEAST_FACE = 1e-5


@dataclass(frozen=True, eq=False)
class WallSpace:
    """`walls` are those of the ranges, each once. For each, a layer ends where it has less than its `covers` over it.

    The whole wall takes its products from one of the `groups`.
    """

    walls: tuple[Wall, ...]
    grid: CourseGrid
    covers: Array
    concrete: Array
    tallest: float
    lengths: Array
    groups: dict[str, Options]
    continuous: bool
    top_jumps: bool  # at a vertical step, or where the cover changes

    @property
    def most_products(self) -> int:
        return self.walls[0].search.max_products or MOST_PRODUCTS

    def family(self, group: str) -> Family:
        return self.groups[group].products[0].family

    def courses(self, group: str) -> Courses:
        return usual_choices.courses(self.walls[0], self.family(group))

    def top_limit(self, wall: int, group: str) -> float:
        """The greatest depth of the top layer."""
        usual = self.courses(group).top
        lowered = 0.0 if self.walls[wall].search.max_top_depth else float(self.concrete[wall])
        return usual + lowered + COUNT_SLACK * self.grid.course

    def narrow_gap(self, group: str) -> int | None:
        """The most courses between a layer that ends and the next below, which is then the top one.

        None if a jump in the top could pass over that limit.
        """
        reach = max(self.top_limit(wall, group) - float(cover) for wall, cover in enumerate(self.covers))
        return None if self.top_jumps else int(reach / self.grid.course)

    def options(self, group: str, products: Collection[str] | None) -> Options:
        """Those of some of a group's products, or with None of all."""
        every = self.groups[group]
        if products is None:
            return every
        kept = np.array([each.name in products for each in every.products])
        rows, chosen = kept[every.index], tuple(each for each in every.products if each.name in products)
        return Options(chosen, (np.cumsum(kept) - 1)[every.index[rows]], every.spacing[rows], every.coverage[rows])

    def section(self, wall: int, height: float, embedment: float) -> Wall:
        return changed(self.walls[wall], height=max(height, embedment + _LEAST_FACE), embedment=embedment)


def problems_of(section: Wall) -> list[Problem]:
    """Why a file of this section would be refused."""
    return list(inconsistencies(section)) or refusals(section)


def _lengths(walls: tuple[Wall, ...], grid: CourseGrid, tallest: float) -> Array:
    """From the shortest that the lowest section may have to the longest that the tallest would try."""
    sites = (Site(changed(wall, height=height, embedment=0.0)) for wall in walls for height in (grid.course, tallest))
    tried = np.concatenate([tier_space.lengths_to_try(site) for site in sites])
    step = walls[0].search.length.step or usual_choices.LENGTH_STEP
    if (count := int(np.ptp(tried) / step + COUNT_SLACK) + 1) > _MOST_LENGTHS:
        message = f"gives {count:,} lengths; the limit for a whole wall is {_MOST_LENGTHS}. Take a longer step."
        raise refusal(walls[0].file, message, "search.length")
    return np.asarray(tried.min() + step * np.arange(count))


def wall_space(wall: Wall) -> tuple[WallSpace, Cells]:
    assert wall.survey is not None and wall.profile is not None
    # A wrap has one overlap throughout.
    ranges = tuple(
        replace(each, wall=wraps.with_fixed_overlap(each.wall, wall.facing.overlap)) for each in wall.survey.ranges
    )
    walls = tuple(each.wall for n, each in enumerate(ranges) if each.wall not in [other.wall for other in ranges[:n]])
    grid = CourseGrid.of(wall)
    cells = cells_of(changed(wall, survey=replace(wall.survey, ranges=ranges)), walls, grid)
    tallest = cells.tallest(grid)
    sites = [Site(changed(each, height=tallest, embedment=0.0)) for each in walls]
    covers = np.array([max(tier_space.least_top_depth(site, usual_choices.TOP_COVER), _LEAST_COVER) for site in sites])
    room = cells.pieces.top - covers[cells.pieces.wall, None]
    touch = cells.pieces.station[1:, 0] - cells.pieces.station[:-1, 1] < 2 * SAME
    space = WallSpace(
        walls,
        grid,
        covers,
        np.array([tier_space.concrete_depth(site) for site in sites]),
        tallest,
        _lengths(walls, grid, tallest),
        tier_space.product_groups(walls[0], any_kind=False),
        wall.profile.continuous and cells.may_have_joints,
        bool(np.any(touch & (np.abs(room[1:, 0] - room[:-1, 1]) > SAME))),
    )
    for gaps in (space.courses(group).gaps for group in space.groups):
        if tallest / grid.course * (len(gaps) + 1) ** 2 > _MOST_SLOTS:
            message = f"gives more than {_MOST_SLOTS:,} ways to place a layer, which is the limit for a whole wall."
            raise refusal(
                wall.file, f"{message} Take a coarser course or a narrower vertical_spacing.", "search.course"
            )
    return space, cells
