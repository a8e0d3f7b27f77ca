"""One row for each check, case, tier and layer: the evaluator's values under the governing combination."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import get_args

import numpy as np

from mse_opt.checks.abutment_straps import strap_results
from mse_opt.checks.batch import Batch, batch_of_one
from mse_opt.checks.external.block_checks import bearing
from mse_opt.checks.limit_state import LimitStateResult
from mse_opt.mechanics.constants import Condition, Value
from mse_opt.model.basis import Case
from mse_opt.model.results import Check
from mse_opt.model.wall import Wall
from mse_opt.section.barriers import collision_method
from mse_opt.section.site import Site

_COLLISION_CLAUSES = {
    "mash": "NCHRP Web-Only Document 326, 9.2 (second-hand)",
    "post-and-beam": "AASHTO 2024 11.10.10.2 (second-hand)",
}


@dataclass(frozen=True)
class Row:
    check: Check
    result: LimitStateResult


def _column(value: Value | Condition, count: int) -> list[float]:
    values = np.asarray(value).ravel().tolist()
    return values * count if len(values) == 1 else values


def _clause(wall: Wall, result: LimitStateResult) -> str:
    """A collision method that is no basis's own brings its source with it."""
    own = _COLLISION_CLAUSES.get(collision_method(wall)) if result.case == "impact" else None
    return own or wall.basis.clause(result.check.removeprefix("abutment_"), result.case)


def _rows(wall: Wall, results: Iterable[LimitStateResult], tier: int, layers: int | None) -> Iterator[Row]:
    governing: dict[tuple[str, str, int], Row] = {}
    for each in results:
        columns = (_column(value, layers or 1) for value in (each.applies, each.demand, each.capacity, each.required))
        for index, (applies, demand, capacity, required) in enumerate(zip(*columns, strict=True)):
            if not applies:
                continue
            if not math.isfinite(demand + capacity):
                raise ArithmeticError(f"The {each.case} check of {each.check} gave no number. This is a bug.")
            check = Check(
                check=each.check,
                case=each.case,
                tier=tier + 1,
                layer=index + 1 if layers else None,
                demand=float(demand),
                capacity=float(capacity),
                required=float(required),
                dimension=each.dimension,
                clause=_clause(wall, each),
                combination=each.combination,
                detailing=each.detailing,
            )
            known = governing.get((each.check, each.case, index))
            if known is None or check.margin < known.check.margin:
                governing[each.check, each.case, index] = Row(check, each)
    checks, cases = list(dict.fromkeys(key[0] for key in governing)), get_args(Case)
    for key in sorted(governing, key=lambda key: (checks.index(key[0]), cases.index(key[1]), key[2])):
        yield governing[key]


def strap_rows(wall: Wall) -> list[Row]:
    straps = wall.loads.abutment.layout if wall.loads.abutment else None
    return list(_rows(wall, strap_results(wall, straps), 0, len(straps.layers))) if straps else []


def tier_batches(wall: Wall) -> list[Batch]:
    """Each tier's layout as a batch of one."""
    return [batch_of_one(Site(wall, index), tier.layout) for index, tier in enumerate(wall.all_tiers) if tier.layout]


def rows(wall: Wall, batches: Sequence[Batch]) -> list[Row]:
    """Every check but global stability."""
    found: list[Row] = []
    for index, batch in enumerate(batches):
        found += _rows(wall, batch.of_tier(), index, None)
        found += _rows(wall, batch.of_layers(), index, len(batch.depth))
    return found + strap_rows(wall)


def bearing_pressure(batch: Batch, cases: Sequence[str] = ("static",)) -> float:
    """The greatest of any load combination, as plans give it. The one that governs the check may press less."""
    return max((float(np.max(each.demand)) for each in bearing(batch.base) if each.case in cases), default=0.0)
