"""The table `[profile]`, which makes a wall file that of a whole wall."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from mse_opt.mechanics.constants import FOOT
from mse_opt.model.keys import key
from mse_opt.model.prices import Price

# Placeholders, as the shipped prices are.
ILLUSTRATIVE_SEGMENT_PRICE, ILLUSTRATIVE_STEP_PRICE = 200.0, 100.0


@dataclass(frozen=True, kw_only=True)
class Profile:
    file: str = key("The grades by station: a CSV, XLSX or LandXML file.")
    alignment: str | None = key("The alignment in a LandXML file.", default=None)
    top: str | None = key("The top of the wall: the name of a profile or a column, or one elevation.", default=None)
    bottom: str | None = key("The ground in front of the wall, likewise.", default=None)
    units: Literal["ft", "m"] | None = key("Those of a file that states none.", default=None)
    start: float | str | None = key('The first station, as in "1+00"; all that both lines cover.', default=None)
    end: float | str | None = key("The last station.", default=None)
    min_height: float = key(
        "There is no wall where the top is not this far above the bottom.", "length", at_least=0, default=0.0
    )
    min_segment: float = key("Minimum length of a segment.", "length", at_least=0, default=10 * FOOT)
    continuous: bool = key("Main layers run on from one segment into the next.", default=True)
    datum: float = key("An elevation that a pad may have; all courses count from it.", "length", default=0.0)
    pad_step: float | None = key(
        "The pad steps by multiples of this: 30 in under panels, or else one course.", "length", above=0, default=None
    )
    unit_height: float | None = key(
        "Of a facing unit, for their count: 5 ft for a panel, or else one course.", "length", above=0, default=None
    )
    segment_price: Price | None = key("Of each change of segment; an illustrative 200.", per=("each",), default=None)
    step_price: Price | None = key(
        "Of each step in the pad, besides; an illustrative 100.", per=("each",), default=None
    )
    max_differential_settlement: float | None = key(
        "Along the face, as in 0.005 for 1/200; GEC 11's for the facing if left out.",
        above=0,
        at_most=0.1,
        default=None,
    )
    ranges: tuple[Mapping[str, object], ...] = key(
        "Each has a `start`, an `end`, and the slopes, loads or soils that differ there.", default=()
    )

    @property
    def joint_prices(self) -> tuple[float, float]:
        """Of a change of segment, and of a step."""
        return (
            self.segment_price.amount if self.segment_price else ILLUSTRATIVE_SEGMENT_PRICE,
            self.step_price.amount if self.step_price else ILLUSTRATIVE_STEP_PRICE,
        )
