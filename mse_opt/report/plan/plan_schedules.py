"""A loading's layers on a sheet: as a matrix of depth against height, or in zones where those say it better."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from mse_opt.model.display import Display
from mse_opt.model.keys import Dimension
from mse_opt.model.plan_rows import PlanRow, Printed
from mse_opt.report.amounts import header, trimmed, unit
from mse_opt.report.document import Number
from mse_opt.report.sheets.lettering import Grid
from mse_opt.study.safe_rounding import decimals, passes_with

_MOST_ZONES = 6


def figure(value: float, display: Display, dimension: Dimension, extra: int = 0) -> str:
    """One that has been rounded already."""
    places = max(decimals(display, dimension, extra), 0)
    return str(Number(round(display.value(value, dimension), places), places))


def _size(value: float, display: Display) -> str:
    return str(trimmed(round(display.value(value, "size"), 8), significant=12))


def row_height(row: PlanRow, display: Display) -> str:
    return (
        "?"
        if row.height is None
        else figure(row.height, display, "length", row.printed.extra_decimals if row.printed else 0)
    )


@dataclass(frozen=True)
class _Layer:
    depth: str
    gap: str
    strength: float
    mark: str
    remarks: str


def _layers(found: Printed, marks: Mapping[str, str], display: Display) -> list[_Layer]:
    layout, above, layers = found.outcome.wall.layout, 0.0, []
    assert layout is not None
    for layer, strength in zip(layout.layers, found.strengths, strict=True):
        to_cut = layout.length + layout.cut_run * (found.outcome.wall.height - layer.depth)
        own = (
            layer.length
            if layer.length and layer.length > to_cut + display.size("length") / 100 * bool(layout.cut_slope) + 1e-9
            else None
        )
        remarks = [
            *([f"Sh {_size(layer.spacing, display)}"] if layer.spacing else []),
            *([f"Rc {trimmed(layer.coverage, significant=8)}"] if layer.coverage < 1 else []),
            *([f"L {figure(own, display, 'length', found.extra_decimals)}"] if own else []),
            *(["looped"] if layer.looped else []),
        ]
        gap, above = _size(layer.depth - above, display), layer.depth
        layers.append(
            _Layer(
                _size(layer.depth, display),
                gap,
                strength,
                marks[layer.product],
                "".join(f", {each}" for each in remarks),
            )
        )
    return layers


@dataclass(frozen=True)
class LayerSchedule:
    title: str
    reading: str
    grid: Grid


def matrix(rows: Sequence[PlanRow], marks: Mapping[str, str], display: Display) -> LayerSchedule:
    columns = [{each.depth: each for each in _layers(row.printed, marks, display)} for row in rows if row.printed]
    depths = sorted({depth for column in columns for depth in column}, key=lambda text: float(text.replace(",", "")))

    def cell(layer: _Layer | None) -> str:
        return f"{layer.gap} / {figure(layer.strength, display, 'force')} {layer.mark}{layer.remarks}" if layer else ""

    heights = [f"H = {row_height(row, display)} {unit(display, 'length')}" for row in rows if row.printed]
    return LayerSchedule(
        "Layers by depth and height",
        f"Each entry is a layer: its distance s below the one above, or below the top [{unit(display, 'size')}] / the "
        f"long-term strength required [{unit(display, 'force')}], and the mark of the product checked.",
        Grid(
            [header("Depth z", display, "size"), *heights],
            [[depth, *(cell(each.get(depth)) for each in columns)] for depth in depths],
        ),
    )


def zones(rows: Sequence[PlanRow], marks: Mapping[str, str], display: Display) -> LayerSchedule | None:
    """Each zone requires the strength of its most loaded layer. None if they are too many, or fail as printed."""
    lines = []
    for row in (row for row in rows if row.printed):
        assert row.printed is not None
        first, *others = _layers(row.printed, marks, display)
        runs = [[first], *(list(run) for _, run in groupby(others, lambda each: (each.gap, each.mark, each.remarks)))]
        strengths = [max(each.strength for each in run) for run in runs]
        as_printed = [strength for run, strength in zip(runs, strengths, strict=True) for _ in run]
        if len(runs) > _MOST_ZONES + 1 or not passes_with(row.printed.outcome.wall, as_printed):
            return None
        line = [row_height(row, display)]
        for run, strength in zip(runs, strengths, strict=True):
            line += [str(len(run))] * (run is not runs[0]) + [
                run[0].gap,
                f"{figure(strength, display, 'force')} {run[0].mark}{run[0].remarks}",
            ]
        lines.append(line)
    count, needed = max(map(len, lines)), header("Tal", display, "force")
    of_zones = [
        name for n in range(1, count // 3) for name in (f"Zone {n}: layers", header("s", display, "size"), needed)
    ]
    return LayerSchedule(
        "Layers in zones, from the top down",
        "Below the top layer, each zone has so many layers, each a distance s below the one above. Tal is the "
        "long-term "
        "strength required of them, with the mark of the product checked.",
        Grid(
            [header("Height H", display, "length"), header("Top layer: depth z", display, "size"), needed, *of_zones],
            [line + [""] * (count - len(line)) for line in lines],
            groups=(1, *range(3, count, 3)),
        ),
    )
