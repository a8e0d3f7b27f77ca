"""A critical surface slice by slice, with the terms whose sums give its factor of safety."""

import math
from dataclasses import dataclass, replace
from types import SimpleNamespace
from typing import Any

import numpy as np

from mse_opt.mechanics.arrays.tables_of_records import table
from mse_opt.mechanics.slice_equilibrium import base_divisor
from mse_opt.model.wall import Wall
from mse_opt.stability.compiled import kernels
from mse_opt.stability.compiled.equilibrium import Mobilised, mobilised, of_force, of_soil
from mse_opt.stability.compiled.slices import SLICES
from mse_opt.stability.compiled.spencer import LEAST_TILT, STEEPEST_TILT, residuals
from mse_opt.stability.critical_surface import Trial, critical_trials
from mse_opt.stability.reinforced_section import FINE, room_for

# A narrower slice only parts two cuts that lie side by side.
_SLIVER = 1e-4
_TILTS_TRIED, _HALVINGS = 36, 40


@dataclass(frozen=True, kw_only=True)
class SliceRow:
    """`x` and `y` are the middle of its base. `load` and `push` act at the ground, down and towards the face.

    Under Spencer's method nothing is `resisting`, and `driving` is the net force that it needs from its neighbours.
    """

    x: float
    y: float
    width: float
    height: float
    angle: float
    weight: float
    load: float
    push: float
    uplift: float
    cohesion: float
    friction_angle: float
    divisor: float
    resisting: float
    driving: float


@dataclass(frozen=True, kw_only=True)
class LayerRow:
    """`effect` is its part of the balance: its force times its gain, or under Spencer's method its net force."""

    x: float
    y: float
    angle: float
    force: float
    effect: float


@dataclass(frozen=True, kw_only=True)
class SliceTable:
    """`tilt` is that of the forces between slices. The two factors are those on the soil and on the layers."""

    case: str
    spencer: bool
    moments: bool
    tilt: float
    soil_factor: float
    layer_factor: float
    acceleration: float
    tangent: bool
    fill_angle: float
    slices: tuple[SliceRow, ...]
    layers: tuple[LayerRow, ...]


def _plain(record: Any) -> Any:
    """Python reads the fields of a record slowly."""
    return SimpleNamespace(**dict(zip(record.dtype.names, record.item(), strict=True)))


def _spencer_tilt(rules: Any, surface: Any, slices: Any, holds: Any, share: float) -> float:
    """At which the forces balance. Of several, that at which the moments do too."""

    def force(tilt: float) -> float:
        return residuals(rules, surface, slices, holds, share, tilt)[0]

    tilts, roots = np.linspace(LEAST_TILT, STEEPEST_TILT, _TILTS_TRIED).tolist(), []
    signs = [force(each) > 0 for each in tilts]
    for at in np.flatnonzero(np.diff(signs)).tolist():
        low, high = tilts[at : at + 2]
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (middle, high) if (force(middle) > 0) == signs[at] else (low, middle)
        roots.append(low)
    return min(
        roots or tilts, key=lambda tilt: sum(map(abs, residuals(rules, surface, slices, holds, share, tilt)[:2]))
    )


def _slice_row(rules: Any, surface: Any, piece: Any, used: Mobilised) -> SliceRow:
    def balance(each: Any, strength: tuple[float, float]) -> float:
        fixed, gain, _ = of_soil(rules, surface, each, strength, used)
        return fixed + gain * each.weight

    strength = piece.cohesion, piece.friction
    live = piece.live * of_soil(rules, surface, piece, strength, used)[2]
    # With the traffic that drives taken as fixed, the balance is linear in the loads, and so parts into its two sides.
    held = SimpleNamespace(**vars(piece) | {"live": 0.0, "weight": 0.0, "dead": 0.0, "push": 0.0})
    held.uplift = piece.uplift - (piece.weight + piece.dead + live)
    resisting = balance(held, strength)
    return SliceRow(
        x=piece.x,
        y=piece.y,
        width=piece.width,
        height=piece.top - piece.y,
        angle=math.atan2(piece.sine, piece.cosine),
        weight=piece.weight,
        load=piece.dead + live,
        push=rules.acceleration * piece.dead + piece.push,
        uplift=piece.uplift,
        cohesion=piece.cohesion,
        friction_angle=math.atan(piece.friction),
        divisor=float(base_divisor(piece.cosine, piece.sine, used.soil * piece.friction)),
        resisting=float(resisting / used.soil),
        driving=float(resisting - balance(piece, strength)),
    )


def _net_force(
    rules: Any, surface: Any, slices: list[Any], holds: list[Any], alone: Any, share: float, tilt: float
) -> float:
    """Of one slice or layer, by Spencer's method: what the sum of the forces loses without it."""

    def total(slices: list[Any], holds: list[Any]) -> float:
        weight = sum(each.weight + each.dead + each.live for each in slices) + 1e-9
        return float(residuals(rules, surface, slices, holds, share, tilt)[0] * weight)  # type: ignore[arg-type]

    # A layer's place is kept by one with no force, since the factor may depend on there being any.
    idle = [SimpleNamespace(**vars(each) | {"force": 0.0}) if each is alone else each for each in holds]
    return total(slices, holds) - total([each for each in slices if each is not alone], idle)


def _table(trial: Trial, surfaces: Any) -> SliceTable:
    section, layers = trial.packed, trial.reinforced.layers
    room, found = room_for(section, SLICES, len(layers)), table(kernels.Factor, 1, factor=np.inf)
    kernels.judge(section, layers, surfaces, SLICES, FINE, room, found)
    rules, surface, result = (_plain(each[0]) for each in (section.rules, surfaces, found))
    slices = [_plain(each) for each in room.slices if each["width"] > 0]  # type: ignore[index]
    holds = [_plain(each) for each in room.holds if each["force"] > 0]  # type: ignore[index]
    share, by_spencer = 1 / result.factor, bool(rules.spencer and result.converged and result.factor != result.linear)
    used = mobilised(rules, surface, share, bool(holds))
    tilt = _spencer_tilt(rules, surface, slices, holds, share) if by_spencer else math.atan2(used.tilt[1], used.tilt[0])
    rows = []
    for piece in (piece for piece in slices if piece.width > _SLIVER):
        row = _slice_row(rules, surface, piece, used)
        if by_spencer:
            net = _net_force(rules, surface, slices, holds, piece, share, tilt)
            row = replace(row, load=piece.dead + piece.live, resisting=0.0, driving=net)
        rows.append(row)

    def effect(each: Any) -> float:
        if by_spencer:
            return _net_force(rules, surface, slices, holds, each, share, tilt)
        return float(each.force * of_force(rules, surface, each.y, (each.cosine, each.sine), used) / used.reinforcement)

    return SliceTable(
        case=trial.load_case.case,
        spencer=by_spencer,
        moments=bool(surface.circle and not rules.janbu),
        tilt=tilt,
        soil_factor=1 / used.soil,
        layer_factor=1 / used.reinforcement,
        acceleration=rules.acceleration,
        tangent=rules.tangent,
        fill_angle=math.atan(rules.fill_friction),
        slices=tuple(rows),
        layers=tuple(
            LayerRow(x=e.x, y=e.y, angle=math.atan2(e.sine, e.cosine), force=e.force, effect=effect(e)) for e in holds
        ),
    )


def slice_tables(wall: Wall) -> list[SliceTable]:
    """For each case. The search is made again, and always gives the same surfaces."""
    return [_table(trial, minima.surfaces[:1]) for trial, minima, _ in critical_trials(wall)]
