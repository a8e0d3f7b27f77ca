"""Limits on input, far above real use. They keep a refusal quick and every legal value clear of overflow."""

from mse_opt.mechanics.constants import FOOT
from mse_opt.model.keys import Dimension

MEGABYTE = 1_000_000

TOML_BYTES = 1 * MEGABYTE
TABLE_BYTES = 10 * MEGABYTE
UNPACKED_BYTES = 30 * MEGABYTE
SURVEY_BYTES = 200 * MEGABYTE
GRADE_POINTS = 50_000
CATALOG_ROWS = 10_000
CASE_ROWS = 100_000
COLUMNS = 500
CELLS = 2_000_000
NESTING = 20
BASIS_FILES = 10
VALUE_CHARACTERS = 100
TEXT_CHARACTERS = 2_000
PROBLEMS = 200

LIST_ITEMS = 1_000
LIST_ITEMS_BY_KEY = {
    "layers": 500,
    "tiers": 20,
    "strips": 50,
    "behind": 200,
    "front": 200,
    "ranges": 50,
    "catalogs": 50,
    "combinations": 50,
}

HEIGHT = 200.0
# Of a whole wall.
WALL_LENGTH, EXPOSED_HEIGHT = 20_000 * FOOT, 100 * FOOT
WHOLE_NUMBER = 2**53
PRICE = 1e12
# The least size other than zero and the greatest, in the model's units.
MAGNITUDES: dict[Dimension, tuple[float, float]] = {
    "length": (1e-6, 1e4),
    "size": (1e-6, 100.0),
    "coating": (1e-9, 1.0),
    "section": (1e-12, 1.0),
    "force": (1e-3, 1e10),
    "point_force": (1e-3, 1e10),
    "moment": (1e-3, 1e12),
    "stress": (1e-3, 1e11),
    "strength": (1.0, 1e12),
    "unit_weight": (1.0, 1e8),
    "time": (1e-3, 1e3),
}
OTHER_MAGNITUDES = (1e-6, 1e6)


def list_items(name: str) -> int:
    return LIST_ITEMS_BY_KEY.get(name, LIST_ITEMS)


def megabytes(size: int) -> str:
    return f"{size / MEGABYTE:,.0f} MB"
