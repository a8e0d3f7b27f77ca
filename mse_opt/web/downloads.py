"""The files that the page offers for each job's result. They are those of the command line."""

import json
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from mse_opt.model.errors import refusal
from mse_opt.report.render import FORMATS, render
from mse_opt.web.kept_results import inputs, kept
from mse_opt.web.lanes import Answer

if TYPE_CHECKING:
    from mse_opt.model.plan_rows import StandardPlan
    from mse_opt.model.wall import Wall

FILE = "download"


class Offer(NamedTuple):
    """`make` takes the folder of the job, and the extension."""

    title: str
    suffixes: tuple[str, ...]
    make: Callable[[Path, str], bytes]


def _json(record: object) -> bytes:
    return json.dumps(record, indent=2, allow_nan=False).encode()


def _zipped(result: Path, part: Path) -> bytes:
    return Path(shutil.make_archive(str(result / "archive"), "zip", part)).read_bytes()


def _calculation(result: Path, suffix: str) -> bytes:
    from mse_opt.api import report_bytes

    outcome = kept(result)[0]
    return _json(outcome.to_dict()) if suffix == ".json" else report_bytes(outcome, suffix)


def _designed(result: Path, suffix: str) -> bytes:
    from mse_opt.files.walls.wall_export import to_toml

    return to_toml(kept(result)[0].wall).encode()


def _trade_off(result: Path, suffix: str) -> bytes:
    from mse_opt.report.figures.trade_off_figure import curve_document
    from mse_opt.search.trade_offs import curve

    wall = _loaded(result)
    return render(curve_document(wall, curve(wall, "margin"), "margin"), suffix)


def _chart(result: Path, suffix: str) -> bytes:
    from mse_opt.analysis.load_chart import load_chart
    from mse_opt.report.chart_report import chart_document

    return render(chart_document(load_chart(_loaded(result))), suffix)


def _loaded(result: Path) -> "Wall":
    from mse_opt.files.walls.wall_file import load

    return load(kept(result)[0].wall.file)


def _figures(result: Path, suffix: str) -> bytes:
    from mse_opt.report.study_report import study_document
    from mse_opt.study.results_folder import read_cases

    return render(study_document(read_cases(result / "results", "designs"), None, None), suffix)


def _plan(result: Path) -> "StandardPlan":
    plan: StandardPlan | None = kept(result)
    if plan is None:
        raise refusal("", "This study has no standard plan. Vary the height of a wall of one tier.")
    return plan


def _sheets(result: Path, suffix: str) -> bytes:
    from mse_opt.report.plan.plan_sheets import sheet_document

    return render(sheet_document(_plan(result)), suffix)


def _table(result: Path, suffix: str) -> bytes:
    from mse_opt.report.plan.plan_report import plan_document

    return render(plan_document(_plan(result)), suffix)


def _study(result: Path, suffix: str) -> bytes:
    shutil.copytree(inputs(result), result / "study", dirs_exist_ok=True)
    shutil.copytree(result / "results", result / "study" / "results", dirs_exist_ok=True)
    return _zipped(result, result / "study")


def _comparison(result: Path, suffix: str) -> bytes:
    from mse_opt.report.comparison_report import comparison_document

    return render(comparison_document(kept(result)), suffix)


def _whole(result: Path, suffix: str) -> bytes:
    from mse_opt.whole_api import whole_report_bytes

    return _json(kept(result).to_dict()) if suffix == ".json" else whole_report_bytes(kept(result), suffix)


def _sections(result: Path, suffix: str) -> bytes:
    from mse_opt.files.results.whole_folder import write_whole_wall

    write_whole_wall(result / "results", kept(result))
    return _zipped(result, result / "results")


# By the kind of job, and then by the word that goes into the file's name.
OFFERS = {
    "design": {
        "calculation": Offer("Calculation and section", (*FORMATS["wall"], ".json"), _calculation),
        "design": Offer("This design, as a wall file that requires no other", (".toml",), _designed),
        "tradeoff": Offer("Cost against margin", FORMATS["comparison"], _trade_off),
        "chart": Offer("B-504 load chart, under the basis cdot-b504", FORMATS["chart"], _chart),
    },
    "study": {
        "sheet": Offer("Standard-plan sheet", FORMATS["sheet"], _sheets),
        "plan": Offer("Standard plan, layer by layer", FORMATS["table"], _table),
        "figures": Offer("Figures", (".pdf", ".html", ".svg", ".png"), _figures),
        "study": Offer("Study file, wall and Parquet tables", (".zip",), _study),
    },
    "comparison": {"comparison": Offer("Comparison", FORMATS["comparison"], _comparison)},
    "whole": {
        "profile": Offer("Report, takeoff and elevation", (*FORMATS["whole wall"], ".json"), _whole),
        "sections": Offer("Parquet tables, and a wall file for each section", (".zip",), _sections),
    },
}


def offers() -> dict[str, object]:
    return {
        kind: {name: {"title": each.title, "suffixes": each.suffixes} for name, each in named.items()}
        for kind, named in OFFERS.items()
    }


def download(kind: str, result: Path, name: str, suffix: str, folder: Path, progress: object) -> Answer:
    if name not in OFFERS.get(kind, {}) or suffix not in OFFERS[kind][name].suffixes:
        raise refusal("", "This result has no such file. Choose one from the list.")
    (folder / FILE).write_bytes(OFFERS[kind][name].make(result, suffix))
    return {}
