"""Files of format 2, as version 0.2 stored them. They are never written again."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

import mse_opt

STORED = Path(__file__).parent / "2"


def assert_the_same_checks(stored, wall):
    again = mse_opt.check(mse_opt.load(wall)).to_frame()
    both = stored.merge(again, on=["check", "case", "tier", "layer"], suffixes=("", "_now"))
    assert len(both) == len(stored) > 20
    # A search for the critical surface may end a little apart on another processor.
    assert both["ratio_now"].tolist() == pytest.approx(both["ratio"].tolist(), rel=1e-3)


def test_the_wall_with_its_catalog_and_basis_and_its_design():
    designs, layers, checks = mse_opt.read_results(STORED / "design")
    assert (len(designs), len(layers), len(checks), designs.attrs["format"]) == (1, 6, 60, 2)
    best = mse_opt.optimize(mse_opt.load(STORED / "wall.toml"))
    assert best.to_dict()["cost"] == pytest.approx(631.266667) == designs["cost"][0]
    assert (best.wall.title_block.project, best.wall.basis.least_length) == ("Stored files", pytest.approx(2.7432))
    assert_the_same_checks(checks, STORED / "design" / "wall.toml")


def test_the_study_and_its_results(command, tmp_path):
    stored = mse_opt.read_results(STORED / "results")
    fresh = mse_opt.run_study(STORED / "study.toml", tmp_path / "fresh", jobs=1)
    assert [len(each) for each in stored] == [2, 10, 104]
    assert stored.designs["length"].tolist() == fresh.designs["length"].tolist() == [11, 13]
    assert all(set(old) <= set(new) for old, new in zip(stored, fresh, strict=True))
    folder = shutil.copytree(STORED / "results", tmp_path / "results")
    assert command("table", folder, "--sheet", "--to", tmp_path / "plan.svg").status == 0
    assert command("plot", folder, "--to", tmp_path / "plot.svg").status == 0


def test_the_profile_and_its_results():
    fresh = mse_opt.design_profile(STORED / "profile.toml", jobs=1)
    stored = {
        name: pd.read_parquet(STORED / "whole" / f"{name}.parquet")
        for name in ("segments", "layers", "checks", "takeoff")
    }
    assert [len(each) for each in stored.values()] == [3, 26, 246, 42]
    assert all(set(table) <= set(fresh.to_frame(name)) for name, table in stored.items())
    # A later search may find a cheaper wall, but none below the stored bound.
    search = stored["segments"].attrs["search"]
    assert fresh.passes and search["bound"] <= fresh.cost <= 1.03 * search["bound"]
    sections = stored["checks"].groupby(["segment", "section"])
    assert len(sections) == len(list((STORED / "whole" / "sections").iterdir()))
    for (segment, section), checks in sections:
        assert_the_same_checks(checks, STORED / "whole" / "sections" / f"{segment:02}-{section}.toml")
