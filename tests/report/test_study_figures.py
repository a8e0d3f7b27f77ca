"""The words on a study's figures."""

import pandas as pd

from mse_opt.report.figures.study_figures import influences, series_names

FOUNDATION, RETAINED = "soil.foundation.friction_angle", "soil.retained.friction_angle"


def designs(costs):
    table = pd.DataFrame({FOUNDATION: [30.0, 30.0, 34.0, 34.0], RETAINED: [28.0, 32.0] * 2, "cost": costs})
    table.attrs["column_units"] = dict.fromkeys((FOUNDATION, RETAINED), "deg")
    return table.assign(status="optimal", **{"alternatives.fill": "site sand"})


def ends(costs):
    return [(name, low[1], high[1]) for name, low, high in influences(designs(costs), [FOUNDATION, RETAINED])]


def test_a_legend_says_whose_input_varies():
    table = designs([1, 2, 3, 4])
    assert series_names(table, ["alternatives.fill", FOUNDATION])[3] == "site sand, foundation friction angle 34°"
    assert series_names(table, [FOUNDATION, RETAINED])[3] == "φb = 34°, φf = 32°"


def test_an_input_with_no_effect_says_so():
    assert ends([5, 4, 5, 4])[1] == ("Foundation, friction angle", "", "no effect")


def test_cases_with_no_design_are_marked():
    assert ends([None, 9, 5, 4])[0] == ("Foundation, friction angle", "34°", "30°*")
    assert ends([None, None, 5, 4])[1] == ("Foundation, friction angle †", "", "only 34°")
