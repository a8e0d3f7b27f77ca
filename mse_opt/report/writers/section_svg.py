"""A section as SVG for a live page. Its parts carry their CAD layers, and each key's measure waits to be shown."""

from collections.abc import Iterable, Iterator
from html import escape

from mse_opt.report.drawing import TYPE_SIZE, XY, Drawing, Pen
from mse_opt.report.safe_text import plain

_DASHES = {"solid": "none", "dashed": "4 2", "dashdot": "6 2 1 2"}
_TICK = 3.0


def _look(pen: Pen) -> str:
    return (
        f'fill="{pen.fill or "none"}" stroke="{pen.colour}" stroke-width="{pen.weight}" '
        f'stroke-dasharray="{_DASHES[pen.dashes]}"'
    )


def section_svg(drawing: Drawing, description: str) -> str:
    # The unit is a point of the printed figure, so that pens keep their weights.
    scale = TYPE_SIZE / drawing.em

    def placed(point: XY) -> complex:
        return complex(point[0] * scale, -point[1] * scale)

    def listed(points: Iterable[complex]) -> str:
        return " ".join(f"{point.real:.2f},{point.imag:.2f}" for point in points)

    def parts() -> Iterator[str]:
        for shape in drawing.shapes:
            tag, points = "polygon" if shape.pen.fill else "polyline", listed(map(placed, shape.points))
            yield f'<{tag} data-layer="{escape(shape.pen.layer)}" points="{points}" {_look(shape.pen)}/>'
        for label in drawing.labels:
            at = placed(label.centre)
            yield (
                f'<text data-layer="{escape(label.pen.layer)}" x="{at.real:.2f}" y="{at.imag + 0.35 * TYPE_SIZE:.2f}" '
                f'fill="{label.pen.colour}">{escape(plain(label.text))}</text>'
            )
        for key, ends in drawing.measures.items():
            start, end = map(placed, ends)
            tick = (end - start) / (abs(end - start) or 1) * _TICK * 1j
            points = listed((start - tick, start + tick, start, end, end + tick, end - tick))
            yield f'<polyline class="measure" data-measure="{key}" points="{points}" fill="none"/>'

    left, bottom, right, top = (each * scale for each in drawing.bounds)
    box = f"{left - 4:.1f} {-top - 4:.1f} {right - left + 8:.1f} {top - bottom + 8:.1f}"
    return (
        f'<svg viewBox="{box}" role="img" aria-label="{escape(plain(description))}" font-size="{TYPE_SIZE}" '
        f'text-anchor="middle">{"".join(parts())}</svg>'
    )


def key_list(drawing: Drawing) -> str:
    """The drawing's key, as a list in HTML."""

    def item(pen: Pen) -> str:
        sample = '<rect width="16" height="8" ' if pen.fill else '<path d="M0 4h16" '
        return (
            f'<li><svg viewBox="0 0 16 8" aria-hidden="true">{sample}{_look(pen)}/></svg>{escape(plain(pen.key))}</li>'
        )

    return f'<ul class="key">{"".join(map(item, drawing.key))}</ul>'
