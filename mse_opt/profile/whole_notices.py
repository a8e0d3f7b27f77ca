"""What a whole wall's result says in words: its search space, why a stretch has no design, and its notices."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from mse_opt.analysis.notices.not_checked import unchecked_connections
from mse_opt.analysis.notices.unused_keys import is_not_used
from mse_opt.analysis.wall_check import check, products_in_use
from mse_opt.mechanics.constants import ROUNDING
from mse_opt.model.errors import InputError
from mse_opt.model.results import NotChecked, Outcome
from mse_opt.model.wall import Wall
from mse_opt.model.whole_wall.grades import station_label
from mse_opt.model.whole_wall.whole_results import Differential, Undesigned
from mse_opt.profile.segments.segment_cuts import RESERVE
from mse_opt.profile.segments.segment_search import System, nearest_schedule
from mse_opt.profile.space.course_grid import MainLevels
from mse_opt.profile.space.pieces import Pieces
from mse_opt.profile.space.places import Place, by_levels, extreme_places, section_at
from mse_opt.profile.space.wall_space import WallSpace, problems_of
from mse_opt.search import exact
from mse_opt.search.advice import REMEDIES
from mse_opt.search.space.eligible_products import eligibility_warnings
from mse_opt.search.space.targets import target

_FOLLOWING_THE_TOP = (
    'closer layers to follow the top (search.vertical_spacing.min), or search.margin_on = "strength" if a margin is '
    "asked for"
)
_BY_THE_RULES = (
    "Its sections pass on their own, but no segment was found that keeps the rules of the whole wall. Try a shorter "
    "profile.min_segment, profile.continuous = false, or a greater search.max_products or search.max_zones."
)


def described(wall: Wall, space: WallSpace, system: System) -> Iterator[str]:
    assert wall.profile is not None

    def show(length: float) -> str:
        return wall.display.text(length, "length")

    grid, lengths, groups = space.grid, space.lengths, " or ".join(space.groups)
    yield (
        f"Segments: at least {show(wall.profile.min_segment)} long, with joints on whole units of "
        f"{show(wall.facing.unit_width)} from the first station."
    )
    yield (
        f"Pads: in steps of {show(grid.pad_step)} from elevation {show(grid.datum)}, with no section taller than "
        f"{show(space.tallest)}."
    )
    yield f"Lengths: {len(lengths)} from {show(lengths[0])} to {show(lengths[-1])}, one for each segment."
    yield (
        f"Layers: on courses of {show(grid.course)}. Each ends where it would have less than "
        f"{show(space.covers.min())} of cover."
    )
    yield f"Products: {groups}; one kind, and at most {space.most_products} products, for the whole wall."
    if system.main.own:
        yield (
            "Main levels: every segment has a layer on each, and may add others. They are evenly spaced, or "
            "those of the "
            "tallest section."
        )
    if zones := wall.max_zones:
        yield f"Zones: in a segment, at most {zones} run{'s' * (zones > 1)} of one product."
    if wall.tightening:
        yield "Tightening: below the layers that follow the top, no gap is wider than the one above."
    if wall.search.min_margin > 1:
        yield (
            f"A margin of at least {wall.search.min_margin:g}, on "
            f"{'every check' if wall.search.margin_on == 'all' else 'strength'}."
        )
    if any(each.stability_in_force for each in space.walls):
        yield f"Global stability: {RESERVE - 1:.1%} is kept in hand wherever a segment's section varies."


def _alone(space: WallSpace, pieces: Pieces, pad: int) -> tuple[str, tuple[str, ...]] | None:
    """Why a section of one cell has no design even on its own, and the checks that stop it."""
    places = extreme_places(space, *by_levels(space, pieces, pad), pad)
    for place in dict.fromkeys((places[0], places[-1])):
        section = section_at(space, place)
        try:
            if problems := problems_of(section):
                raise InputError(problems)
            proof = exact.optimize(section).search
        except InputError as error:
            return f"{_where(section, place)}: {replace(error.problems[0], file='')}", ()
        if proof and proof.value is None:
            return " ".join([f"{_where(section, place)}, no layout passes.", *proof.advice]), proof.blocking
    return None


def _where(section: Wall, place: Place) -> str:
    return f"At {station_label(place.station, section.units)}, {section.display.text(section.height, 'length')} high"


def _together(space: WallSpace, group: str, pieces: Pieces, pad: int) -> tuple[str, tuple[str, ...]] | None:
    """What stops the one schedule that comes nearest to suiting all the sections of the stretch."""
    if (schedule := nearest_schedule(space, System(group, MainLevels()), pieces, pad)) is None:
        return None
    failures = []
    for place in extreme_places(space, *by_levels(space, pieces, pad), pad):
        section = section_at(space, place, schedule)
        fixed = len(space.courses(group).gaps) == 1
        for each in check(section).checks if section.layout and section.layout.layers else ():
            if (share := each.margin / target(section.search, each.check, each.detailing, fixed)) < 1 - ROUNDING:
                failures.append((share, each, section, place))
    if not failures:
        return None
    _, worst, section, place = min(failures, key=lambda each: each[0])
    remedy = _FOLLOWING_THE_TOP if worst.check == "spacing" else REMEDIES.get(worst.check)
    return (
        f"No one schedule suits every station. {_where(section, place)}, the nearest has a margin of only "
        f"{math.floor(worst.margin * 1000) / 1000:.3f} in {worst.check.replace('_', ' ')} ({worst.case})."
        + (f" Try {remedy}." if remedy else "")
    ), (worst.check,)


def why_undesigned(
    space: WallSpace, group: str, pieces: Pieces, pads: Sequence[tuple[Pieces, int]], part: Pieces, pad: int
) -> Undesigned:
    """`pads` holds some cells of the stretch, the tallest first, each with its highest pad. `pad` suits `part`."""
    found = next(filter(None, (_alone(space, *each) for each in pads)), None) or _together(space, group, part, pad)
    reason, blocking = found or (_BY_THE_RULES, ())
    return Undesigned(
        start=float(pieces.station[0, 0]), end=float(pieces.station[-1, 1]), reason=reason, blocking=blocking
    )


def _kind(text: str) -> str:
    """Notices that differ only in their figures are of one kind."""
    return re.sub(r"(?<![\w.])\d[\d,]*(?:\.\d+)?(?= ?(?:[a-zA-Z%°]|[,.;)]|$))", "#", text)


def not_checked(outcomes: Sequence[Outcome], settles: Differential | None) -> tuple[NotChecked, ...]:
    """`outcomes` run from the tallest down. Of each kind, the first is kept."""
    found: dict[tuple[str, str], NotChecked] = {}
    for each in (each for outcome in outcomes for each in outcome.not_checked):
        found.setdefault((each.check, "" if each.demand else _kind(each.reason)), each)
    if demands := [each.demand for outcome in outcomes for each in outcome.not_checked if each.demand]:
        used = {product.name: product for outcome in outcomes for product in products_in_use(outcome.wall)}
        (found["connection", ""],) = unchecked_connections(outcomes[0].wall, list(used.values()), max(demands))
    own = [
        NotChecked("corners", "the wall is taken as straight in plan, so corners, curves and its ends are not designed")
    ]
    if settles is None:
        own.append(NotChecked("differential_settlement", "no soil has a compression_index or a hough_index"))
    elif settles.limit is None:
        own.append(
            NotChecked(
                "differential_settlement", "GEC 11 has no limit for a wrap; give profile.max_differential_settlement"
            )
        )
    elif any(outcome.settlement is None for outcome in outcomes):
        own.append(
            NotChecked(
                "differential_settlement", "beside the ranges whose soils have no compression_index or hough_index"
            )
        )
    return (*own, *found.values())


def warnings(wall: Wall, space: WallSpace, by_wall: Mapping[int, Sequence[Outcome]], joints: int) -> tuple[str, ...]:
    """Each list of outcomes runs from the tallest down."""
    assert wall.profile is not None
    found = {text: text for text in wall.warnings}
    for outcomes in by_wall.values():
        for text in (text for outcome in outcomes for text in outcome.warnings if text not in wall.warnings):
            # A key that only some sections read is used.
            if not is_not_used(text) or all(text in outcome.warnings for outcome in outcomes):
                found.setdefault(_kind(text), text)
    for each in [outcome.wall for outcomes in by_wall.values() for outcome in outcomes] or [space.walls[0]]:
        found |= {text: text for text in eligibility_warnings(each)}
    return tuple(dict.fromkeys((*found.values(), *_own_warnings(wall, space, joints))))


def _own_warnings(wall: Wall, space: WallSpace, joints: int) -> Iterator[str]:
    assert wall.profile is not None
    given = {
        "soil.layers": any(each.soil.layers for each in space.walls),
        "water": any(each.water for each in space.walls),
    }
    given["soil.foundation.water_depth"] = any(each.soil.foundation.water_depth is not None for each in space.walls)
    if keys := [name for name, there in given.items() if there]:
        yield (
            f"The levels in {' and '.join(keys)} count from each segment's own pad, and so step with it. Give those "
            "that are safe under every pad, or change them by station with profile.ranges."
        )
    missing = [f"profile.{name}" for name in ("segment_price", "step_price") if getattr(wall.profile, name) is None]
    if missing and joints:
        segment, step = wall.profile.joint_prices
        yield (
            f"A change of segment is priced at {segment:,g} {wall.currency}, and a step in the pad at {step:,g} more. "
            f"Give {' and '.join(missing)} in place of {'these' if len(missing) > 1 else 'the'} illustrative "
            f"price{'s' * (len(missing) > 1)}."
        )
