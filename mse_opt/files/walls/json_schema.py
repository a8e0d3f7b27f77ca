"""JSON Schemas from the model, for completion in editors. The reader checks more: units, bounds and agreement."""

import math
from typing import Any

from mse_opt.files import limits
from mse_opt.files.catalogs.catalog_file import shipped_catalogs
from mse_opt.files.catalogs.product_list import CATALOGS
from mse_opt.files.catalogs.product_rules import PRODUCT
from mse_opt.files.keys.declarations import Entry, Shape, groups
from mse_opt.files.keys.model_writer import Writer
from mse_opt.files.values.quantities import BARE
from mse_opt.files.values.units import MEASURES
from mse_opt.files.walls.basis_file import DEFAULT_BASIS, shipped_bases
from mse_opt.model.basis import Basis
from mse_opt.model.formats import FORMATS
from mse_opt.model.keys import Key
from mse_opt.model.wall import Wall

Schema = dict[str, Any]
_DRAFT = "http://json-schema.org/draft-07/schema#"
# A number, and something after it for a unit.
_WITH_UNIT = r"[0-9¼-¾⅓-⅞].*[^0-9\s.,]"


def wall_schema() -> Schema:
    options = table_schema(Basis, partial=True)
    options["description"] = "Overrides of the basis."
    options["properties"] |= {
        "msew": {"type": "boolean", "description": "Follow the program MSEW where it departs from FHWA 2001."},
        "replaces": {"type": "array", "items": {"type": "string"}, "description": "Tables that are not inherited."},
    }
    schema = file_schema(
        Wall,
        "mse-opt wall file",
        basis={**_named(shipped_bases()), "description": "A shipped basis, or a basis file.", "default": DEFAULT_BASIS},
        options=options,
        catalogs={"type": "array", "items": _named(shipped_catalogs()), "description": CATALOGS.key.meaning},
        products={"type": "array", "items": _shape(PRODUCT.shape, PRODUCT, False), "description": PRODUCT.key.meaning},
    )
    # A whole wall takes its heights from its profile.
    schema["required"].remove("wall")
    schema["properties"]["wall"]["required"].remove("height")
    return schema | {
        "if": {"required": ["profile"]},
        "else": {"required": ["wall"], "properties": {"wall": {"required": ["height"]}}},
    }


def file_schema(model: Any, title: str, **others: Schema) -> Schema:
    """The schema of a file that holds one dataclass, its `format`, and any `others` keys."""
    schema = table_schema(model)
    version = {"enum": list(FORMATS), "description": "The version of the file's format."}
    return {
        "$schema": _DRAFT,
        "title": title,
        **schema,
        "properties": {"format": version, **schema["properties"], **others},
    }


def table_schema(model: Any, *, partial: bool = False) -> Schema:
    """With `partial`, no key is required, as in a table of overrides."""
    tables: dict[str | None, Schema] = {
        group: {
            "type": "object",
            "properties": {name: _entry(entry, partial) for name, entry in known.items()},
            "required": [name for name, entry in known.items() if entry.required and not partial],
            "additionalProperties": False,
        }
        for group, known in groups(model).items()
    }
    own = tables.pop(None)
    own["properties"] |= tables
    own["required"] += [group for group, table in tables.items() if table["required"]]
    return own


def _named(names: tuple[str, ...]) -> Schema:
    return {"anyOf": [{"enum": list(names)}, {"type": "string"}]}


def _entry(entry: Entry, partial: bool) -> Schema:
    units = MEASURES[entry.key.dimension].units
    hint = "" if entry.key.dimension in BARE else f" With its unit, such as {units[0]} or {units[1]}."
    schema = {**_shape(entry.shape, entry, partial), "description": entry.key.meaning + hint}
    if not entry.required and entry.default not in (None, (), "") and entry.shape.form != "table":
        schema["default"] = Writer("US").value(entry.default, entry.key)
    return schema


def _shape(shape: Shape, entry: Entry, partial: bool) -> Schema:
    items = [_shape(item, entry, partial) for item in shape.items]
    match shape.form:
        case "table":
            return table_schema(shape.model, partial=partial)
        case "either":
            return {"anyOf": items}
        case "list":
            least = int(entry.default != ())
            return {"type": "array", "items": items[0], "minItems": least, "maxItems": limits.list_items(entry.name)}
        case "fixed":
            return {"type": "array", "items": items, "minItems": len(items), "maxItems": len(items)}
        case "mapping":
            return {"type": "object", "additionalProperties": items[0]}
        case "choice":
            return {"enum": list(shape.choices)}
        case "int":
            return {"type": "integer", **_bounds(entry.key)}
        case "float" if entry.key.dimension in BARE:
            return {"type": "number" if entry.key.dimension == "number" else ["number", "string"], **_bounds(entry.key)}
        case "float":
            return {"type": "string", "pattern": _WITH_UNIT}
    return {} if shape.form == "any" else {"type": "boolean" if shape.form == "bool" else "string"}


def _bounds(key: Key) -> Schema:
    bounds = {"exclusiveMinimum": key.above, "minimum": key.at_least, "maximum": key.at_most}
    return {
        name: bound if key.dimension == "number" else round(math.degrees(bound), 9)
        for name, bound in bounds.items()
        if bound is not None
    }
