"""What an engineer reads in ten seconds: verdict, schedule, closest checks, cost, and what was left out."""

from collections.abc import Iterable, Iterator, Sequence

from mse_opt.files.keys.toml_text import inline
from mse_opt.files.results.records import QUANTITIES, options_in_force
from mse_opt.model.results import Check, Outcome, Proof
from mse_opt.model.wall import Wall
from mse_opt.report import words
from mse_opt.report.amounts import amount, estimate, header, rounded, trimmed, unit
from mse_opt.report.document import Block, Bullets, Cell, Heading, Number, Paragraph, Row, Table

# Those that change an answer most (FHWA/TX-05/0-4485-1, 3.15). JSON and reports list every one.
_ASSUMPTIONS = ("stress_at", "lateral_coefficient", "traffic_in_pullout", "weight_bearing_factor")
_WITH_SLOPE = ("slope_run", "slope_cover")
_WITH_TIERS = ("tier_cover", "slope_on_tiers")


def closest(checks: Iterable[Check]) -> dict[tuple[str, str], Check]:
    """The lowest margin of each check and case."""
    found: dict[tuple[str, str], Check] = {}
    for check in checks:
        if (key := (check.check, check.case)) not in found or check.margin < found[key].margin:
            found[key] = check
    return found


def _search(wall: Wall, proof: Proof) -> Iterator[Block]:
    if proof.value is not None:
        value = f"{proof.objective} {rounded(proof.value, wall.display, proof.dimension)}"
        if proof.status == "optimal":
            yield Paragraph(f"Optimal: {value}. It is proved that no layout in the search space is better.")
        else:
            bound = proof.bound and f" No layout is below {rounded(proof.bound, wall.display, proof.dimension)}."
            yield Paragraph(f"Feasible, not proved optimal: {value}.{bound or ''} {proof.method}")
    if proof.blocking:
        yield Paragraph(f"Blocked by: {', '.join(words.check_phrase(name) for name in proof.blocking)}.")
    yield Bullets(proof.advice)


def _schedule(outcome: Outcome) -> Table:
    wall, display, rows, spread = outcome.wall, outcome.wall.display, [], set()
    for tier, each in reversed(list(enumerate(wall.all_tiers, 1))):
        assert each.layout is not None
        for number, layer in enumerate(each.layout.layers, 1):
            own = [c for c in outcome.checks if (c.tier, c.layer) == (tier, number) and "abutment" not in c.check]
            worst = min((c for c in own if not (c.detailing and c.passes)), key=lambda c: c.margin)
            steel = wall.product(layer.product).family == "steel"
            spread.add("horizontal spacing" if steel else "coverage")
            cells: list[Cell] = [
                *([Number(tier)] if wall.tiers else []),
                Number(number),
                amount(layer.depth, display, "length"),
                amount(layer.length or each.layout.length, display, "length"),
                layer.product,
                rounded(layer.spacing or 0, display, "length") if steel else f"{trimmed(100 * layer.coverage)}%",
                words.ratio_cell(worst.margin),
                words.check_phrase(worst.check)
                + ("" if worst.case == "static" else f", {worst.case}")
                + ("" if worst.passes else " FAILS"),
            ]
            rows.append(Row(cells, fails=not worst.passes))
    headers = ["Layer", header("Depth", display, "length"), header("Length", display, "length"), "Product"]
    return Table(
        [*(["Tier"] if wall.tiers else []), *headers, " or ".join(sorted(spread)).capitalize(), "Margin", "Closest"],
        rows,
    )


def _checks(outcome: Outcome, verbose: bool) -> Table:
    """Rules of geometry that pass are listed only if `verbose`."""
    display, governing = outcome.wall.display, outcome.governing
    rows = [
        Row(
            (
                words.check_name(check.check),
                ", ".join(filter(None, (check.case, words.place(check, bool(outcome.wall.tiers))))),
                amount(check.demand, display, check.dimension),
                amount(check.capacity, display, check.dimension),
                unit(display, check.dimension),
                words.ratio_cell(check.ratio, check.required),
                words.required_cell(check.required),
                "FAILS" if not check.passes else "governs" if check is governing else "",
            ),
            fails=not check.passes,
            strong=check is governing,
        )
        for check in closest(outcome.checks).values()
        if verbose or not (check.detailing and check.passes)
    ]
    # "Required" in full would be folded in the middle of a word at 80 columns.
    ratio = words.ratio_name(outcome.wall, *outcome.checks)
    return Table(("Check", "Worst case", "Demand", "Capacity", "Unit", ratio, "Req'd", ""), rows)


def _amounts(outcome: Outcome) -> Iterator[Block]:
    if not (amounts := outcome.quantities):
        return
    display = outcome.wall.display
    parts = [
        f"{words.item_name(field)} {rounded(getattr(amounts, field), display, kind)}"
        for field, kind in QUANTITIES.values()
        if getattr(amounts, field)
    ]
    yield Heading(f"Cost {rounded(amounts.cost, display, 'cost')}")
    yield Paragraph(f"Takeoff: {', '.join(parts)}.")
    if outcome.lateral_movement is not None:
        movement = estimate(outcome.lateral_movement, display)
        yield Paragraph(f"Lateral movement in construction, an estimate only: {movement}.")
    if outcome.settlement:
        yield Paragraph(words.settlement(outcome))
    if outcome.tier_pairs:
        yield Paragraph(f"FHWA class of each pair of tiers, from the bottom: {', '.join(outcome.tier_pairs)}.")


def _families(wall: Wall, proof: Proof) -> Iterator[Block]:
    if len(proof.families) < 2 or not any(proof.families.values()):
        return
    lines = []
    for family, best in proof.families.items():
        if best is None:
            lines.append(f"Best {family}: no layout passes.")
            continue
        layers = [layer for layout in best.layouts for layer in layout.layers]
        value = "" if best.dimension == "cost" else f"{rounded(best.value, wall.display, best.dimension)}, "
        lines.append(
            f"Best {family}{'' if best.proved else ' found'}: {value}{rounded(best.cost, wall.display, 'cost')}, "
            f"{rounded(best.layouts[0].length, wall.display, 'length')} long, {words.counted(len(layers), 'layer')} "
            f"of {words.counted(len({layer.product for layer in layers}), 'product')}."
        )
    yield Bullets(lines)


def listed_under(title: str, items: Sequence[str]) -> Iterator[Block]:
    if items:
        yield Heading(title)
        yield Bullets(items)


def omissions(outcome: Outcome) -> list[str]:
    return [f"{words.check_name(each.check)}: {each.reason.rstrip('.')}." for each in outcome.not_checked]


def _assumptions(wall: Wall, verbose: bool) -> Iterator[Block]:
    names = (
        *_ASSUMPTIONS,
        *(_WITH_SLOPE if wall.backslope or wall.ground.behind else ()),
        *(_WITH_TIERS if wall.tiers else ()),
    )
    options = options_in_force(wall.basis)
    yield Heading(f"Basis: {wall.basis.title} ({wall.basis.name})")
    if verbose:
        yield Paragraph("Options: " + ", ".join(f"{name} = {inline(options[name])}" for name in names))
    if overrides := wall.basis.overrides:
        changed = ", ".join(f"{name} = {inline(value)}" for name, value in overrides.items())
        yield Paragraph(f"Changed from {wall.basis.shipped}: {changed}")


def wall_summary(outcome: Outcome, verbose: bool = False) -> Iterator[Block]:
    wall, proof = outcome.wall, outcome.search
    yield Heading(words.wall_title(wall))
    yield Paragraph(words.verdict(outcome), "passes" if outcome.passes else "fails")
    yield from _search(wall, proof) if proof else ()
    if outcome.checks:
        yield Paragraph(words.layout_in_brief(outcome))
        yield _schedule(outcome)
        rules = "" if verbose else " Rules of geometry are listed if they fail, or with --verbose."
        yield from (
            _checks(outcome, verbose),
            Paragraph(words.RATIOS + rules, "note"),
            Paragraph(words.overturning(outcome)),
        )
    yield from _amounts(outcome)
    yield from _families(wall, proof) if proof else ()
    yield from listed_under("Search space", proof.space if proof and verbose else ())
    yield from _assumptions(wall, verbose)
    yield from listed_under("Not checked", omissions(outcome))
    yield from listed_under("Warnings", outcome.warnings)
    yield Heading(words.REVIEW)
