"""Settings and results of global stability."""

from dataclasses import dataclass
from typing import Literal

from mse_opt.model.keys import key


@dataclass(frozen=True, kw_only=True)
class Stability:
    enabled: bool = key("Whether to analyse global stability.", default=True)
    method: Literal["bishop", "spencer", "janbu"] = key("The method of slices.", default="bishop")
    factor_on: Literal["soil", "both", "reinforcement"] = key("What the factor of safety divides.", default="soil")
    surcharge: bool = key("Whether the loads on the ground drive the slip.", default=True)
    soil_in_front: bool = key("Whether the soil in front of the embedded face resists.", default=False)
    required: float | None = key("Minimum factor of safety; the basis's if left out.", at_least=1, default=None)
    force_direction: Literal["horizontal", "tangent"] = key("Of a layer's force on a surface.", default="horizontal")
    exit_layer: bool = key("A layer holds a surface that leaves the face at its own level.", default=True)
    surfaces: Literal["all", "circles", "toe-circles"] = key("Which surfaces to try.", default="all")
    seismic_coefficient: float | None = key(
        "Horizontal, in g; from the average seismic acceleration if left out.", at_least=0, at_most=1.5, default=None
    )
    seismic_required: float = key("The same in the seismic case; the basis's if left out.", at_least=1, default=1.1)


@dataclass(frozen=True, kw_only=True)
class CriticalSurface:
    """The worst slip surface of one case. x runs back from the toe of tier 1, and y up from its pad."""

    case: str
    method: str
    factor: float
    required: float
    points: tuple[tuple[float, float], ...]
    centre: tuple[float, float] | None = None
    radius: float | None = None
    searched: int = 0
    unconverged: int = 0
    soil_in_front: bool = False  # of the section in which it was found
