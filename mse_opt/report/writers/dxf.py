"""A drawing for CAD: true scale in feet or metres, with the toe of the wall at the origin."""

import io
from typing import Any

from ezdxf import colors, units, zoom
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new

from mse_opt.mechanics.constants import FOOT
from mse_opt.report.drawing import INK, XY, Drawing, Pen
from mse_opt.report.safe_text import plain

_NOTES = Pen("MSE-NOTES")
# CAD sizes text by its capitals.
CAPITAL = 0.7
# In ems: the whole pattern, then its dashes and gaps.
_PATTERNS = {"dashed": (0.9, 0.6, -0.3), "dashdot": (1.5, 0.9, -0.3, 0.0, -0.3)}


def literal(text: str) -> str:
    """Even one-line text has codes: %%d, ^J, \\U+00B0 and the fields of %<."""
    text = plain(text).replace("^", "^ ").replace("\\", "\\U+005C")
    return text.replace("%", "%%%") if "%%" in text or "%<" in text else text


def to_dxf(drawing: Drawing, title: str, stamp: str) -> bytes:
    size = FOOT if drawing.unit == "ft" else 1.0
    file = new("R2013", units=units.FT if drawing.unit == "ft" else units.M)
    space, em = file.modelspace(), drawing.em
    file.styles.add("MSE", font="arial.ttf")
    for name, pattern in _PATTERNS.items():
        file.linetypes.add(f"MSE-{name.upper()}", [part * em / size for part in pattern])

    def on_layer(pen: Pen) -> dict[str, Any]:
        if pen.layer not in file.layers:
            dashes = "Continuous" if pen.dashes == "solid" else f"MSE-{pen.dashes.upper()}"
            layer = file.layers.add(pen.layer, linetype=dashes)
            # Left at colour 7, ink is white on a dark screen and black on paper.
            if (colour := pen.fill if pen.fill and not pen.weight else pen.colour) != INK:
                layer.rgb = colors.RGB.from_hex(colour)
        return {"layer": pen.layer}

    def line(pen: Pen, points: list[XY]) -> None:
        scaled = [(x / size, y / size) for x, y in points]
        space.add_lwpolyline(scaled, close=pen.fill is not None and len(points) > 2, dxfattribs=on_layer(pen))

    def write(pen: Pen, text: str, at: XY, align: TextEntityAlignment = TextEntityAlignment.MIDDLE_LEFT) -> None:
        entity = space.add_text(literal(text), height=CAPITAL * em / size, dxfattribs={**on_layer(pen), "style": "MSE"})
        entity.set_placement((at[0] / size, at[1] / size), align=align)

    for shape in drawing.shapes:
        line(shape.pen, list(shape.points))
    for label in drawing.labels:
        write(label.pen, label.text, label.centre, TextEntityAlignment.MIDDLE_CENTER)
    left, y, _, _ = drawing.bounds
    for pen in drawing.key:
        y -= 1.6 * em
        # On the layer of notes, so that a product's layer holds only its true lengths.
        sample = {**on_layer(_NOTES), "linetype": file.layers.get(pen.layer).dxf.linetype}
        entity = space.add_line((left / size, y / size), ((left + 3 * em) / size, y / size), dxfattribs=sample)
        if colour := file.layers.get(pen.layer).rgb:
            entity.rgb = colour
        write(_NOTES, pen.key, (left + 4 * em, y))
    for row, text in enumerate((title, f"One unit is 1 {drawing.unit}. {stamp}")):
        write(_NOTES, text, (left, y - (2.5 + 1.6 * row) * em))
    zoom.extents(space, factor=1.1)
    stream = io.StringIO()
    file.write(stream)
    return stream.getvalue().encode()
