"""What a search may choose from when the file does not say: layouts that each facing can be built with."""

import math
from dataclasses import dataclass

from mse_opt.checks.detailing import horizontal_limit
from mse_opt.mechanics.constants import FOOT, INCH
from mse_opt.model.products import Family, Mat, Strip
from mse_opt.model.wall import Wall

LENGTH_STEP = OVERLAP_STEP = 0.5 * FOOT
# The longest length tried: this many times the height, and never less than the next.
LENGTH_REACH = 2.0
SHORTEST_REACH = 20 * FOOT
# Enough fill over the top layer to place and compact.
TOP_COVER = 6 * INCH
# Lets a limit typed in one unit admit a multiple of a step typed, to four or five digits, in another.
COUNT_SLACK = 1e-4


@dataclass(frozen=True)
class Courses:
    course: float
    least_spacing: float
    greatest_spacing: float
    top: float
    bottom: float

    def count(self, distance: float) -> int:
        """The whole courses in it."""
        return math.floor(distance / self.course + COUNT_SLACK)

    @property
    def gaps(self) -> range:
        """In courses."""
        return range(
            max(math.ceil(self.least_spacing / self.course - COUNT_SLACK), 1), self.count(self.greatest_spacing) + 1
        )


_COURSES = {
    # Panels take steel on rows 30 in apart, starting half a row up; geosynthetics may use the half rows too.
    "panel": Courses(15 * INCH, 15 * INCH, 30 * INCH, 36 * INCH, 15 * INCH),
    "block": Courses(8 * INCH, 8 * INCH, 24 * INCH, 24 * INCH, 8 * INCH),
    "wire": Courses(18 * INCH, 18 * INCH, 18 * INCH, 24 * INCH, 18 * INCH),
    "wrap": Courses(6 * INCH, 6 * INCH, 18 * INCH, 18 * INCH, 6 * INCH),
}
_STEEL_ON_PANELS = Courses(15 * INCH, 30 * INCH, 30 * INCH, 36 * INCH, 15 * INCH)

# Horizontal spacings of steel, in widths of a facing unit.
_STRIP_SPACINGS = {
    "panel": (1 / 2, 1 / 3, 1 / 4, 1 / 5, 1 / 6),
    "block": (2, 1, 1 / 2),
    "wire": (1 / 3, 1 / 4, 1 / 6, 1 / 8),
}
_MAT_SPACINGS = {"panel": (1, 1 / 2), "block": (3, 2), "wire": (1, 1 / 2)}
# Close spacings put a whole number on each unit: the fewest that hold it, and up to so many counts of mats or strips.
_CLOSE_COUNTS = {"panel": (2, 5), "wire": (2, 3)}
# As in GEC 11's examples E3 and E4.
_WIDEST_STRIPS, _WIDEST_MATS = 2.5 * FOOT, 5 * FOOT
_SLACK = 1e-9


def courses(wall: Wall, family: Family) -> Courses:
    """The facing's own, with whatever `[search]` changes."""
    search = wall.search
    usual = _STEEL_ON_PANELS if (wall.facing.kind, family) == ("panel", "steel") else _COURSES[wall.facing.kind]
    course, given = search.course or usual.course, search.vertical_spacing
    own_grid = search.course is not None or given.max is not None
    return Courses(
        course,
        given.min or (course if own_grid else usual.least_spacing),
        given.max or max(usual.greatest_spacing, given.min or course),
        search.max_top_depth or max(usual.top, course),
        search.max_bottom_height or max(usual.bottom, course),
    )


def spacings(wall: Wall, product: Strip | Mat) -> list[float]:
    facing, strip = wall.facing, isinstance(product, Strip)
    if not (wall.defaults.close_spacings and facing.kind in _CLOSE_COUNTS):
        return [share * facing.unit_width for share in (_STRIP_SPACINGS if strip else _MAT_SPACINGS)[facing.kind]]
    widest = min(horizontal_limit(wall, product), _WIDEST_STRIPS if strip else _WIDEST_MATS)
    fewest = math.ceil(facing.unit_width / widest - _SLACK)
    return [facing.unit_width / (fewest + more) for more in range(_CLOSE_COUNTS[facing.kind][strip])]
