"""Tables of grades, as spreadsheets and road design programs write them."""

import io

import pytest
import xlsxwriter
from whole_walls import document

import mse_opt

FOOT = 0.3048
PLAIN = "station [ft],top [ft],bottom [ft]\n"
WANTED = [(1200, 104.5, 100), (1250, 106.5, 99)]


def read(folder, data, changes=None, size=FOOT):
    (folder / "grades.csv").write_bytes(data if isinstance(data, bytes) else data.encode())
    wall = mse_opt.build(document("block", changes), folder=folder, file="wall.toml")
    grades = wall.survey.grades
    return [
        tuple(round(float(v) / size, 6) for v in each)
        for each in zip(grades.stations, grades.top, grades.bottom, strict=True)
    ], wall


@pytest.mark.parametrize(
    "text",
    [
        PLAIN + "1200,104.5,100\n1250,106.5,99\n",
        "\ufeffSta.,Top of Wall Elev. (ft),Bottom of Wall Elev. "
        "(ft)\r\n12+00.00,104.50,100.00\r\n12+50,106.50,99\r\n,,\r\n",
        "Station\tTOW\tBOW\n12+00.00\t104.50'\t100.00'\n12+50.00\t106.50'\t99.00'\n",
        "Profile report\nClient: a county\nUnits: US survey "
        "feet\n\nStation,Top,Bottom\n1200,104.5,100\n1250,106.5,99\nPage 1 of 1\n",
        "station;top;bottom\nft;ft;ft\n12+00,00;104,5;100,0\n12+50,00;106,5;99,0\n",
        'No.,station_ft,easting,top_ft,bottom_ft,note\n1,"1,200.00",5.1,104.5,100,begin\n2,"1,250.00",7.7,106.5,99,end\n',
        "Station,Top (ft)\n12+00,104.5\n12+50,106.5\n\nStation,Bottom (ft)\n11+50,101\n12+50,99\n",
        "station,top [ft],station,bottom [ft]\n1200,104.5,1150,101\n1250,106.5,1300,98\n",
        PLAIN + "Sta 12+00,El 104.5,El 100\nSta. 12+50,EL. 106.5,EL. 99\n",
        "top station,bottom station,top [ft],bottom [ft]\n1200,1150,104.5,101\n1250,1300,106.5,98\n",
        PLAIN + "1150,,101\n1200,104.5,-\n" + PLAIN + "1250,106.5,99\n",
    ],
)
def test_the_ways_that_a_table_is_written(text, tmp_path):
    assert read(tmp_path, text)[0] == WANTED


def test_metres_and_negative_stations(tmp_path):
    text = "Chainage,Top [m],Bottom [m]\n-0+050.000,12.345,10\n1+234.567,12.5,10\n"
    assert read(tmp_path, text.encode("utf-16"), size=1)[0] == [(-50, 12.345, 10), (1234.567, 12.5, 10)]
    assert read(tmp_path, PLAIN + "-0+50,4,0\n0+25,4,0")[0] == [(-50, 4, 0), (25, 4, 0)]


def test_a_roads_lines_are_taken_with_a_warning_or_named(tmp_path):
    text = (
        "PVI,Station,Elevation Existing,Elevation Design,Elevation "
        "Difference\n0,12+00.00,100.00',104.50',-4.50'\n1,12+50.00,99.00',106.50',-7.50'\n"
    )
    grades, wall = read(tmp_path, text)
    assert grades == WANTED and any('"Elevation Design" is taken as the top' in each for each in wall.warnings)
    cut = text.replace("Existing", "X").replace("Design", "Y")
    assert read(tmp_path, cut, {"profile.top": "elevation y", "profile.bottom": "Elevation X"})[0] == WANTED


def test_a_second_wall_in_the_table_is_warned_of(tmp_path):
    wall = read(tmp_path, f"Wall A\n{PLAIN}0,4,0\n40,4,0\nWall B\n{PLAIN}200,4,0\n240,4,0")[1]
    assert any("row 6 starts the table again" in each for each in wall.warnings)


def test_the_keys_that_choose_the_grades(tmp_path):
    changes = {"profile.units": "ft", "profile.start": "12+10", "profile.end": 1235, "profile.bottom": "98 ft"}
    assert read(tmp_path, "station,top\n1200,104.5\n1250,106.5", changes)[0] == [(1210, 104.9, 98), (1235, 105.9, 98)]


def test_a_workbook_with_stations_as_a_number_format(tmp_path):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        book.add_worksheet("Notes").write(0, 0, "Grades are on the next sheet")
        sheet = book.add_worksheet("Wall 1")
        sheet.write_row(2, 1, ["Station", "Top", "Bottom"])
        for row, point in enumerate(WANTED, 3):
            sheet.write(row, 1, point[0], book.add_format({"num_format": "0+00.00"}))
            sheet.write_row(row, 2, point[1:], book.add_format({"num_format": '0.0" ft"'}))
    assert read(tmp_path, stream.getvalue())[0] == WANTED


@pytest.mark.parametrize(
    ("text", "changes", "words"),
    [
        (PLAIN + "0,4,0\n50,4,0\n40,4,0", {}, "grades.csv: row 4 is at station 0+40.00, before the 0+50.00 of row 3"),
        (
            PLAIN + "0,4,\n50,4,\n60,,0\n90,,0",
            {},
            'do not overlap: "top" from 0+00.00 to 0+50.00 and "bottom" from 0+60.00',
        ),
        ("station,top,bottom\n0+00,4,0\n0+50,4,0", {}, "row 2 does not say whether it is in feet or in metres"),
        (PLAIN + "0,4,0\n50,4,0", {"profile.units": "m"}, "other units"),
        (PLAIN + "0,4,0\n50,4.o,0", {}, 'row 3, column B is "4.o"'),
        (PLAIN + "0,4,0\n5+0,4,0", {}, "neither two nor three digits"),
        (PLAIN + "0,4,0\nend,4,0", {}, 'row 3, column A is "end", which is not a station'),
        (PLAIN + "0,4,0\n,4,0\n9,4,0", {}, "row 3, column A is empty"),
        (PLAIN + "0,4,0\n1,200,4,0", {}, "row 3 has more cells than the header"),
        (PLAIN + "0,4,0\n50,1e999,0", {}, "far beyond"),
        (PLAIN + "0,4,0", {}, "points on the top is 1"),
        (
            PLAIN + "0,4,0\n50,1042,100",
            {},
            "station 0+50.00 has its top 942.00 ft above its bottom; the limit is 100.00 ft",
        ),
        (PLAIN + "0,4,9\n50,4,9", {}, "nowhere above the bottom"),
        (PLAIN + "0,4,0\n30000,4,0", {}, "the limit is 20,000.00 ft"),
        (
            "station [ft],a,b\n0,4,0\n50,4,0",
            {},
            'The headings are "station [ft]", "a" and "b". Name the right one in profile.top',
        ),
        ("station [ft],top,TOW,bottom\n0,4,5,0\n50,4,5,0", {}, "could be the top"),
        (PLAIN + "0,4,0\n#REF!,#REF!,#REF!\n50,4,0", {}, 'row 3, column A is "#REF!"'),
        ("station,top [mm],bottom [mm]\n0+000,4000,0\n0+050,4000,0", {}, "in feet or in metres"),
        ("station,top,bottom\nkm,m,m\n0,4,0\n1.9,4,0", {}, 'column A is "km", which is not a known unit'),
        (PLAIN + "9+90,4,0\n10+005,4,0", {}, "row 3 has 3 digits"),
        ("0,4,0\n50,4,0", {}, "No header was found"),
        (
            PLAIN + "0,4,0\n50,4,0",
            {"profile.end": "0+60"},
            'wall.toml: profile.end is "0+60", but both grades run only from',
        ),
        (PLAIN + "0,4,0\n50,4,0", {"profile.file": "none.csv"}, "no such file"),
        (PLAIN + "0,4,0\n50,4,0", {"wall.height": "4 ft"}, "wall.height is given, but each station has its own"),
        (PLAIN + "0,4,0\n50,4,0", {"search.cut_slope": "1H:1V"}, "search.cut_slope is given"),
        (PLAIN + "0,4,0\n50,4,0", {"search.objective": "quantity"}, "search.objective"),
        (PLAIN + "0,4,0\n50,4,0", {"profile.min_segmnt": "4 ft"}, "min_segment"),
        (
            PLAIN + "0,4,0\n50,4,0",
            {"profile.ranges": [{"end": 30}, {"start": 20}]},
            "ranges.2 overlaps profile.ranges.1",
        ),
        (PLAIN + "0,4,0\n50,4,0", {"profile.ranges": [{"facing": {"kind": "wrap"}}]}, "ranges.1.facing cannot change"),
        (
            PLAIN + "0,4,0\n50,4,0",
            {"profile.ranges": [{"loads": {"dead": 3}}]},
            "ranges.1.loads.dead is 3, which has no unit",
        ),
    ],
)
def test_bad_input_is_named(text, changes, words, tmp_path):
    with pytest.raises(mse_opt.InputError) as raised:
        read(tmp_path, text, changes)
    assert words in str(raised.value)


@pytest.mark.parametrize(
    ("header", "source"),
    [(PLAIN, "grades.csv"), ("station [ft],TOW [ft],Bottom [ft]\n", 'grades.csv, top from "TOW"')],
)
def test_the_source_names_only_columns_that_say_more_than_top_and_bottom(header, source, tmp_path):
    assert read(tmp_path, header + "1200,104.5,100\n1250,106.5,99\n")[1].survey.source == source
