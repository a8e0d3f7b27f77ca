"""Small LandXML files, each with a quirk of those that programs export."""

import math

import numpy as np
import pytest
from whole_walls import document

import mse_opt

FOOT = 0.3048
FEET = '<Units><Imperial linearUnit="foot"/></Units>'
GROUND = '<ProfSurf name="eg"><PntList2D>-100. 90. 0 90 0 90 1000. 90.</PntList2D></ProfSurf>'
STRAIGHT = "<PVI>0 100</PVI><PVI>400 104</PVI>"


def alignment(points=STRAIGHT, name="Ramp", more="", ground=GROUND):
    return (
        f'<Alignment name="{name}" length="300">{more}<Profile>{ground}<ProfAlign '
        f'name="fg">{points}</ProfAlign></Profile></Alignment>'
    )


def landxml(body=None, units=FEET, namespace="http://www.landxml.org/schema/LandXML-1.2"):
    surface = "<Surfaces><Surface><P>1 2 3</P></Surface></Surfaces>"
    return (
        f'<?xml version="1.0"?>\n<LandXML '
        f'xmlns="{namespace}">{units}{surface}<Alignments>{body or alignment()}</Alignments></LandXML>'
    )


def read(folder, text, changes=None):
    (folder / "road.xml").write_text(text, encoding="utf-8")
    return mse_opt.build(document("block", {"profile.file": "road.xml", **(changes or {})}), folder=folder)


def top(wall, stations, size=FOOT):
    return np.interp(np.multiply(stations, size), wall.survey.grades.stations, wall.survey.grades.top) / size


@pytest.mark.parametrize(
    "namespace",
    [
        "http://www.landxml.org/schema/LandXML-1.1",
        "http://www.landxml.org/schema/LandXML-1.2",
        "http://www.inframodel.fi/inframodel",
    ],
)
def test_namespaces_a_mark_and_a_profile_longer_than_its_alignment(namespace, tmp_path):
    grades = read(tmp_path, "\ufeff" + landxml(namespace=namespace)).survey.grades
    assert np.array([grades.stations, grades.top, grades.bottom]) / FOOT == pytest.approx(
        np.array([[0, 400], [100, 104], [90, 90]])
    )


@pytest.mark.parametrize(
    ("units", "system", "size"),
    [
        ('<Imperial linearUnit="USSurveyFoot"/>', "US", FOOT),
        ('<Imperial linearUnit="USSurveyFoot"/>', "SI", 1200 / 3937),
        ('<Metric linearUnit="meter" elevationUnit="meter"/>', "US", 1),
    ],
)
def test_units(units, system, size, tmp_path):
    wall = read(tmp_path, landxml(units=f"<Units>{units}</Units>"), {"units": system})
    assert wall.survey.grades.stations[-1] == pytest.approx(400 * size, rel=1e-12)


def test_a_parabola_among_features_and_repeated_points(tmp_path):
    points = (
        '<PVI>-50 98</PVI><PVI>-50 98</PVI><Feature/><ParaCurve length="200.">200 108</ParaCurve><PVI>400 '
        "104</PVI><Feature/>"
    )
    x = np.linspace(0, 200, 41)
    assert top(read(tmp_path, landxml(alignment(points))), 100 + x) == pytest.approx(
        104 + 0.04 * x - 0.06 * x**2 / 400, abs=0.003
    )


def test_an_unsymmetrical_parabola(tmp_path):
    points = '<PVI>0 100</PVI><UnsymParaCurve lengthIn="100" lengthOut="50">200 108</UnsymParaCurve><PVI>400 104</PVI>'
    # The offset at the PVI is 0.06 × 100 × 50 / (2 × 150) = 1, and a quarter of that halfway along each part.
    assert top(read(tmp_path, landxml(alignment(points))), [100, 150, 200, 225, 250]) == pytest.approx(
        [104, 105.75, 107, 107.25, 107], abs=0.003
    )


@pytest.mark.parametrize(("side", "radius"), [(1, 500), (-1, 500), (-1, -500)])
def test_a_circle_is_a_sag_or_a_crest_by_its_grades(side, radius, tmp_path):
    points = (
        f'<PVI>0 {120 + 20 * side}</PVI><CircCurve length="99.67" radius="{radius}">200 120</CircCurve><PVI>400 '
        f"{120 + 20 * side}</PVI>"
    )
    x, centre = np.linspace(-49, 49, 15), 500 * math.hypot(1, 0.1)
    assert top(read(tmp_path, landxml(alignment(points))), 200 + x) == pytest.approx(
        120 + side * (centre - np.sqrt(500**2 - x**2)), abs=0.003
    )


def test_curves_that_overlap(tmp_path):
    def curves(length):
        return landxml(
            alignment(
                f'<PVI>0 100</PVI><ParaCurve length="100">150 106</ParaCurve><ParaCurve length="{length}">250 '
                f"104</ParaCurve><PVI>600 110</PVI>"
            )
        )

    assert top(read(tmp_path, curves(100.02)), [200]) == pytest.approx([105], abs=0.003)
    with pytest.raises(
        mse_opt.InputError, match=r'profile "fg" has curves at 1\+50.00 and 2\+50.00 that overlap by 30.00 ft'
    ):
        read(tmp_path, curves(160))
    assert read(tmp_path, curves(160), {"profile.start": "4+00"}).survey.grades.stations[0] == pytest.approx(400 * FOOT)


def test_several_alignments_and_profiles_are_listed_or_named(tmp_path):
    second = GROUND + '<ProfAlign name="old"><PVI>0 95</PVI><PVI>400 95</PVI></ProfAlign>'
    text = landxml(
        alignment()
        + alignment("<PVI>0 110</PVI><PVI>400 110</PVI>", "Main", ground=second)
        + '<Alignment name="bare"/>'
    )
    with pytest.raises(
        mse_opt.InputError, match=r'"Ramp" \(profiles "eg" and "fg"\); "Main" \(profiles "eg", "old" and "fg"\)\.'
    ):
        read(tmp_path, text)
    with pytest.raises(mse_opt.InputError, match=r'"Main" has the profiles "eg", "old" and "fg"\. In profile\.top and'):
        read(tmp_path, text, {"profile.alignment": "Main"})
    wall = read(tmp_path, text, {"profile.alignment": "main", "profile.top": "fg", "profile.bottom": "old"})
    assert wall.height == pytest.approx(15 * FOOT)


def test_a_design_line_alone_takes_one_elevation_for_the_other_grade(tmp_path):
    text = landxml(alignment(ground=""))
    with pytest.raises(mse_opt.InputError, match="or give one elevation"):
        read(tmp_path, text)
    assert read(tmp_path, text, {"profile.bottom": "96 ft"}).height == pytest.approx(8 * FOOT)


def test_a_station_equation_and_a_gap_in_the_ground_are_told(tmp_path):
    ground = '<ProfSurf name="eg"><PntList2D>0 90 100 90</PntList2D><PntList2D>150 91 400 91</PntList2D></ProfSurf>'
    wall = read(
        tmp_path,
        landxml(alignment(more='<StaEquation staInternal="200" staBack="200" staAhead="1000"/>', ground=ground)),
    )
    assert wall.survey.grades.stations[-1] == pytest.approx(400 * FOOT)
    warnings = " ".join(wall.warnings)
    assert (
        "equation at 2+00.00, where the plans go on from 10+00.00" in warnings
        and "no ground from 1+00.00 to 1+50.00" in warnings
    )


ENTITIES = '<?xml version="1.0"?><!DOCTYPE LandXML [<!ENTITY a "100"><!ENTITY b "&a;&a;">]><LandXML>&b;</LandXML>'


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (landxml()[:-30], "The XML is broken (unclosed token: line 2"),
        (ENTITIES, "declares entities"),
        ("<html></html>", "not LandXML"),
        (landxml(units=""), "has no Units"),
        (landxml(units='<Units><Imperial linearUnit="mile"/></Units>'), '"mile" is not supported'),
        (landxml('<Alignment name="bare"/>'), "No alignment has a profile"),
        (
            landxml(alignment("<PVI>0 100</PVI><PVI>400 104</PVI><PVI>300 104</PVI>")),
            "has station 3+00.00 after 4+00.00",
        ),
        (landxml(alignment("<PVI>0 100</PVI><PVI>400 x</PVI>")), 'has "x" in a PVI'),
        (landxml(alignment("<PVI>0 100</PVI><PVI>400 nan</PVI>")), "out of all range"),
        (
            landxml(alignment("<PVI>0 100</PVI><ParaCurve>200 104</ParaCurve><PVI>400 104</PVI>")),
            "lacks the length of the curve at 2+00.00",
        ),
        (landxml(alignment("<PVI>2000 100</PVI><PVI>2400 104</PVI>")), "do not overlap"),
    ],
)
def test_bad_files(text, words, tmp_path):
    with pytest.raises(mse_opt.InputError) as raised:
        read(tmp_path, text)
    assert words in str(raised.value) and "road.xml" in str(raised.value)
