"""A drawing sheet as a DXF file."""

import io

import ezdxf

from mse_opt.report.sheets.canvas import CadModel, Canvas, Nib
from mse_opt.report.writers.sheet_dxf import model_to_dxf


def test_a_sample_in_the_key_has_the_colour_of_its_product():
    canvas = Canvas(100, 100)
    for nib in (Nib("MSE-LAYER-A", colour="#0072b2"), Nib("MSE-NOTES"), Nib("MSE-NOTES", colour="#0072b2")):
        canvas.line(nib, (0, 0), (10, 0))
    file = ezdxf.read(io.StringIO(model_to_dxf(CadModel([canvas], "in", 1)).decode()))
    assert file.layers.get("MSE-LAYER-A").rgb == (0, 114, 178)
    assert [line.rgb for line in file.modelspace()] == [None, None, (0, 114, 178)]
