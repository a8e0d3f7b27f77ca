"""The cut pool: each slip surface that has failed some layout, kept as a linear constraint on all the others.

The cuts are lazy constraints. Their separation is a full search for the critical surface of a would-be incumbent.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

import numpy as np

from mse_opt.checks.layer_products import Reinforcement
from mse_opt.mechanics.constants import ROUNDING, Array, Indices, Mask
from mse_opt.model.layout import Layout
from mse_opt.model.wall import Wall
from mse_opt.search.coupled.constraints import Constraints
from mse_opt.search.coupled.dominance import worth_keeping
from mse_opt.search.space.choice_table import Column
from mse_opt.search.space.tier_space import Space

if TYPE_CHECKING:
    from mse_opt.mechanics.arrays.tables_of_records import Table
    from mse_opt.stability.compiled.packed import Layer
    from mse_opt.stability.cuts import Cut, ExitLayer, Need

_NUMBERS_KEPT = 30_000_000


def _by_two_layers(brought: Mask) -> Mask:
    """Then each brings the need and one need is handed back, so the cut binds only where both are there."""
    return np.asarray(brought.any(axis=-1).sum(axis=-1) > 1)


class CutPool:
    def __init__(self, wall: Wall) -> None:
        self.wall = wall
        self.cuts: list[Cut] = []
        self._verdicts: dict[tuple[Layout, ...], bool] = {}
        self._contributions: dict[tuple[Space, int], Array] = {}
        self._suspects: set[int] = set()
        self._given: dict[tuple[int, Space, bytes], tuple[Array, Array]] = {}
        self._brought: dict[Space, Mask] = {}
        self._stacked: Need | None = None
        self._kept: WeakKeyDictionary[Column, Mask] = WeakKeyDictionary()
        self._latest: tuple[object, Constraints] | None = None
        self._needs: dict[int, Need] = {}
        self._layers: dict[Space, Table[Layer]] = {}

    @property
    def exact(self) -> bool:
        """No cut can have ruled out a layout that passes."""
        return all(cut.exact for cut in self.cuts)

    def admits(self, layouts: tuple[Layout, ...]) -> bool:
        """By a full search for the critical surface. The surfaces that fail are kept."""
        if self.wall.stability_in_force is None:
            return True
        if layouts not in self._verdicts:
            from mse_opt.stability.cuts import violated

            found = violated(self.wall.with_layouts(layouts), self.wall.search.min_margin, self._suspects)
            self.cuts += found
            self._verdicts[layouts] = not found
        return self._verdicts[layouts]

    def _space_of(self, number: int, space: Space) -> Space:
        """That of the section in which a cut was found. It has the same levels, options and lengths."""
        return space

    def contribution(self, number: int, space: Space, lengths: Indices) -> Array:
        """(lengths, levels, options)."""
        space = self._space_of(number, space)
        depths = space.graph.depths
        ends = space.site.geometry.face + space.own_lengths(lengths, depths) + np.zeros(len(depths))
        return self.cuts[number].contribution(self._layer_table(space), ends)

    def given(self, number: int, space: Space, which: Indices, lengths: Sequence[Array]) -> tuple[Array, Array]:
        """`contribution`, less the need that a layer brings with it, and for each length the need that is handed back.

        That need is at its least over the other tiers' lengths.
        """
        if (key := (number, space, which.tobytes())) not in self._given:
            cut, tier, given = self.cuts[number], space.site.tier, self.contribution(number, space, which)
            handed_back = np.zeros(len(which))
            if cut.only_with is not None and cut.only_with.tier == tier:
                least, brought = self.need(number, lengths).least_with(tier)[which], self._all_brought(space)[number]
                if _by_two_layers(brought):
                    handed_back = least = np.maximum(least, 0)
                given = given - least[:, None, None] * brought
            if len(self._given) * given.size > _NUMBERS_KEPT / 3:
                self._given.clear()
            self._given[key] = given, handed_back
        return self._given[key]

    def _layer_table(self, space: Space) -> "Table[Layer]":
        """A row for each level and option."""
        if space not in self._layers:
            from mse_opt.stability.layer_tables import layer_table

            options = space.options
            choices = Reinforcement(space.reinforcement.products, options.index, options.spacing, options.coverage)
            self._layers[space] = layer_table(space.site, choices, space.graph.depths[:, None])
        return self._layers[space]

    def worth_keeping(self, columns: Sequence[Column]) -> list[Mask]:
        """For each tier, the choices that no other is as good as, whatever cuts may come."""
        merits = [self._merits(column.space) for column in columns]
        if self.wall.search.max_products is not None:
            return worth_keeping(columns, merits)
        for column, merit in zip(columns, merits, strict=True):
            if column not in self._kept:
                (self._kept[column],) = worth_keeping([column], [merit])
        return [self._kept[column] for column in columns]

    def _merits(self, space: Space) -> Array:
        if self.wall.stability_in_force is None:
            return np.zeros((0, len(space.graph.depths), len(space.options.index)))
        return self._merits_of_layers(space)

    def _merits_of_layers(self, space: Space) -> Array:
        shape, layers = (len(space.graph.depths), len(space.options.index)), self._layer_table(space)
        rows = [layers[name] for name in ("strength", "connection", "pullout_rate", "sheet_friction")]
        return np.nan_to_num([*rows, -1.0 * layers["frictional"]]).reshape(-1, *shape)

    def need(self, number: int, lengths: Sequence[Array]) -> "Need":
        """Over all the lengths of each tier, which no search changes."""
        if number not in self._needs:
            self._needs[number] = self.cuts[number].need(lengths)
        return self._needs[number]

    def _all_needs(self, lengths: Sequence[Array]) -> "Need":
        if self._stacked is None or self._stacked.singles[0].shape[-1] < len(self.cuts):
            from mse_opt.stability.cuts import side_by_side

            self._stacked = side_by_side([self.need(number, lengths) for number in range(len(self.cuts))])
        return self._stacked

    def _all_brought(self, space: Space) -> Mask:
        known = self._brought.get(space, np.zeros((0, len(space.graph.depths), len(space.options.index)), dtype=bool))
        if len(known) < len(self.cuts):
            fresh = np.zeros((len(self.cuts) - len(known), *known.shape[1:]), dtype=bool)
            for number, cut in enumerate(self.cuts[len(known) :], len(known)):
                if cut.only_with and cut.only_with.tier == space.site.tier:
                    fresh[number - len(known)] = self._brings(cut.only_with, self._space_of(number, space))
            known = self._brought[space] = np.concatenate([known, fresh])
        return known

    def _all_contributions(self, space: Space, length: int) -> Array:
        known = self._contributions.get(
            (space, length), np.zeros((0, len(space.graph.depths), len(space.options.index)))
        )
        if len(known) < len(self.cuts):
            fresh = [
                self.contribution(number, space, np.array([length])) for number in range(len(known), len(self.cuts))
            ]
            if sum(each.size for each in self._contributions.values()) > _NUMBERS_KEPT:
                self._contributions.clear()
            known = self._contributions[space, length] = np.concatenate([known, *fresh])
        return known

    def _brings(self, layer: "ExitLayer", space: Space) -> Mask:
        """(levels, options): the choices at which a surface leaves the face, with no more friction along its floor.

        Where that might be a top layer, over which no surface leaves, the layer above is needed too.
        """
        graph, own = space.graph, self._layer_table(space)["sheet_friction"][: len(space.options.index)]
        as_smooth = np.isnan(layer.sheet_friction) | (own <= layer.sheet_friction * (1 + 1e-12))
        brings: Mask = np.isclose(graph.depths, layer.depth)[:, None] & as_smooth
        if layer.under is not None and layer.depth <= graph.levels.depth[graph.levels.rank == 0].max() + ROUNDING:
            above = np.isclose(graph.depths, layer.under)
            brings = (brings | above[:, None]) & (brings.any() and above.any())
        return brings

    def constraints(self, columns: Sequence[Column]) -> Constraints:
        tiers = [(column.space, column.length) for column in columns]
        if self._latest is None or self._latest[0] != (tiers, len(self.cuts)):
            self._latest = (tiers, len(self.cuts)), self.constraints_at(tiers)
        return self._latest[1]

    def constraints_at(self, tiers: Sequence[tuple[Space, int]]) -> Constraints:
        """One for each cut, in order, with each tier at one of its lengths."""
        lengths, choices = [space.lengths for space, _ in tiers], [length for _, length in tiers]
        need = self._all_needs(lengths).at(choices) if self.cuts else np.zeros(0)
        contribution = [self._all_contributions(space, length) for space, length in tiers]
        # Only a layout with some layer has such a surface, so that layer brings the need with it.
        if any(with_layer := [cut.only_with is not None for cut in self.cuts]):
            brought = [self._all_brought(space) for space, _ in tiers]
            by_two = np.any([_by_two_layers(each) for each in brought], axis=0)
            need = np.where(by_two, np.maximum(need, 0), need)
            contribution = [each - need[:, None, None] * own for each, own in zip(contribution, brought, strict=True)]
            need = np.where(with_layer, -need * by_two, need)
        return Constraints(contribution, need)
