"""One look for every figure, whatever the user's own Matplotlib settings, which are left as they were."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib
from matplotlib import font_manager, rcsetup
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import Formatter, FuncFormatter

from mse_opt.report.drawing import FAILING, INK, PALETTE, TYPE_SIZE, WIDTH, shortened
from mse_opt.report.safe_text import plain

MARKERS = ("o", "s", "^", "D", "v", "P", "X")
__all__ = ["FAILING", "INK", "MARKERS", "PALETTE", "figure_bytes", "sheet", "thousands"]

_STYLE: dict[Any, Any] = {
    "font.size": TYPE_SIZE,
    "text.parse_math": False,  # a name such as $x^$ is only a name
    "svg.fonttype": "none",
    "svg.hashsalt": "mse-opt",  # the same figure gives the same bytes
    "axes.prop_cycle": rcsetup.cycler(color=PALETTE),
    "axes.titlesize": TYPE_SIZE + 1,
    "axes.titleweight": "bold",
    "axes.linewidth": 0.6,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#dddddd",
    "grid.linewidth": 0.4,
    "lines.linewidth": 1.1,
    "lines.markersize": 3,
    "legend.frameon": False,
}
# For scripts that DejaVu Sans lacks, where the computer has them.
_SPARE_FONTS = ("Microsoft YaHei", "Malgun Gothic", "Nirmala UI", "Arial Unicode MS", "Noto Sans CJK JP")
_TITLE_BAND, _STAMP_BAND = 0.32, 0.2  # inches


@cache
def _fonts() -> list[str]:
    installed = set(font_manager.get_font_names())
    return ["DejaVu Sans", *(name for name in _SPARE_FONTS if name in installed), "sans-serif"]


@contextmanager
def _styled() -> Iterator[None]:
    defaults = {name: value for name, value in matplotlib.rcParamsDefault.items() if not name.startswith("backend")}
    with matplotlib.rc_context({**defaults, **_STYLE, "font.family": _fonts()}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


@contextmanager
def sheet(height: float = 3.2, width: float = WIDTH) -> Iterator[Figure]:
    """An empty figure, in inches. Draw on it inside the `with`, where the style holds."""
    with _styled():
        yield Figure(figsize=(width, height), layout="constrained")


def thousands() -> Formatter:
    return FuncFormatter(lambda value, _: f"{value:z,.10g}")


def _add_title(figure: Figure, title: str, stamp: str) -> None:
    """The title goes on top, and the stamp at the foot."""
    width, height = figure.get_size_inches()
    total = height + _TITLE_BAND + _STAMP_BAND
    foot, share = _STAMP_BAND / total, height / total
    figure.set_size_inches(width, total)
    if isinstance(engine := figure.get_layout_engine(), ConstrainedLayoutEngine) and not figure.subfigs:
        engine.set(rect=(0, foot, 1, share))
    elif not figure.subfigs:
        for axes in figure.axes:
            left, bottom, across, up = axes.get_position(original=True).bounds
            axes.set_position((left, foot + bottom * share, across, up * share))
    look: dict[str, Any] = {"size": TYPE_SIZE + 3, "weight": "bold", "ha": "left"}
    if figure.subfigs:
        # Panels take no notice of the room that is left them, but do of these.
        figure.suptitle(shortened(title, 6 * width), x=0.01, **look)
        figure.supxlabel(plain(stamp), x=0.01, ha="left", size=TYPE_SIZE, color="#4d4d4d")
        return
    figure.text(0.01, 1 - 0.7 * _TITLE_BAND / total, shortened(title, 6 * width), **look)
    figure.text(0.01, 0.35 * foot, plain(stamp), color="#4d4d4d")


def figure_bytes(figure: Figure, suffix: str, title: str = "", stamp: str = "") -> bytes:
    """As ".svg" or ".png". A figure that stands alone takes a title and a stamp, which are added to it."""
    kind, stream = suffix.lower().lstrip("."), io.BytesIO()
    metadata = {"Date": None, "Creator": None} if kind == "svg" else {"Software": None}
    with _styled():
        if title or stamp:
            _add_title(figure, title, stamp)
        figure.savefig(stream, format=kind, dpi=200, metadata=metadata)
    return stream.getvalue()
