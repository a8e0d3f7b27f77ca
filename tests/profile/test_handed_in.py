"""The command, its folder, and its reports."""

import io
import re
import shutil
import xml.etree.ElementTree as ET

import ezdxf
import openpyxl
import pandas as pd
import pytest
from pypdf import PdfReader
from sheet_faults import sheet_faults
from whole_walls import designed

import mse_opt
from mse_opt.report.whole_wall.elevation_sheets import elevation_sheets

NAME = "=1+1 <b>#strong[x] $y$ & %%d"


@pytest.fixture(scope="module")
def ramp(tmp_path_factory):
    changes = {
        "name": NAME,
        "title_block": {"designer": "A. N. Other", "project": NAME * 9},
        "stability.enabled": False,
    }
    return designed(
        tmp_path_factory.mktemp("ramp"), [(1000, 100.5, 100), (1190, 118, 96), (1310, 119, 112)], "panel", changes
    )


@pytest.fixture
def starter(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, file in (("profile", "wall.toml"), ("grades", "grades.csv")):
        (tmp_path / file).write_text(
            command("example", name).out.replace('# start = "1+00"', 'start = "1+00"', 1), encoding="utf-8"
        )


def test_the_folder(command, starter, tmp_path):
    run = command("profile", "wall.toml", "--json", "--out", "out", "--jobs", 1)
    record = run.json
    assert (run.status, record["passes"], record["segments"][0]["start"]) == (0, True, 100)
    for segment in record["segments"]:
        checked = [command("check", tmp_path / "out" / path, "--json") for path in segment["walls"]]
        assert [each.status for each in checked] == [0] * len(checked) and len(checked) >= 2
        assert checked[0].json["tiers"][0]["height"] == pytest.approx(segment["height"])
        assert checked[0].json["length"] == segment["length"]
    tables = {
        name: pd.read_parquet(tmp_path / "out" / f"{name}.parquet")
        for name in ("segments", "layers", "checks", "takeoff")
    }
    assert tables["segments"].cost.sum() == pytest.approx(record["cost"]) == tables["takeoff"].cost.sum()
    assert (
        len(tables["layers"]) == sum(len(each["layers"]) for each in record["segments"])
        and tables["checks"].passes.all()
    )
    assert tables["segments"].attrs["column_units"]["pad"] == "ft"

    # A second run replaces its own files, and leaves none of the first's.
    (tmp_path / "wall.toml").write_text(
        (tmp_path / "wall.toml").read_text(encoding="utf-8").replace('"1+00"', '"1+30"'), encoding="utf-8"
    )
    (only,) = command("profile", "wall.toml", "--json", "--out", "out").json["segments"]
    assert sorted(f"sections/{each.name}" for each in (tmp_path / "out/sections").iterdir()) == sorted(only["walls"])

    shutil.copy(tmp_path / "out" / only["walls"][0], "section.toml")
    assert "holds a whole wall" in command("optimize", "section.toml", "--out", "out").err
    with (tmp_path / "out" / only["walls"][0]).open("a") as stream:
        stream.write("# mine\n")
    assert "someone wrote or edited" in command("profile", "wall.toml", "--out", "out").err


def test_each_command_takes_only_its_own_kind_of_wall(command, starter, tmp_path):
    (tmp_path / "study.toml").write_text(
        'format = 2\nwall = "wall.toml"\nvary."loads.traffic" = ["0 psf"]', encoding="utf-8"
    )
    for arguments in ("check", "optimize", "compare", "tradeoff", "chart"):
        run = command(arguments, "wall.toml")
        assert run.status == 2 and "mse-opt profile" in run.err, arguments
    run = command("study", "study.toml", "--out", "results")
    assert run.status == 2 and "mse-opt profile" in run.err
    (tmp_path / "one.toml").write_text(command("example").out, encoding="utf-8")
    assert "Add a [profile] table" in command("profile", "one.toml").err
    assert "This is an input" in command("profile", "wall.toml", "--report", "grades.csv").err


def test_the_terminal_and_the_exit_status(command, starter, tmp_path):
    run = command("profile", "wall.toml", "--units", "SI")
    assert run.status == 0 and "0+030.480" in run.out and "saves" in run.out
    text = (tmp_path / "wall.toml").read_text(encoding="utf-8")
    (tmp_path / "wall.toml").write_text(text + '[search]\nlength.max = "8 ft"\n', encoding="utf-8")
    run = command("profile", "wall.toml")
    assert run.status == 1 and "NO DESIGN" in run.out and "1+00.00 to " in run.out


def test_the_pdf(ramp, tmp_path):
    ramp.report(tmp_path / "ramp.pdf")
    pages = PdfReader(tmp_path / "ramp.pdf").pages
    sheets = [page.extract_text() for page in pages if (page.mediabox.width, page.mediabox.height) == (1224, 792)]
    assert len(sheets) == 3 and "2 of 3" in sheets[1] and "A. N. Other" in sheets[0]
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    for wanted in (
        NAME,
        f"{ramp.cost:,.0f}",
        "Envelope area",
        "Lowest margins in each segment",
        "The governing section",
        "Tmax",
    ):
        assert wanted.replace(" ", "") in text.replace(" ", "")
    assert "global stability is NOT checked" in text


def test_the_sheets(ramp, tmp_path):
    sheets = elevation_sheets(ramp)
    assert [fault for sheet in sheets for fault in sheet_faults(sheet)] == []
    ramp.report(tmp_path / "ramp.svg")
    texts = [each.text for each in ET.parse(tmp_path / "ramp.svg").iter("{http://www.w3.org/2000/svg}text")]
    assert NAME in texts
    for segment in ramp.to_dict()["segments"]:
        assert {f"{segment['pad']:.2f}", f"{segment['length']:.2f}"} <= set(texts)
        pressures = [float(each.replace(",", "")) for each in texts if re.fullmatch(r"[\d,]+", each)]
        assert any(0 <= each - segment["bearing_pressure"] < 10 for each in pressures)
    # The top's elevation at each break, and every 50 ft.
    assert {"118.00", "105.11", "109.71", "118.50"} <= set(texts)


def test_the_dxf_is_at_true_scale(ramp, tmp_path):
    ramp.report(tmp_path / "ramp.dxf")
    file = ezdxf.readfile(tmp_path / "ramp.dxf")
    assert not file.audit().has_errors
    lines = [each for each in file.modelspace().query("LWPOLYLINE") if each.dxf.layer.startswith("MSE-LAYER-")]
    drawn = sorted((y, x0, x1) for each in lines for (x0, y), (x1, _) in [each.get_points("xy")])
    layers = sorted(
        (each["elevation"], each["start"], each["end"]) for one in ramp.to_dict()["segments"] for each in one["layers"]
    )
    assert sorted(tuple(round(value, 5) for value in each) for each in drawn) == [
        tuple(round(v, 5) for v in each) for each in layers
    ]
    assert len({each.dxf.layer for each in lines}) == len(ramp.takeoff.amounts)


def test_the_workbook(ramp, tmp_path):
    ramp.report(tmp_path / "ramp.xlsx")
    book = openpyxl.load_workbook(io.BytesIO((tmp_path / "ramp.xlsx").read_bytes()))
    assert not any(cell.data_type == "f" for sheet in book for row in sheet.iter_rows() for cell in row)
    rows = [row for row in book["Summary"].iter_rows(values_only=True) if isinstance(row[4], int | float)]
    assert sum(row[4] for row in rows[:-1]) == pytest.approx(ramp.cost) == rows[-1][4]
    by_segment = list(book["Takeoff by segment"].iter_rows(values_only=True))[3 : len(ramp.segments) + 4]
    assert (
        sum(row[1] for row in by_segment[:-1])
        == pytest.approx(by_segment[-1][1])
        == ramp.to_dict()["takeoff"]["face_area"]
    )


def test_frames(ramp):
    assert ramp.to_frame("takeoff").cost.sum() == pytest.approx(ramp.to_frame().cost.sum())
    with pytest.raises(mse_opt.InputError, match="Choose"):
        ramp.to_frame("designs")
