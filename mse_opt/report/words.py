"""Names and numbers as reports and the terminal print them."""

import re
from collections.abc import Iterable
from dataclasses import replace

from mse_opt.files.messages import listed
from mse_opt.files.walls.wall_export import fingerprint
from mse_opt.mechanics.constants import ROUNDING
from mse_opt.model.results import GREATEST_RATIO, Check, Outcome
from mse_opt.model.settings.title_block import TitleBlock
from mse_opt.model.version import __version__
from mse_opt.model.wall import Wall
from mse_opt.report.amounts import estimate, quantity
from mse_opt.report.document import Number

REVIEW = (
    "This result is for preliminary sizing. It requires review by a licensed engineer before it is used in a design."
)
RATIOS = "CDR is the capacity-to-demand ratio, and FS the factor of safety."

_RATIO_DECIMALS = 3
_GREATEST_SHOWN = 1000
# Their capacity is a limit, with no factor of safety on it.
_LIMITS = ("eccentricity", "footing_eccentricity", "footing_bearing", "settlement", "lateral_squeeze")
_NAMES = {
    "global": "global stability",
    "layer_sliding": "sliding on a layer",
    "total_rupture": "rupture of all layers",
    "overlap": "pullout of the overlap",
    "overlap_length": "length of the overlap",
    "anchorage": "minimum Le",
    "length": "minimum length",
    "spacing": "vertical spacing",
    "clearance": "clearance of concrete",
    "barrier_slab": "width of barrier slab",
    "barrier_offset": "face to posts",
    "top_length": "length at the top",
    "length_step": "step in length",
    "back_to_back": "back-to-back walls",
    "far_face": "room to the far face",
    "footing_offset": "face to footing",
    "bearing_offset": "face to bearings",
    "hydrodynamic": "hydrodynamic pressure",
    "slope": "slope above or below",
    "seismic": "seismic case",
    "impact": "collision",
    "corners": "corners and curves",
}
_FOLDERS = re.compile(
    r"""(?<![^\s"'(])(?:/(?=\S)|[A-Za-z]:[\\/]|\\\\)(?:[^\\/:"\n]+[\\/])*(?=[^\\/:"\n]+\.(?:toml|[ct]sv|txt|xls.?)\b)""",
    re.IGNORECASE,
)


def check_phrase(check: str) -> str:
    """As in "sliding on a layer". A check that is not listed here is named by its key."""
    if check.startswith("abutment_") and check != "abutment_straps":
        return f"abutment straps: {check_phrase(check.removeprefix('abutment_'))}"
    return _NAMES.get(check, check.replace("_", " "))


def check_name(check: str) -> str:
    """As in "Sliding on a layer"."""
    phrase = check_phrase(check)
    return phrase[:1].upper() + phrase[1:]


def ratio_name(wall: Wall, *checks: Check) -> str:
    """What capacity over demand is called for these checks: "CDR", "FS", or "CDR or FS" for a mixture."""
    asd = wall.basis.design_format == "ASD"
    safety = {c.check in ("global", "slope") or (asd and not (c.detailing or c.check in _LIMITS)) for c in checks}
    return "CDR or FS" if len(safety) != 1 else "FS" if True in safety else "CDR"


def item_name(item: str) -> str:
    """An item of the takeoff or of the cost, by its key."""
    return {"fill": "backfill", "pad": "leveling pad"}.get(item, item)


def place(check: Check, tiered: bool = False) -> str:
    """As in "tier 2, layer 3"; empty for the whole of a wall of one tier."""
    of_tier = tiered and check.check != "global"
    return ", ".join([*([f"tier {check.tier}"] if of_tier else []), *([f"layer {check.layer}"] if check.layer else [])])


def describe(check: Check, tiered: bool = False) -> str:
    """As in "pullout (seismic, layer 1)"."""
    return f"{check_phrase(check.check)} ({', '.join(filter(None, (check.case, place(check, tiered))))})"


def ratio_cell(ratio: float, required: float = 1.0) -> Number | str:
    """A ratio or a margin. One that fails always prints as less than is required: 0.9996 is 0.999."""
    if ratio >= _GREATEST_SHOWN:
        return "no demand" if ratio >= GREATEST_RATIO else f"> {_GREATEST_SHOWN - 1}"
    limit = round(required, _RATIO_DECIMALS)
    if ratio / required >= 1 - ROUNDING:
        return Number(max(ratio, limit), _RATIO_DECIMALS)
    return Number(min(ratio, round(limit - 10**-_RATIO_DECIMALS, _RATIO_DECIMALS)), _RATIO_DECIMALS)


def ratio_text(ratio: float, required: float = 1.0) -> str:
    return str(ratio_cell(ratio, required))


def required_cell(required: float) -> Number:
    """To be printed beside `ratio_cell`."""
    return Number(required, 2 if round(required, 2) == round(required, _RATIO_DECIMALS) else _RATIO_DECIMALS)


def ratio_and_required(check: Check | None) -> str:
    """As in "1.250/1.30 FAILS"."""
    if check is None:
        return "-"
    needs = "" if check.required == 1 else f"/{required_cell(check.required)}"
    return f"{ratio_text(check.ratio, check.required)}{needs}{'' if check.passes else ' FAILS'}"


def overturning(outcome: Outcome) -> str:
    """The lowest factor of any tier, in each case but that of service, which is the static one again."""
    cases = dict.fromkeys(each.case for each in outcome.moments if each.case != "service")
    lowest = {case: min(each.factor for each in outcome.moments if each.case == case) for case in cases}
    factors = ", ".join(f"{ratio_text(factor, 0.001)} {case}" for case, factor in lowest.items())
    return f"FS against overturning, for information: {factors}."


def settlement(outcome: Outcome) -> str:
    assert outcome.settlement is not None
    found, display = outcome.settlement, outcome.wall.display
    face, most = estimate(found.at_face, display), estimate(found.greatest, display)
    return f"Settlement, an estimate: {face} at the face, and at most {most} under the wall."


def result_word(check: Check) -> str:
    return "passes" if check.passes else "FAILS"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def lettered(products: Iterable[str]) -> dict[str, str]:
    """A letter for each, since colour does not survive a photocopier."""
    return {name: chr(ord("A") + at % 26) + str(at // 26 or "") for at, name in enumerate(dict.fromkeys(products))}


def against_required(check: Check) -> str:
    return f"{ratio_text(check.ratio, check.required)} against {required_cell(check.required)} required"


def verdict(outcome: Outcome) -> str:
    if not outcome.checks:
        proved = outcome.search is None or outcome.search.status == "infeasible"
        return "NO LAYOUT PASSES in the space that was searched." if proved else "NO LAYOUT WAS FOUND."
    failures, total = sum(not check.passes for check in outcome.checks), len(outcome.checks)
    sentence = f"FAILS {failures:,} of {total:,} checks" if failures else f"PASSES all {total:,} checks made"
    if not any(check.check == "global" for check in outcome.checks):
        sentence += f", {'and' if failures else 'but'} global stability is NOT checked"
    sentence += "."
    if (check := outcome.governing) is None:
        return sentence
    ratio = against_required(check)
    return (
        f"{sentence} The {'worst' if failures else 'closest'} is {describe(check, bool(outcome.wall.tiers))}: {ratio}."
    )


def layout_in_brief(outcome: Outcome) -> str:
    """As in "Reinforcement 14 ft long: 10 layers of GG-I and GG-II"."""
    wall = outcome.wall
    layouts = [tier.layout for tier in wall.all_tiers if tier.layout]
    lengths = listed([quantity(layout.length, wall.display, "length") for layout in layouts], "and")
    names = list(dict.fromkeys(layer.product for layout in layouts for layer in layout.layers))
    products = listed(names, "and") if len(names) <= 3 else counted(len(names), "product")
    where = ", from the lowest tier up" if wall.tiers else " at the pad" if layouts[0].has_short_base else ""
    return (
        f"Reinforcement {lengths} long{where}: {counted(sum(len(each.layers) for each in layouts), 'layer')} of "
        f"{products}."
    )


def short_verdict(outcome: Outcome) -> str:
    if not outcome.passes:
        return "FAILS"
    return "passes" if outcome.surfaces else "passes, global not checked"


def stamp(*walls: Wall) -> str:
    """The program's version and the hash of each wall's inputs."""
    hashes = ", ".join(dict.fromkeys(map(fingerprint, walls)))
    return f"mse-opt {__version__}" + (f" · inputs {hashes}" if hashes else "")


def without_folders(text: str) -> str:
    """A report leaves the office, so it names a file but not where the file is kept."""
    return _FOLDERS.sub("", text)


def wall_title(wall: Wall) -> str:
    return wall.name or re.split(r"[\\/]", wall.file)[-1] or "MSE wall"


def title_block(wall: Wall) -> TitleBlock:
    return replace(wall.title_block, wall=wall.title_block.wall or wall_title(wall))
