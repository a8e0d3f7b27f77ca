"""Differential settlement along the face (GEC 11 2.8.3 and table 2-3)."""

from collections.abc import Sequence

import numpy as np

from mse_opt.mechanics.constants import FOOT, ROUNDING
from mse_opt.model.wall import Wall
from mse_opt.model.whole_wall.whole_results import Differential

# Each section settles as if the wall were endless, so its figure jumps at a joint where the ground's would not.
# Stations this far apart are therefore compared. The distance is our own.
GAUGE = 20 * FOOT
_LIMITS = {"block": 1 / 200, "wire": 1 / 50}
# With joints 3/4 in wide: the greatest area of a panel, and its limit. Larger ones count as full-height panels.
_PANELS = ((30 * FOOT**2, 1 / 100), (75 * FOOT**2, 1 / 200), (np.inf, 1 / 500))


def differential_limit(wall: Wall, unit_height: float) -> tuple[float | None, str]:
    """With its source. GEC 11 has none for a wrap."""
    if wall.profile and (given := wall.profile.max_differential_settlement):
        return given, "profile.max_differential_settlement"
    if wall.facing.kind != "panel":
        return _LIMITS.get(wall.facing.kind), "GEC 11 2.8.3"
    area = wall.facing.unit_width * unit_height
    return next(limit for most, limit in _PANELS if area <= most * (1 + ROUNDING)), "GEC 11 2.8.3 and table 2-3"


def differential(
    wall: Wall, unit_height: float, settlements: Sequence[tuple[float, float]], runs: Sequence[tuple[float, float]]
) -> Differential | None:
    """`settlements` are about a foot apart wherever there are data, and `runs` are the unbroken lengths of wall."""
    if not settlements:
        return None
    stations, amounts = np.array(settlements).T
    run = np.searchsorted([start for start, _ in runs], stations + 1e-5)
    breaks = np.flatnonzero((np.diff(run) != 0) | (np.diff(stations) > 1.5 * FOOT)) + 1
    steepest = (-1.0, 0.0, 0.0)
    for at, settled in zip(np.split(stations, breaks), np.split(amounts, breaks), strict=True):
        # Near an end, and on a short wall, the other station is the last that there is.
        for ahead in (np.minimum(at + GAUGE, at[-1]), np.maximum(at - GAUGE, at[0])):
            gauge = max(min(GAUGE, at[-1] - at[0]), FOOT)
            gradient = np.abs(np.interp(ahead, at, settled) - settled) / gauge
            row = int(gradient.argmax())
            steepest = max(
                steepest, (float(gradient[row]), float(min(at[row], ahead[row])), float(max(at[row], ahead[row])))
            )
    limit, clause = differential_limit(wall, unit_height)
    return Differential(
        profile=tuple(settlements), gradient=steepest[0], start=steepest[1], end=steepest[2], limit=limit, clause=clause
    )
