"""Spencer's method: forces and moments both balance, with all forces between slices at one tilt.

A layer acts as a slice of no width where the surface cuts it.
"""

import math

from mse_opt.mechanics.arrays.compiling import compiled
from mse_opt.mechanics.arrays.tables_of_records import Table
from mse_opt.mechanics.slice_equilibrium import interslice_force
from mse_opt.stability.compiled.equilibrium import mobilised, of_soil
from mse_opt.stability.compiled.layer_holds import Hold
from mse_opt.stability.compiled.packed import Rules, clip
from mse_opt.stability.compiled.slices import Slice
from mse_opt.stability.compiled.surfaces import Surface

_STEPS, _NUDGE, _PRECISION = 14, 1e-6, 1e-8
STEEPEST_TILT, LEAST_TILT = math.radians(65), math.radians(-5)
_LEAST_DIVISOR = 0.1
_THINNEST = 1e-6


@compiled
def residuals(
    rules: Rules, surface: Surface, slices: Table[Slice], holds: Table[Hold], share: float, angle: float
) -> tuple[float, float, bool]:
    """Of the forces and of the moments, both without dimension, and whether every divisor is sound."""
    soil, reinforcement, _ = mobilised(rules, surface, share, len(holds) > 0)
    tilt, first = (math.cos(angle), math.sin(angle)), slices[0]
    force, moment, scale, sound = 0.0, 0.0, 1e-9, True
    for piece in slices:
        weight, inertia = piece.weight + piece.dead + piece.live, rules.acceleration * piece.weight
        at_ground, secant = rules.acceleration * piece.dead + piece.push, 1 / piece.cosine
        cohesion, uplift = soil * piece.cohesion * piece.width * secant, piece.uplift * secant
        between, divisor = interslice_force(
            weight, inertia + at_ground, cohesion, uplift, soil * piece.friction, (piece.cosine, piece.sine), tilt
        )
        force, scale = force + between, scale + weight
        moment += between * (tilt[1] * (piece.x - first.x) - tilt[0] * (piece.y - first.y))
        moment -= (inertia / 2 + at_ground) * (piece.top - piece.y)
        sound &= divisor > _LEAST_DIVISOR or piece.width <= _THINNEST
    for each in holds:
        base, pull = (each.cosine, each.sine), -reinforcement * each.force
        along, up = base if rules.tangent else (1.0, 0.0)
        between, divisor = interslice_force(pull * up, pull * along, 0.0, 0.0, soil * rules.fill_friction, base, tilt)
        force += between
        moment += between * (tilt[1] * (each.x - first.x) - tilt[0] * (each.y - first.y))
        sound &= divisor > _LEAST_DIVISOR
    return force / scale, moment / (scale * (surface.end - surface.start)), sound


@compiled
def spencer(rules: Rules, surface: Surface, slices: Table[Slice], holds: Table[Hold], start: float) -> float:
    """By Newton's method from another method's factor. NaN where it does not converge."""
    share, tilt = 1 / start, 0.2
    used = mobilised(rules, surface, share, len(holds) > 0)
    for piece in slices:
        piece.live *= of_soil(rules, surface, piece, (piece.cohesion, piece.friction), used)[2]
    for _ in range(_STEPS):
        force, moment, sound = residuals(rules, surface, slices, holds, share, tilt)
        a, c, _ = residuals(rules, surface, slices, holds, share + _NUDGE, tilt)
        b, d, _ = residuals(rules, surface, slices, holds, share, tilt + _NUDGE)
        a, b, c, d = a - force, b - force, c - moment, d - moment
        more, turn = (
            _NUDGE * (b * moment - d * force) / (a * d - b * c),
            _NUDGE * (c * force - a * moment) / (a * d - b * c),
        )
        if math.isfinite(more + turn):
            damping = max(abs(more) / (0.3 * share), abs(turn) / 0.25, 1.0)
            share, tilt = share + more / damping, clip(tilt + turn / damping, -STEEPEST_TILT, STEEPEST_TILT)
        if abs(force) + abs(moment) < _PRECISION:
            # The equations have a second root, at which the slices would drag each other the wrong way.
            return 1 / share if sound and tilt > LEAST_TILT else math.nan
    return math.nan
