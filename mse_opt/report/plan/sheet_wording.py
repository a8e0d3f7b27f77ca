"""Notices for the reader of a sheet, who has no wall file to change."""

import re
from collections.abc import Collection

from mse_opt.report.input_names import full_name, input_name, lower_first

_ROOTS = "wall|facing|backslope|ground|water|soil|loads|grs|stability|options|search|layout"
_KEY = rf"\b(?:{_ROOTS})(?:\.(?:[a-z_]+|\d+))+|\[[a-z]+\]|\b[a-z]+(?:_[a-z]+)+\b"
# From where a sentence turns to what might be typed.
_ADVICE = re.compile(rf"(^|[;:,] )(?:(?:[Gg]ive|[Ss]et|(?:or )?[Aa]dd) .*(?:{_KEY})|(?<=; )(?:options\.|\[water\]))")
_PHRASES = {
    "no [stability] table": "it was not analysed",
    "stability.enabled is false": "it was not analysed",
    "stability.surcharge is false": "loads on the ground are left out",
    "stability.surfaces is": "the surfaces tried are",
    "unless [options] sets others": "unless the criteria override them",
    "no loads.abutment.layout": "none are designed",
    "no loads.barrier.width": "its width is not given",
    "no loads.barrier.offset": "its distance from the face is not given",
    "no wall.bench": "none is given",
    "loads.seismic is given": "a seismic load is given",
    "no wall.max_settlement limits it": "nothing limits it",
    "on soil.layers": "on deeper strata",
    "takes soil.foundation": "takes the foundation soil",
}


def _without_advice(sentence: str) -> str:
    if not (found := _ADVICE.search(sentence)):
        return sentence
    # After a comma, what came before was only the condition of the advice.
    whole = not found[1] or (found[1] == ", " and not found[0].startswith(", or "))
    return "" if whole else f"{sentence[: found.start()]}."


def for_a_sheet(text: str, products: Collection[str] = ()) -> str:
    """Without advice on what to type, and with each key in words. The names of `products` stay as they are."""

    def spelt(found: re.Match[str]) -> str:
        if any(found[0] in name for name in products):
            return found[0]
        key = found[0].strip("[]")
        name = full_name(key.removeprefix("options.")).removesuffix(", in g") if "." in key else input_name(key)
        return name.replace(",", "") if found.start() == 0 else lower_first(name).replace(",", "")

    for typed, phrase in _PHRASES.items():
        text = text.replace(typed, phrase)
    sentences = map(_without_advice, re.split(r"(?<=\.) (?=[A-Z])", text))
    return " ".join(re.sub(_KEY, spelt, each) for each in sentences if each)
