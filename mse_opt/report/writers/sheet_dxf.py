"""Sheets, or a whole wall's elevation at true scale, for CAD."""

import io
from typing import Any

from ezdxf import colors, units, zoom
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS

from mse_opt.report.drawing import INK, XY
from mse_opt.report.sheets.canvas import MASK, CadModel, Nib
from mse_opt.report.writers.dxf import CAPITAL, literal

_UNITS = {"ft": units.FT, "m": units.M, "in": units.IN, "mm": units.MM}
_ALIGN = {"start": TextEntityAlignment.LEFT, "middle": TextEntityAlignment.CENTER, "end": TextEntityAlignment.RIGHT}
_BETWEEN_SHEETS = 36.0


def model_to_dxf(model: CadModel) -> bytes:
    file = new("R2013", units=_UNITS[model.unit])
    space, left = file.modelspace(), 0.0
    file.styles.add("MSE", font="arial.ttf")
    file.styles.add("MSE-BOLD", font="arialbd.ttf")

    def placed(point: XY) -> XY:
        return model.origin[0] + (left + point[0]) * model.scale, model.origin[1] + point[1] * model.scale

    def drawn_with(nib: Nib) -> dict[str, Any]:
        """A layer takes the look of the first thing that is drawn on it."""
        dashes = "MSE-" + "-".join(f"{10 * each:.0f}" for each in nib.dashes) if nib.dashes else "Continuous"
        if dashes not in file.linetypes:
            lengths = [each * model.scale * (-1) ** at for at, each in enumerate(nib.dashes)]
            file.linetypes.add(dashes, [sum(map(abs, lengths)), *lengths])
        if nib.layer not in file.layers:
            layer = file.layers.add(nib.layer, linetype=dashes)
            # Left at colour 7, ink is white on a dark screen and black on paper.
            if nib.colour != INK:
                layer.rgb = colors.RGB.from_hex(nib.colour)
        layer, colour = file.layers.get(nib.layer), colors.RGB.from_hex(nib.colour)
        own: dict[str, Any] = {} if layer.dxf.linetype == dashes else {"linetype": dashes}
        if nib.colour != INK and layer.rgb != colour:
            own["true_color"] = colors.rgb2int(colour)
        weight = min(VALID_DXF_LINEWEIGHTS, key=lambda each: abs(each - nib.weight * 2540 / 72))
        return {"layer": nib.layer, "lineweight": weight, **own}

    for canvas in model.canvases:
        for stroke in canvas.strokes:
            nib, points = stroke.nib, list(map(placed, stroke.points))
            if nib.weight:
                space.add_lwpolyline(points, close=nib.fill is not None, dxfattribs=drawn_with(nib))
            elif nib == MASK:
                space.add_wipeout(points, dxfattribs={"layer": drawn_with(nib)["layer"]})
            elif nib.fill == nib.colour and len(points) == 3:
                space.add_solid(points, dxfattribs=drawn_with(nib))
        for each in canvas.lettering:
            look = {"layer": drawn_with(Nib(each.layer))["layer"], "style": "MSE-BOLD" if each.bold else "MSE"}
            text = space.add_text(
                literal(each.text),
                height=CAPITAL * each.size * model.scale,
                rotation=90 * each.upright,
                dxfattribs=look,
            )
            text.set_placement(placed(each.at), align=_ALIGN[each.anchor])
        left += canvas.width + _BETWEEN_SHEETS
    zoom.extents(space, factor=1.1)
    stream = io.StringIO()
    file.write(stream)
    return stream.getvalue().encode()
