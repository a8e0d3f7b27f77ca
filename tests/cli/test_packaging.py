"""Each way of installing runs the main job, with the shipped catalogs, away from the checkout."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from reference import ROOT
from serving import serving


def run(*command, **more):
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True, **more).stdout


def wheel(folder):
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=ROOT)
    return next(folder.glob("*.whl"))


def repository(folder):
    if not (shutil.which("git") and (ROOT / ".git").exists()):
        pytest.skip("this is not a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, repository])
def test_an_installed_copy_designs_a_wall(tmp_path, source):
    target = tmp_path / "site"
    run(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-index",
        "--no-build-isolation",
        "--target",
        target,
        source(tmp_path),
    )
    away = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(target)}}
    where = "from mse_opt.files.catalogs.catalog_file import CATALOG_FOLDER; print(CATALOG_FOLDER)"
    assert run(sys.executable, "-c", where, **away).strip() == str(target / "mse_opt" / "catalogs")
    (tmp_path / "wall.toml").write_text(run(sys.executable, "-m", "mse_opt", "example", **away), encoding="utf-8")
    record = json.loads(
        run(sys.executable, "-m", "mse_opt", "optimize", "wall.toml", "--json", "--report", "a.pdf", **away)
    )
    assert (record["search"]["status"], (tmp_path / "a.pdf").exists()) == ("optimal", True)
    with serving(**away) as server:
        assert server.run("design", server.ask("opening")["wall"])["passes"]
        assert b"page/start.js" in server.request(f"/?token={server.token}")[2]
        for part in ("page.css", *(each.name for each in (ROOT / "mse_opt/web/page").glob("*.[jcs]*"))):
            assert server.request(f"/{server.token}/page/{part}")[0] == 200, part
