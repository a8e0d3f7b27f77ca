"""The longer jobs: a study, a comparison of bases and a whole wall."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from mse_opt.files.keys.toml_text import dumps
from mse_opt.files.messages import listed, shown
from mse_opt.files.named_files import last_part
from mse_opt.files.walls.basis_file import shipped_bases
from mse_opt.model.errors import InputError, refusal
from mse_opt.model.version import FIRST_FORMAT, FORMAT
from mse_opt.report import words
from mse_opt.report.document import Block, Heading, Paragraph, Sheets
from mse_opt.report.writers.html import blocks_html
from mse_opt.web import page_limits
from mse_opt.web.form_fields import declared, variable_keys
from mse_opt.web.kept_results import inputs, keep
from mse_opt.web.lanes import Answer
from mse_opt.web.section_jobs import Progress, answered, layout_keys, section_text, text_with, with_layouts
from mse_opt.web.wall_edits import items_of, parsed, value_of
from mse_opt.web.workspace import Project

_RANGE = re.compile(r"(.{1,100}?) to (.{1,100}?) by (.{1,100})")
_ENDINGS = {"infeasible": "with no layout that passes", "refused": "outside a method's range", "error": "in error"}


def _varied(asked: object) -> dict[str, object]:
    """From pairs of a key and its typed values, as in "8 ft, 12 ft" or "8 ft to 20 ft by 4 ft"."""
    if not (isinstance(asked, dict) and 0 < len(asked) <= page_limits.STUDY_INPUTS):
        raise refusal("", "A study on the page varies one input or two. Choose them.")
    varied: dict[str, object] = {}
    for key, typed in asked.items():
        if key not in variable_keys() or not isinstance(typed, str):
            raise refusal("", f"The page cannot vary {shown(key)}. Choose an input from the list.")
        if re.search(r"\d,\d", typed):
            advice = "Put a space after each comma of a list, and write a number with a point and no comma."
            raise refusal("", f"The values {shown(typed)} could be read in two ways. {advice}")
        shape, span = declared()[key].shape, _RANGE.fullmatch(typed.strip())
        values = [value_of(each, shape) for each in (span.groups() if span else items_of(typed))]
        varied[key] = dict(zip(("min", "max", "step"), values, strict=True)) if span else values
    return varied


def _without_folders(text: str) -> str:
    """So that the study also runs from its download, which is one folder."""
    document = parsed(text)
    changes: dict[str, object] = {}
    if isinstance(basis := document.get("basis"), str):
        changes["basis"] = last_part(basis)
    if isinstance(catalogs := document.get("catalogs"), list):
        changes["catalogs"] = [last_part(each) if isinstance(each, str) else each for each in catalogs]
    return text_with(text, changes)


def study(project: Project, asked: Mapping[str, Any], folder: Path, progress: Progress) -> Answer:
    from mse_opt.files.studies.study_file import read_study
    from mse_opt.report.plan.plan_report import plan_summary
    from mse_opt.report.plan.plan_sheets import sheet_document
    from mse_opt.report.study_report import study_document
    from mse_opt.study.results_folder import read_cases
    from mse_opt.study.run import write_study
    from mse_opt.study.standard_plan import standard_plan

    wall = project.written(inputs(folder), text := _without_folders(section_text(project.text, layouts=False)))
    document, path, out = parsed(text), wall.with_name(f"{wall.stem}-study.toml"), folder / "results"
    if path.exists():
        raise refusal(path.name, "The study requires this name. Remove the file under Files, or rename it.")
    settings = {"name": str(document.get("name") or wall.stem), "wall": wall.name, "out_of_range": "row"}
    format = FORMAT if document.get("format") == FORMAT else FIRST_FORMAT
    path.write_bytes(dumps({"format": format, **settings, "vary": (varied := _varied(asked.get("vary")))}).encode())
    if (count := len(read_study(path))) > page_limits.STUDY_CASES:
        limit = f"the page runs at most {page_limits.STUDY_CASES}"
        raise refusal("", f"This study has {count:,} cases, and {limit}. Take longer steps, or use mse-opt study.")
    progress(0, count)
    write_study(path, out, None, None, progress)
    designs = read_cases(out, "designs")
    statuses = Counter(designs["status"])
    left = [f"{statuses[status]} {ending}" for status, ending in _ENDINGS.items() if statuses[status]]
    told = f"{words.counted(count, 'case')}: {statuses['optimal'] + statuses['feasible']} designed"
    blocks: list[Block] = [Paragraph(f"{listed([told, *left], 'and')}.", "fails" if left else "passes")]
    figures, plan = study_document(designs, None, None), None
    try:
        if "wall.height" not in varied:
            raise refusal("", "A standard plan is a table by height. Vary the wall's height to get one.")
        plan = standard_plan(out, bool(asked.get("rising_length")), bool(asked.get("one_schedule")))
        sheets = [*sheet_document(plan).blocks, *plan_summary(plan)]
    except InputError as error:
        sheets = [Paragraph(words.without_folders(str(replace(each, file="")))) for each in error.problems]
    keep(folder, plan)
    assert figures.figure is not None
    return {"html": blocks_html([*blocks, figures.figure, Heading("Standard plan"), *sheets]), "plan": plan is not None}


def comparison(project: Project, asked: Mapping[str, Any], folder: Path, progress: Progress) -> Answer:
    """Of the layout that the Section tab shows."""
    from mse_opt.report.comparison_report import comparison_document
    from mse_opt.study.comparison import compare

    bases, options = asked.get("bases"), asked.get("options", [])
    known = (*shipped_bases(), *project.files)
    if not (isinstance(bases, list) and bases and all(each in known for each in bases)):
        raise refusal("", "Choose the bases to compare, from the list.")
    most = page_limits.COMPARED_OPTIONS
    if not (isinstance(options, list) and len(options) <= most and all(isinstance(each, str) for each in options)):
        raise refusal("", f"The page compares at most {most} options. Give fewer, or use mse-opt compare.")
    path = project.written(inputs(folder), text := section_text(project.text))
    if not (outcome := answered(path, progress)).checks:
        raise refusal("", "No layout passes, so there is none to compare. Change the wall first.")
    path.write_bytes(with_layouts(text, outcome).encode())
    keep(folder, variants := compare(path, bases, options))
    return {"html": blocks_html([Paragraph(words.layout_in_brief(outcome)), *comparison_document(variants).blocks])}


def whole_text(text: str) -> str:
    """Without what belongs to one section."""
    document = parsed(text)
    alone = isinstance(wall := document.get("wall"), dict) and set(wall) == {"height"}
    return text_with(text, dict.fromkeys(["wall" if alone else "wall.height", *layout_keys(document)]))


def whole_wall(project: Project, asked: Mapping[str, Any], folder: Path, progress: Progress) -> Answer:
    from mse_opt.report.parts import notices
    from mse_opt.report.whole_wall import whole_tables
    from mse_opt.report.whole_wall.elevation_sheets import elevation_sheets
    from mse_opt.report.whole_wall.whole_report import whole_verdict
    from mse_opt.whole_api import design_profile

    if "profile" not in parsed(project.text):
        raise refusal("", "is missing. Paste the grades, or upload them.", "profile.file")
    keep(folder, found := design_profile(project.written(inputs(folder), whole_text(project.text)), progress=progress))

    def blocks() -> Iterator[Block]:
        yield from (*whole_verdict(found), Heading("Elevation"), Sheets(lambda: elevation_sheets(found)))
        if found.segments:
            yield from (Heading("Takeoff"), whole_tables.estimate_table(found), *notices.price_notice(found.wall))
            yield from (Heading("Segments"), whole_tables.segment_table(found), whole_tables.closest_table(found))
        yield Heading("Not checked")
        yield from (Paragraph(notices.omission(each)) for each in found.not_checked)
        yield from (*notices.warnings(found.warnings), Paragraph(words.REVIEW, "note"))

    return {"html": blocks_html(blocks())}
