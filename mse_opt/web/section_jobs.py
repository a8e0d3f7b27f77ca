"""The jobs of the Section tab. Each runs in a lane, and returns what the page shows."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from mse_opt import api
from mse_opt.files.keys.dotted_keys import with_changes
from mse_opt.files.walls.wall_export import to_document, to_toml
from mse_opt.files.walls.wall_file import load
from mse_opt.model.results import Outcome
from mse_opt.report import words
from mse_opt.report.amounts import rounded
from mse_opt.report.document import Bullets, Paragraph
from mse_opt.report.parts import check_tables, input_tables, notices, search_tables, summary
from mse_opt.report.parts.limit_states import one_limit_state
from mse_opt.report.section.assembly import section_drawing
from mse_opt.report.writers.html import blocks_html
from mse_opt.report.writers.section_svg import key_list, section_svg
from mse_opt.web.kept_results import inputs, keep, kept
from mse_opt.web.lanes import Answer
from mse_opt.web.wall_edits import parsed, rewritten
from mse_opt.web.workspace import Project

Progress = Callable[[int, int], None]
_DRAWN_HEIGHT = 3.6  # inches, as for a printed figure: it sets the size of the lettering


def layout_keys(document: Mapping[str, Any]) -> list[str]:
    """Of each tier, from the lowest up."""
    tiers = document.get("tiers")
    return ["layout", *(f"tiers.{number + 1}.layout" for number in range(len(tiers) if isinstance(tiers, list) else 0))]


def text_with(text: str, changes: Mapping[str, object]) -> str:
    return rewritten(text, with_changes(parsed(text), changes))


def section_text(text: str, layouts: bool = True) -> str:
    """The page's wall may hold both a height and a profile. A wall file holds one."""
    return text_with(text, dict.fromkeys(["profile", *([] if layouts else layout_keys(parsed(text)))]))


def answered(path: Path, progress: Progress) -> Outcome:
    wall = load(path)
    return api.check(wall) if any(tier.layout for tier in wall.all_tiers) else api.optimize(wall, progress=progress)


def with_layouts(text: str, outcome: Outcome) -> str:
    """The wall file that checks what a search found."""
    if outcome.search is None:
        return text
    if "explore" in parsed(text):
        # It chose the tiers and the backfill too.
        return to_toml(outcome.wall, all_products=True)
    found = to_document(outcome.wall)
    layouts = (tier["layout"] for tier in (found, *found.get("tiers", ())))
    return text_with(text, dict(zip(layout_keys(found), layouts, strict=True)))


def _margins(outcome: Outcome) -> list[dict[str, Any]]:
    """The lowest of each limit state. Rules of geometry come last, since an optimum often sits exactly on one."""
    lowest = map(check_tables.worst, check_tables.grouped(outcome.checks, lambda check: check.check).values())
    return [
        {
            "check": check.check,
            "name": words.check_name(check.check),
            "where": ", ".join(filter(None, (check.case, words.place(check, bool(outcome.wall.tiers))))),
            "margin": check.margin if check.margin > 0 else 0,
            "text": words.ratio_text(check.margin),
            "passes": check.passes,
            "geometry": check.detailing,
        }
        for check in sorted(lowest, key=lambda check: (check.detailing, check.margin))
    ]


def design(project: Project, folder: Path, progress: Progress) -> Answer:
    """Checks the wall's layout, or finds the best if it has none."""
    outcome = answered(project.written(inputs(folder), section_text(project.text)), progress)
    keep(folder, (outcome, project.text))
    wall, (verdict, *proof) = outcome.wall, summary.verdict(outcome)
    assert isinstance(verdict, Paragraph)
    drawing = section_drawing(wall, outcome.surfaces, _DRAWN_HEIGHT, outcome.settlement)
    brief = words.layout_in_brief(outcome) if outcome.checks else ""
    return {
        "passes": outcome.passes,
        "checked": outcome.search is None,
        "verdict": verdict.text,
        "brief": brief,
        "cost": rounded(outcome.quantities.cost, wall.display, "cost") if outcome.quantities else "",
        "illustrative": bool(list(notices.price_notice(wall))),
        "margins": _margins(outcome),
        "products": [product.name for product in wall.products],
        "warning_count": len(outcome.warnings),
        "omission_count": len(outcome.not_checked),
        "html": {
            "proof": blocks_html(proof),
            "drawing": section_svg(drawing, f"Section through the wall. {brief}") + key_list(drawing),
            "schedule": blocks_html(input_tables.schedules(wall) if outcome.checks else ()),
            "costs": blocks_html(list(search_tables.costs(outcome))[1:]),
            "omissions": blocks_html([Bullets([notices.omission(each) for each in outcome.not_checked])]),
            "warnings": blocks_html(list(notices.warnings(outcome.warnings))[1:]),
            "stamp": blocks_html(
                [Paragraph(f"{words.REVIEW} {notices.basis_line(wall)} · {words.stamp(wall)}", "note")]
            ),
        },
    }


def working(result: Path, check: str, folder: Path, progress: Progress) -> Answer:
    return {"html": blocks_html(one_limit_state(kept(result)[0], check))}


def layers(result: Path, folder: Path, progress: Progress) -> Answer:
    outcome, text = kept(result)
    return {"text": with_layouts(text, outcome) if outcome.checks else text}
