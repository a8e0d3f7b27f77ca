"""The surfaces that are worth trying, against what docs/stability.md says of them. No test here makes a search."""

import math

import numpy as np
import pytest
from one_sheet import one_sheet
from random_sections import section

import mse_opt
from mse_opt.mechanics.arrays.tables_of_records import table
from mse_opt.mechanics.constants import FOOT
from mse_opt.stability.compiled.descents import Descents, Trials, keep_best, place_all
from mse_opt.stability.compiled.kernels import Factor
from mse_opt.stability.compiled.surfaces import Surface, level
from mse_opt.stability.critical_surface import trials

CORNERS = np.indices((2, 2, 2)).reshape(3, -1).T.astype(float)
SEAM = [
    {"depth": "2 ft", "unit_weight": "120 pcf", "friction_angle": 12},
    {"depth": "4 ft", "unit_weight": "120 pcf", "friction_angle": 36},
]


def placed(trial, points):
    """The surface at each of the points in each family, where there is one."""
    families = trial.families.table
    family, points = np.repeat(np.arange(len(families)), len(points)), np.tile(points, (len(families), 1))
    each = Trials(family, points, table(Surface, len(points)), table(Factor, len(points), factor=np.inf))
    count = place_all(trial.packed.ground, families, each)
    found = each.surfaces[each.found["factor"] > 0]
    assert len(found) == count > 0
    return found


@pytest.mark.parametrize("seed", [0, 1, 3, 6, 9])
def test_every_surface_runs_under_the_ground_from_one_point_of_it_to_another(seed):
    wall = section(seed, surfaces="all")
    for trial in trials(wall):
        ground = trial.reinforced.section.ground
        for surface in placed(trial, np.random.default_rng(seed).random((5, 3))):
            x = np.concatenate([np.linspace(surface.start, surface.end, 9), trial.reinforced.section.x])
            x = x[(x > surface.start + 1e-4) & (x <= surface.end)]
            assert (np.array([level(surface, each) for each in x]) < ground(x) + 1e-4).all()
            assert level(surface, surface.end) == pytest.approx(ground(surface.end), abs=1e-4)
            lowest, highest = ground(surface.start + np.array([-1e-4, 1e-4]))
            assert lowest - 1e-3 < level(surface, surface.start) < max(lowest, highest) + 1e-3


def test_how_far_circles_reach_and_how_much_they_sag():
    found = placed(trials(one_sheet())[0], CORNERS)
    assert (found["start"].min(), found["end"].max()) == pytest.approx((-25 * FOOT, 35 * FOOT), rel=1e-5)
    assert found["y"].min() == pytest.approx(10 * FOOT)
    assert ((found["x"] - found["start"]) / found["radius"]).max() == pytest.approx(math.sin(math.radians(60)))


def test_the_reach_counts_the_strata_and_passes_a_far_strip_load():
    strip = {"load": "900 lb/ft", "width": "2 ft", "offset": "49 ft"}
    deep, loaded = (trials(one_sheet(**each))[0] for each in ({"soil.layers": SEAM}, {"loads.strips": [strip]}))
    assert placed(deep, CORNERS)["end"].max() == pytest.approx(3.5 * 14 * FOOT)
    assert placed(loaded, CORNERS)["end"].max() == pytest.approx((50 + 1.5 * 10) * FOOT)


def test_a_wedge_turns_up_anywhere_in_the_block_or_behind_it_and_at_any_useful_slope():
    found = placed(trials(one_sheet())[1], CORNERS)
    assert (found["knee"].min(), found["knee"].max()) == pytest.approx((0, 18 * FOOT), abs=1e-5)
    assert (found["rise"].min(), found["rise"].max()) == pytest.approx((1 / 5, 1 / 0.15), rel=1e-4)
    assert np.unique(found["floor"].round(4)) == pytest.approx([0, 5 * FOOT])


def chords(wedges):
    """The gradient from end to end, on a wall of 10 ft with no soil in front."""
    return 10 * FOOT / (wedges["end"] - wedges["start"])


def test_deep_wedges_follow_the_bottom_of_a_stratum_with_half_the_friction_above_it_or_half_their_chord():
    found = placed(trials(one_sheet(**{"soil.layers": SEAM}))[1], CORNERS)
    deep = found[found["floor"] < -3 * FOOT]
    assert np.degrees(np.arctan(np.unique(deep["fall"]))) == pytest.approx([20, 32, 45])
    assert deep["floor"] == pytest.approx(-4 * FOOT, rel=1e-5)
    mean = (12 * math.tan(math.radians(30)) + 2 * math.tan(math.radians(12))) / 14
    assert chords(deep).min() < mean < chords(deep).max()
    assert deep["between"] == pytest.approx(np.minimum(mean, chords(deep)) / 2, rel=1e-4)
    assert found[found["floor"] > -1e-3]["between"] == pytest.approx(math.tan(math.radians(30)), rel=1e-5)


@pytest.mark.parametrize(
    "loads",
    [
        {"strips": [{"load": "900 lb/ft", "width": "2 ft", "offset": "31 ft"}]},
        {"abutment": {"height": "5 ft", "offset": "30 ft", "width": "2 ft", "footing_thickness": "2 ft"}},
    ],
    ids=["strip", "abutment"],
)
def test_the_edges_of_a_narrow_load_are_on_the_first_grid(loads):
    circles, wedges = (placed(each, CORNERS) for each in trials(one_sheet(loads=loads))[2:])
    assert circles["end"].min() == pytest.approx(32 * FOOT)
    on_base = wedges[abs(wedges["floor"]) < 1e-3]
    assert np.unique(on_base["knee"].round(4)) == pytest.approx(np.array([15, 30, 32]) * FOOT)
    assert (np.isclose(wedges["knee"], 30 * FOOT) & np.isclose(wedges["end"], 32 * FOOT)).any()
    assert on_base["between"] == pytest.approx(np.minimum(chords(on_base), math.tan(math.radians(30))), rel=1e-4)


def test_a_descent_keeps_its_best_points_in_order():
    points = np.random.default_rng(0).random((24, 3))
    descents = Descents(np.zeros(3, dtype=np.intp), np.zeros((3, 5, 3)), np.full((3, 5), np.inf))
    tried = Trials(np.zeros(24, dtype=np.intp), points, table(Surface, 24), table(Factor, 24, factor=points[:, 1]))
    keep_best(descents, np.array([2, 0], dtype=np.intp), tried)
    for descent, own in ((2, points[:12]), (0, points[12:])):
        assert (descents.points[descent] == own[own[:, 1].argsort()[:5]]).all()
    assert (descents.factors[::2] == descents.points[::2, :, 1]).all() and np.isinf(descents.factors[1]).all()


def test_a_wall_that_runs_out_above_a_toe_slope():
    """Its top layer is buried, and the sliver of soil over that is the facing's to hold. The slope still counts."""
    layers = [{"depth": "1.5 ft", "product": "Ribbed strip 50x4", "spacing": "10 in"}]
    sand = {"unit_weight": "125 pcf", "friction_angle": 30}

    def factor(slope):
        wall = {"height": "2.75 ft", "embedment": "2.7 ft", "toe_slope": slope, "toe_height": "8 ft", "bench": "4 ft"}
        document = {"format": 2, "wall": wall, "facing": {"kind": "panel"}, "loads": {"traffic": "250 psf"}}
        document |= {"soil": dict.fromkeys(("reinforced", "retained", "foundation"), sand)}
        return (
            mse_opt.check(mse_opt.build(document | {"layout": {"length": "12 ft", "layers": layers}}))
            .surfaces[0]
            .factor
        )

    assert factor("1.8H:1V") < 1.3 < factor("4H:1V")
