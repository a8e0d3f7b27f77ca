"""The one grid of elevations on which pads and layers lie, and the embedment that a pad must have."""

import math
from dataclasses import dataclass

import numpy as np

from mse_opt.mechanics.constants import FOOT, INCH, Array, Indices, Mask
from mse_opt.model.errors import refusal
from mse_opt.model.keys import changed
from mse_opt.model.wall import Wall
from mse_opt.profile.space.pieces import Pieces
from mse_opt.search.space import usual_choices
from mse_opt.search.space.usual_choices import COUNT_SLACK, Courses
from mse_opt.section.geometry import least_embedment

# Indiana DOT, standard specifications, 731: half a panel.
_PANEL_STEP, _PANEL_HEIGHT = 30 * INCH, 5 * FOOT
# So tall that only the share of the height decides its embedment.
_VERY_TALL = 1e6
_MOST_PHASES = 4


@dataclass(frozen=True)
class CourseGrid:
    """Pads are numbered from the datum, `pad_courses` apart. A layer's level is its count of courses above its pad."""

    datum: float
    course: float
    pad_courses: int
    unit_height: float

    @staticmethod
    def of(wall: Wall) -> "CourseGrid":
        assert wall.profile is not None
        given, panels = wall.profile.pad_step, wall.facing.kind == "panel"
        course = usual_choices.courses(wall, "geosynthetic").course
        count = max(round((given or _PANEL_STEP * panels) / course), 1)
        if given and not math.isclose(given, count * course, rel_tol=1e-3):
            step, each = (wall.display.text(value, "length") for value in (given, course))
            message = f"is {step}, which is no multiple of the course, {each}. Change it, or search.course."
            raise refusal(wall.file, message, "profile.pad_step")
        usual = max(round(_PANEL_HEIGHT * panels / course), 1) * course
        return CourseGrid(wall.profile.datum, course, count, wall.profile.unit_height or usual)

    @property
    def pad_step(self) -> float:
        return self.course * self.pad_courses

    def elevation(self, pad: int) -> float:
        return self.datum + pad * self.pad_step

    def pad_under(self, elevation: Array) -> Indices:
        """The highest pad that is not above it."""
        return np.floor((elevation - self.datum) / self.pad_step + 1e-7).astype(np.intp)

    def levels_in(self, room: Array) -> Indices:
        return np.floor(room / self.course + COUNT_SLACK).astype(np.intp)


def embedment_line(pieces: Pieces, walls: tuple[Wall, ...]) -> tuple[Pieces, Array]:
    """The highest that a pad may lie, at the ends of pieces over which that is straight.

    The minimum embedment is a fixed depth, or a share of the height from the pad to the top if that is more.
    """
    depth = np.array([max(least_embedment(changed(wall, height=0.0), 0), wall.embedment or 0.0) for wall in walls])
    share = np.array([least_embedment(changed(wall, height=_VERY_TALL), 0) / _VERY_TALL for wall in walls])

    def by_height(pieces: Pieces) -> Array:
        return (share / (1 - share))[pieces.wall, None] * (pieces.top - pieces.bottom)

    pieces = pieces.split_at_zero(by_height(pieces) - depth[pieces.wall, None])
    return pieces, pieces.bottom - np.maximum(by_height(pieces), depth[pieces.wall, None])


@dataclass(frozen=True)
class MainLevels:
    """The courses, counted from the datum, on which every segment has a layer if it reaches them.

    They are those of `own`, and every `step` courses above and below these. With no `own`, there are none.
    """

    own: tuple[int, ...] = ()
    step: int = 1

    def above(self, pad: int, grid: CourseGrid, levels: int) -> Mask:
        """For each level from 1 to `levels`."""
        if not self.own:
            return np.zeros(levels, dtype=bool)
        course = pad * grid.pad_courses + np.arange(1, levels + 1)
        beyond = np.maximum(min(self.own) - course, course - max(self.own))
        return np.isin(course, self.own) | ((beyond > 0) & (beyond % self.step == 0))


def even_levels(courses: Courses, grid: CourseGrid) -> list[MainLevels]:
    """Evenly spaced, at the widest spacing and at two thirds of it. Closer ones are among these, with layers added."""
    gaps = courses.gaps
    if not gaps or (len(gaps) == 1 and grid.pad_courses % gaps[0] == 0 and courses.count(courses.bottom) == 1):
        # Every segment has its layers at the same elevations in any case.
        return [MainLevels()]
    steps = dict.fromkeys((gaps[-1], max(math.ceil(2 * gaps[-1] / 3), gaps[0])))
    phases = {step: range(0, step, math.ceil(step / _MOST_PHASES)) for step in steps}
    return [MainLevels((phase,), step) for step in steps for phase in phases[step]]
