"""The form, from the model's declared keys: a new key appears in it by itself."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from mse_opt.files.catalogs.catalog_file import shipped_catalogs
from mse_opt.files.catalogs.product_list import CATALOGS
from mse_opt.files.keys.declarations import Entry, Shape, groups, joined, shape_of, walk
from mse_opt.files.keys.model_writer import Writer
from mse_opt.files.keys.toml_text import inline
from mse_opt.files.values.quantities import BARE
from mse_opt.files.walls.basis_file import DEFAULT_BASIS, shipped_bases
from mse_opt.model.basis import Basis
from mse_opt.model.display import Display
from mse_opt.model.formats import FORMATS
from mse_opt.model.keys import Key
from mse_opt.model.version import FIRST_FORMAT
from mse_opt.model.wall import Wall
from mse_opt.report.document import Notation
from mse_opt.report.input_names import full_name, input_name, input_symbol, table_name
from mse_opt.report.parts.worksheet import marked

Field = dict[str, Any]

_BASIS = Entry("basis", Key("A shipped basis, or an uploaded basis file."), shape_of(str), DEFAULT_BASIS)
_FORMAT = Entry("format", Key("Chooses the defaults. Write 2."), Shape("choice", choices=tuple(FORMATS)), FIRST_FORMAT)
_OPTIONS = Entry("options", Key("Changes to the basis. An empty field keeps the basis's value."), shape_of(Basis), None)
# What most walls need, in the order in which it is asked. The rest is folded away.
FIRST = {
    "Wall": ("wall.height", "wall.embedment", "facing.kind", "backslope.slope", "wall.toe_slope", "loads.traffic"),
    **{
        table_name(f"soil.{soil}"): (f"soil.{soil}.unit_weight", f"soil.{soil}.friction_angle")
        for soil in ("reinforced", "retained", "foundation")
    },
    "Design": ("basis", "catalogs", "loads.seismic.peak_acceleration", "units"),
}
_ALONE = {"facing.kind": "Facing", "backslope.slope": "Backslope", "loads.seismic.peak_acceleration": "Seismic, in g"}
# What these come to when they are left out depends on the format, or on another key.
_NO_ONE_DEFAULT = (
    "options.",
    "stability.enabled",
    "facing.overlap",
    "loads.barrier.load",
    "loads.barrier.pullout_load",
)
_EXAMPLES = {"slope": "e.g. 3H:1V", "batter": "e.g. 1H:8V", "angle": "degrees", "number": ""}


@cache
def declared() -> dict[str, Entry]:
    """By dotted key, with N for a position."""
    return {
        "format": _FORMAT,
        "basis": _BASIS,
        "catalogs": CATALOGS,
        "options": _OPTIONS,
        **dict((*walk(Wall), *walk(Basis, "options"))),
    }


def typed_form(value: Any) -> str:
    """A value as it stands in its field."""
    if isinstance(value, list) and value and all(isinstance(each, str | int | float) for each in value):
        parts = list(map(typed_form, value))
        if not any(sign in part for part in parts for sign in ",;["):
            return ", ".join(parts)
    try:
        return value if isinstance(value, str) else inline(value)
    except (TypeError, ValueError):  # a date, or a number that is not finite
        return str(value)


def _hint(dotted: str, entry: Entry, system: Any) -> str:
    """What an empty field says: its default, or else how to write it."""
    if dotted.startswith(_NO_ONE_DEFAULT):
        return ""
    if not entry.required and entry.default not in (None, (), ""):
        return typed_form(Writer(system, 4).value(entry.default, entry.key))
    if entry.shape.form != "float":
        return ""
    dimension = entry.key.dimension
    return _EXAMPLES.get(dimension, "") if dimension in BARE else f"… {Display(system).label(dimension)}"


def _field(dotted: str, entry: Entry) -> Field:
    shape = entry.shape
    field: Field = {"name": entry.name, "meaning": entry.key.meaning}
    if shape.form == "table":
        inside = list(_fields(shape.model, dotted))
        return field | {"label": table_name(dotted), "fields": inside, "optional": entry.default is None}
    if shape.form == "list" and shape.items[0].form == "table":
        return field | {"label": table_name(dotted), "columns": list(_fields(shape.items[0].model, f"{dotted}.N"))}
    choices = ["true", "false"] if shape.form == "bool" else list(map(str, shape.choices))
    offered = {"basis": shipped_bases(), "catalogs": shipped_catalogs()}.get(dotted, ())
    return field | {
        "label": _ALONE.get(dotted, input_name(dotted)),
        "symbol": Notation(marked(input_symbol(dotted))).spans,
        "choices": choices,
        "offered": offered,
        "hints": {system: _hint(dotted, entry, system) for system in ("US", "SI")},
    }


def _fields(model: Any, place: str) -> Iterator[Field]:
    # The table `wall` leads, as in a file.
    for group, known in sorted(groups(model).items(), key=lambda each: each[0] is None):
        inside = [_field(joined(joined(place, group) if group else place, name), each) for name, each in known.items()]
        yield from [{"name": group, "label": table_name(group), "meaning": "", "fields": inside}] if group else inside


def variable_keys() -> dict[str, str]:
    """Those that a study on the page may vary, with their names: every single value outside a list or a layout."""
    apart = ("layout", "options", "profile", "chart", "explore", "units", "format", "N")
    return {
        dotted: full_name(dotted)
        for dotted, entry in declared().items()
        if entry.shape.form in ("float", "int", "choice", "bool", "price") or dotted == "basis"
        if not set(dotted.split(".")) & set(apart)
    }


def form() -> dict[str, Any]:
    apart = [_field(name, declared()[name]) for name in ("format", "basis", "catalogs", "options")]
    return {
        "fields": [*_fields(Wall, ""), *apart],
        "first": FIRST,
        "variable": variable_keys(),
        "bases": shipped_bases(),
    }
