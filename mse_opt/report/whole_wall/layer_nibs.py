"""How an elevation tells its layers apart, in colour and in black and white."""

import re
from collections.abc import Sequence
from itertools import pairwise

from mse_opt.model.whole_wall.whole_results import LayerRun, WholeOutcome
from mse_opt.report.amounts import trimmed
from mse_opt.report.drawing import PALETTE
from mse_opt.report.sheets.canvas import Nib
from mse_opt.report.words import lettered

_DASHES = ((), (5, 2), (1.2, 1.6), (8, 2, 1.2, 2), (12, 2), (8, 2, 1.2, 2, 1.2, 2))
_TAG_ROOM = 9.0


class LayerNibs:
    """Where the layers lie far enough apart on paper, a tag on each gives its spacing. Otherwise its line does."""

    def __init__(self, outcome: WholeOutcome, scale: float) -> None:
        self._display = outcome.wall.display
        layers = [layer for segment in outcome.segments for layer in segment.layers]
        levels = (sorted({layer.elevation for layer in segment.layers}) for segment in outcome.segments)
        closest = min((b - a for each in levels for a, b in pairwise(each)), default=float("inf"))
        self.tagged = closest * scale >= _TAG_ROOM and any(layer.spacing for layer in layers)
        # From the top down, so that the weakest is usually first.
        depths = {
            id(layer): segment.layers[0].elevation - layer.elevation
            for segment in outcome.segments
            for layer in segment.layers
        }
        self._names = list(
            dict.fromkeys(self._name(each) for each in sorted(layers, key=lambda each: depths[id(each)]))
        )
        self._letters = lettered(self._names)

    def _spread(self, layer: LayerRun) -> str:
        if layer.spacing:
            return str(trimmed(self._display.value(layer.spacing, "size"), significant=3))
        return "" if layer.coverage == 1 else f"{trimmed(100 * layer.coverage)}%"

    def _name(self, layer: LayerRun) -> str:
        if self.tagged or not self._spread(layer):
            return layer.product
        return (
            f"{layer.product} at {self._spread(layer)} {self._display.label('size') if layer.spacing else 'coverage'}"
        )

    def _nib(self, number: int) -> Nib:
        layer = "MSE-LAYER-" + re.sub(r"[^A-Za-z0-9+.]+", "-", self._names[number])[:60].strip("-") + f"-{number + 1}"
        return Nib(
            layer, 0.9 + 0.6 * (number // len(_DASHES)), PALETTE[number % len(PALETTE)], _DASHES[number % len(_DASHES)]
        )

    def of(self, layer: LayerRun) -> Nib:
        return self._nib(self._names.index(self._name(layer)))

    def tag(self, layer: LayerRun) -> str:
        return f"{self._letters[layer.product]} @ {self._spread(layer)}" if self.tagged else ""

    @property
    def key(self) -> Sequence[tuple[Nib, str]]:
        return [
            (self._nib(n), f"{self._letters[name]}: {name}" if self.tagged else name)
            for n, name in enumerate(self._names)
        ]
