"""A wall's critical slip surface in each case."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from types import SimpleNamespace
from typing import Any, cast

import numpy as np

from mse_opt.model.settings.stability import CriticalSurface
from mse_opt.model.wall import Wall
from mse_opt.section.cross_section import cross_section
from mse_opt.section.site import Site
from mse_opt.section.toe import Toe
from mse_opt.stability.compiled.packed import Packed
from mse_opt.stability.compiled.surfaces import Surface, level, nodes
from mse_opt.stability.exits import Families, families
from mse_opt.stability.layer_tables import wall_layers
from mse_opt.stability.load_cases import LoadCase, load_cases
from mse_opt.stability.reinforced_section import ReinforcedSection
from mse_opt.stability.surface_search import LocalMinima, SurfaceSearch

_DRAWN_POINTS = 40


@dataclass(frozen=True, eq=False)
class Trial:
    """One kind of surface, on one section, under one load case."""

    reinforced: ReinforcedSection
    load_case: LoadCase
    packed: Packed
    families: Families
    _found: dict[float, LocalMinima] = field(default_factory=dict)

    def search(self, known: float = np.inf) -> LocalMinima:
        if known not in self._found:
            self._found[known] = SurfaceSearch(self.packed, self.reinforced.layers, self.families).run(known)
        return self._found[known]


def reinforced_section(wall: Wall) -> ReinforcedSection:
    settings = wall.stability_in_force
    assert settings is not None
    lengths = tuple(tier.layout.length for tier in wall.all_tiers if tier.layout)
    return ReinforcedSection(cross_section(wall, settings.soil_in_front), settings, lengths, wall_layers(wall))


def trials(wall: Wall) -> list[Trial]:
    sections = [reinforced_section(wall)]
    if Toe(wall).steepest and not sections[0].settings.soil_in_front:
        # At the crest of a slope that soil drives as well as resists, so the worse of the two sections counts.
        sections.append(replace(sections[0], section=cross_section(wall, True)))
    cases, found = load_cases(Site(wall), sections[0].settings), []
    for reinforced in sections:
        kinds = families(wall, reinforced)
        for load_case in cases:
            packed = reinforced.packed(load_case)
            found += [Trial(reinforced, load_case, packed, each) for each in kinds]
    return found


def search_all(every: list[Trial]) -> list[LocalMinima]:
    """In order, each knowing the least factor so far of its load case."""
    found, least = [], {trial.load_case.case: np.inf for trial in every}
    for trial in every:
        found.append(trial.search(least[trial.load_case.case]))
        least[trial.load_case.case] = min(least[trial.load_case.case], found[-1].least)
    return found


def _points(surface: Surface) -> tuple[tuple[float, float], ...]:
    # Python reads the fields of a record slowly.
    surface = cast(
        Surface, SimpleNamespace(**dict(zip(Surface.dtype.names or (), cast(Any, surface).item(), strict=True)))
    )
    x = np.empty(_DRAWN_POINTS + 1)
    nodes(surface, _DRAWN_POINTS, x)
    corners = x if surface.circle else np.unique([surface.start, surface.heel, surface.knee, surface.end])
    return tuple((each, float(level(surface, each))) for each in corners.tolist())


def _critical(searched: Trial, worst: LocalMinima, everything: list[LocalMinima]) -> CriticalSurface:
    surface, found = worst.surfaces[0], worst.factors[0]
    method: str = searched.reinforced.settings.method
    if not found.converged or method == "bishop":
        method = "bishop" if surface.circle else "wedge"
    return CriticalSurface(
        case=searched.load_case.case,
        method=method,
        factor=float(found.factor),
        required=searched.load_case.required,
        points=_points(surface),
        centre=(float(surface.x), float(surface.y)) if surface.circle else None,
        radius=float(surface.radius) if surface.circle else None,
        searched=sum(minima.searched for minima in everything),
        unconverged=sum(minima.unconverged for minima in everything),
        soil_in_front=searched.reinforced.section.in_front is not None,
    )


def critical_trials(wall: Wall) -> Iterator[tuple[Trial, LocalMinima, list[LocalMinima]]]:
    """For each case: the trial with the lowest factor, what it found, and what all of them found."""
    by_case: dict[str, list[Trial]] = {}
    for trial in trials(wall):
        by_case.setdefault(trial.load_case.case, []).append(trial)
    for of_case in by_case.values():
        everything = search_all(of_case)
        yield *min(zip(of_case, everything, strict=True), key=lambda pair: pair[1].least), everything


def critical_surfaces(wall: Wall) -> tuple[CriticalSurface, ...]:
    return tuple(_critical(*each) for each in critical_trials(wall))
