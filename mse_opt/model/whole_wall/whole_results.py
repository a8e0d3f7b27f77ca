"""What the design of a whole wall found. Amounts are for the whole length, in the model's units."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import TypeVar

from mse_opt.mechanics.constants import ROUNDING
from mse_opt.model.results import Check, NotChecked, Outcome, Proof
from mse_opt.model.wall import Wall
from mse_opt.model.whole_wall.grades import Grades

Name = TypeVar("Name")


@dataclass(frozen=True, kw_only=True)
class LayerRun:
    """One layer between two stations. Under a top that dips, a segment has several runs at one elevation."""

    elevation: float
    start: float
    end: float
    product: str
    spacing: float | None  # of steel
    coverage: float


@dataclass(frozen=True, kw_only=True)
class WallTakeoff:
    length: float = 0.0
    face_area: float = 0.0  # as built: from the pad to the top
    envelope_area: float = 0.0  # from the minimum embedment to the top
    exposed_area: float = 0.0
    facing_units: int = 0
    fill: float = 0.0
    excavation: float = 0.0
    pad_steps: int = 0
    joints: int = 0  # changes of segment
    # By product: the plan area of a geosynthetic, or the mass of steel; the length of strips or mats; and their cost.
    amounts: Mapping[str, float] = field(default_factory=dict)
    steel_lengths: Mapping[str, float] = field(default_factory=dict)
    product_costs: Mapping[str, float] = field(default_factory=dict)
    placed_area: float = 0.0  # in plan, of every layer
    costs: Mapping[str, float] = field(default_factory=dict)

    @property
    def cost(self) -> float:
        return sum(self.costs.values())


def added(parts: Iterable[Mapping[Name, float]]) -> dict[Name, float]:
    total: dict[Name, float] = {}
    for part in parts:
        for name, value in part.items():
            total[name] = total.get(name, 0.0) + value
    return total


def total_takeoff(parts: Sequence[WallTakeoff]) -> WallTakeoff:
    columns = {
        each.name: [getattr(part, each.name) for part in (WallTakeoff(), *parts)] for each in fields(WallTakeoff)
    }
    totals = {
        name: added(values) if isinstance(values[0], Mapping) else sum(values) for name, values in columns.items()
    }
    return WallTakeoff(**totals)  # type: ignore[arg-type]


@dataclass(frozen=True)
class StationCheck:
    station: float
    check: Check


@dataclass(frozen=True)
class StationSection:
    station: float
    outcome: Outcome


@dataclass(frozen=True, kw_only=True)
class Segment:
    """Its takeoff includes the step and the change of segment at its start."""

    start: float
    end: float
    pad: float
    length: float
    layers: tuple[LayerRun, ...]  # from the top down
    takeoff: WallTakeoff
    bearing_pressure: float  # the greatest under static loads, factored unless the basis is one of allowable stress
    # The "tallest", the "lowest", and the "governing" one if that is neither.
    sections: Mapping[str, StationSection]
    margins: tuple[StationCheck, ...]  # the lowest of each check and case
    checked: int  # how many different sections

    @property
    def cost(self) -> float:
        return self.takeoff.cost

    @property
    def governing(self) -> StationSection:
        return min(self.sections.values(), key=lambda each: strength_margin(each.outcome))


def strength_margin(outcome: Outcome) -> float:
    return outcome.governing.margin if outcome.governing else 0.0


@dataclass(frozen=True, kw_only=True)
class Undesigned:
    """A stretch that needs a wall and has none."""

    start: float
    end: float
    reason: str
    blocking: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Differential:
    """Settlement along the face. `gradient` is the steepest, between `start` and `end`."""

    profile: tuple[tuple[float, float], ...]
    gradient: float
    start: float
    end: float
    limit: float | None
    clause: str

    @property
    def passes(self) -> bool:
        return self.limit is None or self.gradient <= self.limit * (1 + ROUNDING)


@dataclass(frozen=True, kw_only=True, eq=False)
class WholeOutcome:
    """The cost, its bound and the takeoff are those of the segments, and leave out whatever is `undesigned`."""

    wall: Wall
    segments: tuple[Segment, ...]
    undesigned: tuple[Undesigned, ...]
    search: Proof
    tallest_throughout: float | None  # the cost with the tallest section's own optimum over the whole length
    differential: Differential | None
    not_checked: tuple[NotChecked, ...]
    warnings: tuple[str, ...]

    @property
    def grades(self) -> Grades:
        assert self.wall.survey is not None
        return self.wall.survey.grades

    @property
    def takeoff(self) -> WallTakeoff:
        return total_takeoff([segment.takeoff for segment in self.segments])

    @property
    def cost(self) -> float:
        return sum(segment.cost for segment in self.segments)

    @property
    def passes(self) -> bool:
        settles = self.differential is None or self.differential.passes
        checked = all(each.check.passes for segment in self.segments for each in segment.margins)
        return bool(self.segments) and not self.undesigned and checked and settles

    @property
    def governing(self) -> StationSection | None:
        """The section with the lowest margin of strength."""
        sections = (segment.governing for segment in self.segments)
        return min(sections, key=lambda each: strength_margin(each.outcome), default=None)
