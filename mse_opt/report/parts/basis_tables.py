"""The design basis as it touched one wall: its factors and assumptions, with any overrides."""

from collections.abc import Iterator

from mse_opt.analysis import influence
from mse_opt.analysis.influence import Calculation, Influence
from mse_opt.files.keys.declarations import entries
from mse_opt.files.walls.basis_file import shipped_basis
from mse_opt.model.basis import Basis, Combination, Resistance
from mse_opt.model.display import Display
from mse_opt.model.wall import Wall
from mse_opt.report import words
from mse_opt.report.document import Block, Bullets, Heading, Number, Paragraph, Row, Table
from mse_opt.report.parts.key_tables import Setting, settings, shown
from mse_opt.section.site import Site

_TABULATED = ("title", "notes", "combinations", "resistance", "seismic_resistance", "impact_resistance", "clauses")
# The report says this elsewhere, or it only eases a comparison.
_UNLISTED = ("design_format", "si_figures")


def _all(basis: Basis, display: Display) -> dict[str, Setting]:
    return {each.key: each for each in settings(basis, display)}


def overrides(wall: Wall) -> Table:
    """Found by comparison with the shipped basis, so that one made in code or by a dropped table shows too."""
    shipped = shipped_basis(wall.basis.shipped, wall.basis.format).basis
    mine, theirs = _all(wall.basis, wall.display), _all(shipped, wall.display)
    rows = []
    for key in mine | theirs:
        if mine.get(key) != theirs.get(key):
            texts = (side[key].text if key in side else "none" for side in (theirs, mine))
            rows.append(Row((key, (mine.get(key) or theirs[key]).meaning, *texts)))
    return Table(("Key", "Meaning", f"In {wall.basis.shipped}", "In force"), rows, "Overrides")


def _load_factors(wall: Wall, tried: Influence) -> Table:
    site, rows = Site(wall), []
    for name, entry in entries(Combination).items():
        values = [
            site.traffic_factor(each) if name == "traffic" else getattr(each, name)
            for each in site.combinations.values()
        ]
        # A seismic case may take its factor on traffic from the wall file.
        counts = (
            name == "case"
            or (name == "traffic" and wall.loads.traffic > 0)
            or (name != "checks" and tried.of_load_factor(name, entry.shape.choices))
        )
        if counts or (name == "checks" and set(values) != {"all"}):
            rows.append(
                Row((entry.key.meaning.removesuffix("."), *(shown(v, "number", wall.display)[0] for v in values)))
            )
    return Table(("Load", *site.combinations), rows, "Load factors (minimum / maximum)")


def _resistance_factors(wall: Wall, tried: Influence) -> Table:
    site = Site(wall)
    cases = [
        case for case in ("static", "seismic", "impact") if any(c.case == case for c in site.combinations.values())
    ]

    def factor(case: str, name: str) -> float:
        factors = site.resistance(case)
        return getattr(factors, name) or factors.pullout

    rows = [
        Row((entry.key.meaning.removesuffix("."), *(Number(factor(case, name), 3) for case in cases)))
        for name, entry in entries(Resistance).items()
        if any(getattr(site.resistance(case), name) for case in cases) and tried.of_resistance_factor(name)
    ]
    caption = "Resistance factors" if wall.basis.design_format == "LRFD" else "Minimum factors of safety"
    return Table(("Limit state", *map(str.capitalize, cases)), rows, caption)


def _assumptions(wall: Wall, tried: Influence, in_stability: bool) -> Table:
    options = list(settings(wall.basis, wall.display, but=(*_TABULATED, *_UNLISTED)))
    # A search for slip surfaces is too slow to try each, so an option counts if global stability reads it.
    keys = [f"options.{each.key}" for each in options if in_stability]
    read = influence.keys_read(wall, keys, influence.stability_model) if keys else set()
    before = {str(row.cells[0]): str(row.cells[2]) for row in overrides(wall).rows}
    rows = [
        Row(
            (
                each.meaning,
                each.value,
                each.unit,
                f"OVERRIDE, in place of {before[each.key]}" if each.key in before else None,
            ),
            strong=each.key in before,
        )
        for each in options
        if f"options.{each.key}" in read or tried.of_option(each.key, entries(Basis)[each.key].shape.choices)
    ]
    width = 4 if any(row.strong for row in rows) else 3
    rows = [Row(row.cells[:width], strong=row.strong) for row in rows]
    return Table(("Assumption", "Value", "Unit", "Changed")[:width], rows, "Assumptions that touch this wall")


def touching(wall: Wall, calculation: Calculation) -> tuple[Table, Table, Table]:
    """The load factors, the resistance factors and the other assumptions that change the `calculation`."""
    tried = Influence(wall, calculation)
    return (
        _load_factors(wall, tried),
        _resistance_factors(wall, tried),
        _assumptions(wall, tried, calculation is influence.limit_states),
    )


def basis(wall: Wall, calculation: Calculation | None) -> Iterator[Block]:
    """With no `calculation`, nothing can be said to have touched the wall."""
    yield Heading("Design basis")
    yield Paragraph(words.without_folders(f"{wall.basis.title} ({wall.basis.name})."))
    if wall.basis.notes:
        yield Bullets(wall.basis.notes)
    changes = overrides(wall)
    yield changes if changes.rows else Paragraph("Nothing in this basis is overridden.")
    yield from (table for table in (touching(wall, calculation) if calculation else ()) if table.rows)
