"""The free-body diagram shows the block and the forces as the check takes them."""

import pytest
from reference import ROOT

import mse_opt
from mse_opt.analysis.worked_checks import applied_forces
from mse_opt.report.drawing import overlap
from mse_opt.report.section.free_body import free_body


def diagram(changes, case="static"):
    layers = [{"depth": f"{depth} ft", "product": "GG-III"} for depth in range(1, 20, 2)]
    wall = mse_opt.load(ROOT / "studies/block-wall.toml", {"layout": {"length": "15 ft", "layers": layers}, **changes})
    forces = [each for each in applied_forces(wall) if each.case == case]
    return free_body(wall, 0, forces), forces


def shafts(drawing):
    return [each.points for each in drawing.shapes if each.pen.layer == "MSE-LOADS" and len(each.points) == 2]


@pytest.mark.parametrize(("batter", "lean"), [("1H:5V", 0.2), ("1H:20V", 0)])
def test_the_block_leans_as_it_is_credited(batter, lean):
    x, y = diagram({"wall.batter": batter})[0].shapes[0].points[-1]
    assert x == pytest.approx(lean * y)


def test_uplift_points_up():
    drawing, forces = diagram({"water": {"behind": "5 ft", "front": "3 ft"}})
    upward = [tail[0] for tail, tip in shafts(drawing) if tip[1] > tail[1]]
    assert upward and sorted(upward) == sorted(each.arm for each in forces if each.vertical and each.value < 0)
    assert not any("= -" in each.text for each in drawing.labels if each.pen.layer == "MSE-LOADS")


@pytest.mark.parametrize("case", ["static", "seismic"])
def test_no_line_crosses_lettering_and_no_arrows_meet(case):
    changes = {"water": {"behind": "5 ft"}, "loads.traffic": "250 psf", "loads.seismic.peak_acceleration": 0.2}
    drawing, _ = diagram(changes, case)

    def box(points):
        xs, ys = zip(*points, strict=True)
        return min(xs) - 1e-6, min(ys) - 1e-6, max(xs) + 1e-6, max(ys) + 1e-6

    lines = [each.points for each in drawing.shapes if each.pen.layer == "MSE-LINES-OF-ACTION"]
    lettering = [(a + 1e-4, b + 1e-4, c - 1e-4, d - 1e-4) for a, b, c, d in map(drawing.box, drawing.labels)]
    assert not any(overlap(box(line), each) for line in lines + shafts(drawing) for each in lettering)
    arrows = list(map(box, shafts(drawing)))
    assert not any(overlap(one, other) for at, one in enumerate(arrows) for other in arrows[:at])
