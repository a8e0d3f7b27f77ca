import itertools

import pytest
from whole_walls import SAND, designed, document, failures, section, whole

import mse_opt
from mse_opt.files.keys.dotted_keys import with_changes

FOOT = 0.3048
RAMP = [(0, 104, 100), (60, 112, 98)]
QUICK = {"stability.enabled": False}


@pytest.mark.parametrize(("facing", "height"), [("block", 22), ("panel", 20), ("wire", 12), ("wrap", 10)])
def test_a_level_wall_is_the_best_section_throughout(facing, height, tmp_path):
    result = designed(tmp_path, [(0, height, 2), (5000, height, 2)], facing)
    alone = with_changes(document(facing), {"profile": None, "wall.height": f"{height} ft", "wall.embedment": "2 ft"})
    assert result.cost == pytest.approx(5000 * FOOT * mse_opt.optimize(mse_opt.build(alone)).quantities.cost)
    assert (result.search.status, len(result.segments)) == ("optimal", 1)
    assert result.tallest_throughout == pytest.approx(result.cost)


def test_main_layers_run_on_and_cost_a_little(tmp_path):
    points = [(0, 112, 100), (90, 113, 93)]
    tied, free = (designed(tmp_path, points, changes=QUICK | {"profile.continuous": each}) for each in (True, False))
    assert free.search.bound <= free.cost < tied.cost < 1.03 * free.cost < tied.tallest_throughout

    def breaks(result):
        """Layers that stop at a joint, though the other side reaches well above and below them."""
        count = 0
        for one, other in itertools.pairwise(result.segments):
            sides = [{round(each.elevation, 6) for each in segment.layers} for segment in (one, other)]
            count += sum(max(one.pad, other.pad) + 2.5 * FOOT < each < 109 * FOOT for each in sides[0] ^ sides[1])
        return count

    assert breaks(tied) == 0 < breaks(free)


def test_dear_joints_and_long_segments_give_fewer(tmp_path):
    usual, dear, long = (
        designed(tmp_path, RAMP, changes=QUICK | each)
        for each in ({}, {"profile.segment_price": "1e6 USD each"}, {"profile.min_segment": "25 ft"})
    )
    assert [len(each.segments) for each in (dear, long)] == [1, 2] and len(usual.segments) > 2
    assert usual.cost < long.cost < dear.cost


def test_the_keys_of_the_grid(tmp_path):
    changes = {
        "profile.datum": "0.1 ft",
        "profile.pad_step": "16 in",
        "wall.embedment": "3 ft",
        "profile.unit_height": "4 in",
    }
    usual, record = (designed(tmp_path, RAMP, changes=QUICK | each).to_dict() for each in ({}, changes))
    for segment in record["segments"]:
        assert (segment["pad"] - 0.1) * 0.75 == pytest.approx(round((segment["pad"] - 0.1) * 0.75))
        assert segment["pad"] <= 100 - segment["end"] / 30 - 3
    assert record["takeoff"]["facing_units"] > 2 * usual["takeoff"]["facing_units"]
    with pytest.raises(mse_opt.InputError, match=r"profile\.pad_step is 1\.00 ft, which is no multiple"):
        designed(tmp_path, RAMP, changes={"profile.pad_step": "12 in"})


def test_there_is_no_wall_where_the_top_is_not_above_the_bottom(tmp_path):
    points = [(0, 99, 100), (20, 103, 100), (40, 99, 100), (44, 99, 100), (48, 101, 100), (50, 99, 100)]
    for least, ends in (("0 ft", [5, 35, 46, 49]), ("1.5 ft", [12.5, 27.5])):
        result = designed(tmp_path, points, changes={"profile.min_height": least})
        joints = [each / FOOT for segment in result.segments for each in (segment.start, segment.end)]
        assert result.passes and [each for each in joints if joints.count(each) == 1] == pytest.approx(ends)
        assert result.takeoff.joints == len(result.segments) - len(ends) // 2


def test_vertical_steps_in_both_grades(tmp_path):
    points = [(0, 106, 100), (21, 106, 100), (21, 110, 100), (34.3, 110, 100), (34.3, 110, 97), (50, 110.5, 97)]
    record = designed(tmp_path, points).to_dict()
    assert record["passes"] and [each for each in failures(document(), record) if each[0] != 21] == []
    assert record["segments"][0]["end"] == pytest.approx(21) and record["segments"][0]["height"] == pytest.approx(8)


def test_in_si_units(tmp_path):
    changes = {"units": "SI", "search.course": "200 mm", "facing.width": "450 mm", "profile.min_segment": "3 m"}
    record = designed(tmp_path, [(1000, 52.1, 50), (1020, 54.4, 49.2)], changes=changes).to_dict()
    assert record["passes"] and failures(document("block", changes), record, step=0.5) == []
    assert record["units"]["volume"] == "m3"
    assert record["takeoff"]["exposed_area"] == pytest.approx(20 * (2.1 + 5.2) / 2)


def test_a_stretch_with_no_design_is_named_and_the_rest_is_designed(tmp_path):
    changes = QUICK | {"soil.foundation.factored_bearing_resistance": "3000 psf", "search.length.max": "14 ft"}
    result = designed(tmp_path, [(0, 104, 100), (60, 118, 100), (120, 104, 100)], changes=changes)
    (gap,) = result.undesigned
    assert 25 < gap.start / FOOT < 45 and 75 < gap.end / FOOT < 95
    assert "At 0+60.00" in gap.reason and "bearing" in gap.blocking
    assert (result.passes, result.search.status) == (False, "infeasible")
    assert result.takeoff.length + gap.end - gap.start == pytest.approx(120 * FOOT)
    assert 0.9 * result.cost < result.search.bound <= result.cost
    assert failures(document("block", changes), result.to_dict(), step=3) == []


def test_a_wall_with_no_design_at_all_still_reports(tmp_path):
    result = designed(tmp_path, RAMP, changes={"soil.foundation.factored_bearing_resistance": "300 psf"})
    assert (result.segments, result.cost, len(result.undesigned)) == ((), 0, 1)
    for suffix in ("pdf", "xlsx", "dxf", "csv"):
        result.report(tmp_path / f"none.{suffix}")
    assert result.to_dict()["undesigned"][0]["end"] == 60


def test_a_section_outside_the_range_of_a_method_says_so(tmp_path):
    changes = QUICK | {"ground.front": [{"distance": "20 ft", "fall": "-6 ft"}]}
    (gap,) = designed(tmp_path, RAMP, changes=changes).undesigned
    assert gap.start == 0 and "ground.front.1.fall" in gap.reason


def test_layers_that_cannot_follow_the_top_are_explained(tmp_path):
    result = designed(tmp_path, RAMP, changes=QUICK | {"search.vertical_spacing.min": "16 in"})
    assert not result.passes and "search.vertical_spacing.min" in result.undesigned[0].reason


def test_one_product_for_the_whole_wall(tmp_path):
    points, changes = [(0, 108, 100), (80, 124, 100)], QUICK | {"catalogs": ["geogrids"]}
    three, one = (designed(tmp_path, points, changes=changes | {"search.max_products": most}) for most in (None, 1))
    assert (len(three.takeoff.amounts), len(one.takeoff.amounts)) == (3, 1) and one.passes and one.cost > three.cost


def test_a_range_changes_only_its_own_stations(tmp_path):
    changes = QUICK | {"backslope.slope": "2.5H:1V", "profile.ranges": [{"start": "0+30", "backslope": False}]}
    sloping, level = designed(tmp_path, [(0, 116, 100), (60, 116, 100)], changes=changes).segments
    assert sloping.end == pytest.approx(30 * FOOT) and sloping.length > level.length
    assert level.sections["tallest"].outcome.wall.backslope is None


SOFT = {"soil.foundation": SAND | {"hough_index": 25}, "soil.layers": [{"depth": "30 ft", **SAND}], **QUICK}


def test_differential_settlement(tmp_path):
    points = [(0, 102, 100), (40, 120, 100), (70, 120, 100)]
    result = designed(tmp_path, points, changes=SOFT)
    record = result.to_dict()
    found = record["differential_settlement"]
    # The same from the sections at its two stations.
    ends = [
        mse_opt.check(
            section(
                document("block", SOFT), record, next(s for s in record["segments"] if s["start"] <= at < s["end"]), at
            )
        )
        for at in (found["start"], found["end"])
    ]
    assert found["end"] - found["start"] == pytest.approx(20)
    assert found["gradient"] == pytest.approx(
        (ends[1].settlement.at_face - ends[0].settlement.at_face) / (20 * FOOT), rel=0.05
    )
    assert (found["limit"], found["passes"], result.passes) == (1 / 200, False, False)
    assert "FAILS differential settlement" in repr(result) and any("step with it" in each for each in result.warnings)
    result.report(tmp_path / "soft.html")
    assert designed(tmp_path, points, changes=SOFT | {"profile.max_differential_settlement": 0.05}).passes


@pytest.mark.parametrize(
    ("facing", "changes", "limit"),
    [("panel", {}, 1 / 100), ("panel", {"facing.width": "10 ft"}, 1 / 200), ("wire", {}, 1 / 50), ("wrap", {}, None)],
)
def test_the_limit_of_each_facing(facing, changes, limit, tmp_path):
    result = designed(tmp_path, [(0, 106, 100), (30, 106, 100)], facing, SOFT | changes)
    assert (result.differential.limit, result.differential.gradient, result.passes) == (limit, 0, True)
    assert ("differential_settlement" in [each.check for each in result.not_checked]) == (limit is None)


def test_what_is_not_checked_and_not_used_is_said_once(tmp_path):
    result = designed(
        tmp_path, RAMP, "panel", {"search.coverages": [0.8], "search.course": "15 in", "facing.overlap": "5 ft"}
    )
    names = [each.check for each in result.not_checked]
    assert len(names) == len(set(names)) and {"corners", "connection", "differential_settlement"} <= set(names)
    unused = " ".join(each for each in result.warnings if "not used" in each)
    assert (
        "search.coverages" in unused and "facing.overlap" in unused and "course" not in unused and "width" not in unused
    )


def test_two_processes_give_the_same_wall_and_tell_their_progress(tmp_path):
    wall, steps = whole(tmp_path, RAMP), []
    shared = mse_opt.design_profile(wall, jobs=2, progress=lambda done, total: steps.append(done / total))
    assert shared.to_dict() == mse_opt.design_profile(wall, jobs=1).to_dict()
    assert steps == sorted(steps) and len(steps) > 10 and steps[-1] == 1


def test_a_margin_is_not_asked_of_rows_that_the_panels_fix(tmp_path):
    result = designed(tmp_path, [(0, 108, 100), (40, 114, 100)], "panel", QUICK | {"search.min_margin": 1.1})
    assert result.passes and result.governing.outcome.governing.margin >= 1.1


def test_the_check_that_stops_one_schedule_is_named(tmp_path):
    """Each section could do without a layer so near the top, where a short return pulls out."""
    changes = QUICK | {
        "loads.traffic": "600 psf",
        "search.vertical_spacing.min": "12 in",
        "search.vertical_spacing.max": "12 in",
        "search.max_top_depth": "18 in",
        "search.min_top_depth": "3 in",
    }
    result = designed(tmp_path, RAMP, "wrap", changes)
    assert any("facing.overlap" in each.reason and each.blocking == ("overlap",) for each in result.undesigned)
