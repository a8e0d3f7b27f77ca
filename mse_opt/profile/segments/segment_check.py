"""The last check of a segment: the ordinary one at its extreme sections, and again at every foot between."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from mse_opt.analysis.governing import bearing_pressure, rows, tier_batches
from mse_opt.analysis.wall_check import check, global_checks
from mse_opt.checks.settlement import settlement_profile
from mse_opt.mechanics.constants import FOOT, ROUNDING
from mse_opt.model.results import Check, Outcome
from mse_opt.model.wall import Wall
from mse_opt.model.whole_wall.whole_results import Segment, StationCheck, StationSection
from mse_opt.profile.segments.segment_search import System, design_segment
from mse_opt.profile.segments.segment_takeoff import layer_runs, segment_takeoff
from mse_opt.profile.space.pieces import Pieces
from mse_opt.profile.space.places import Place, Schedule, by_levels, extreme_places, places_every, section_at
from mse_opt.profile.space.wall_space import WallSpace
from mse_opt.search.space.targets import target

# Where an extreme section is this close to its limit of global stability, every foot gets a search of its own.
_CLOSE = 1.02
_MOST_REDESIGNS, _DEEPER = 6, (1, 2, 4, 8, 12)


@dataclass(frozen=True)
class CheckedSegment:
    """`settlements` pairs stations with the settlement at the face. `outcomes` pairs ranges with sections of theirs."""

    segment: Segment
    settlements: tuple[tuple[float, float], ...]
    outcomes: tuple[tuple[int, Outcome], ...]


@dataclass(frozen=True)
class _Section:
    checks: tuple[Check, ...]
    pressure: float
    settlement: float | None

    @property
    def margin(self) -> float:
        return min(each.margin for each in self.checks if not each.detailing)


def _checked(wall: Wall, stable: bool) -> _Section:
    batches = tier_batches(wall)
    checks = [row.check for row in rows(wall, batches)]
    if stable and wall.stability_in_force:
        from mse_opt.stability.critical_surface import critical_surfaces

        checks += global_checks(wall, critical_surfaces(wall))
    settlement = settlement_profile(batches[0].base)
    return _Section(tuple(checks), bearing_pressure(batches[0]), settlement.at_face if settlement else None)


def _short(wall: Wall, section: _Section) -> Iterator[Check]:
    for each in section.checks:
        if not each.margin >= target(wall.search, each.check, each.detailing, True) * (1 - ROUNDING):
            yield each


def check_segment(
    space: WallSpace,
    system: System,
    whole: Pieces,
    pad: int,
    schedule: Schedule,
    origin: float,
    searched: Collection[str],
) -> CheckedSegment | StationCheck:
    """If a section fails, the segment is designed again with it, and then on deeper pads. Returns the failure if that
    does not help. Facing units count from the station `origin`, and `searched` holds the keys that the search read.
    """
    first = _on_one_pad(space, system, whole, pad, schedule, origin, searched)
    for lower in (pad - steps for steps in _DEEPER if isinstance(first, StationCheck)):
        if whole.top.max() - space.grid.elevation(lower) > space.tallest:
            break
        if again := design_segment(space, system, whole, lower).schedule:
            found = _on_one_pad(space, system, whole, lower, again, origin, searched)
            if isinstance(found, CheckedSegment):
                return found
    return first


def _on_one_pad(
    space: WallSpace,
    system: System,
    whole: Pieces,
    pad: int,
    schedule: Schedule,
    origin: float,
    searched: Collection[str],
) -> CheckedSegment | StationCheck:
    pieces, levels = by_levels(space, whole, pad)
    extremes, between = extreme_places(space, pieces, levels, pad), places_every(space, pieces, levels, pad, FOOT)
    also: list[Place] = []
    for _ in range(_MOST_REDESIGNS):
        found = {place: _checked(section_at(space, place, schedule), True) for place in extremes}
        limit = _CLOSE * space.walls[0].search.min_margin
        close = any(each.check == "global" and each.margin < limit for one in found.values() for each in one.checks)
        for place in between:
            if place not in found:
                found[place] = _checked(section_at(space, place, schedule), close)
        failures = [(place, each) for place, one in found.items() for each in _short(space.walls[0], one)]
        if not failures:
            break
        place, worst = min(failures, key=lambda pair: pair[1].margin)
        also.append(place)
        if (again := design_segment(space, system, whole, pad, also=also).schedule) is None:
            break
        schedule = again
    if failures:
        return StationCheck(place.station, worst)

    named = {
        "tallest": max(extremes, key=lambda each: each.height),
        "lowest": min(extremes, key=lambda each: each.height),
    }
    closest = min(found, key=lambda each: found[each].margin)
    if found[closest].margin < min(found[each].margin for each in named.values()) * (1 - ROUNDING):
        named["governing"] = closest
    of_walls = {place.wall: place for place in sorted(extremes, key=lambda each: each.height)}
    outcomes = {
        place: check(section_at(space, place, schedule), searched)
        for place in dict.fromkeys((*named.values(), *of_walls.values()))
    }
    lowest: dict[tuple[str, str], StationCheck] = {}
    for place, checks in (
        *((p, o.checks) for p, o in outcomes.items()),
        *((p, one.checks) for p, one in found.items()),
    ):
        for each in checks:
            if (key := (each.check, each.case)) not in lowest or each.margin < lowest[key].check.margin:
                lowest[key] = StationCheck(place.station, each)
    segment = Segment(
        start=float(pieces.station[0, 0]),
        end=float(pieces.station[-1, 1]),
        pad=space.grid.elevation(pad),
        length=schedule.length,
        layers=layer_runs(space, pieces, levels, pad, schedule),
        takeoff=segment_takeoff(space, pieces, levels, pad, schedule, origin),
        bearing_pressure=max(each.pressure for each in found.values()),
        sections={name: StationSection(place.station, outcomes[place]) for name, place in named.items()},
        margins=tuple(lowest.values()),
        checked=len(found),
    )
    settlements = tuple((place.station, at) for place in between if (at := found[place].settlement) is not None)
    return CheckedSegment(segment, settlements, tuple((place.wall, each) for place, each in outcomes.items()))
