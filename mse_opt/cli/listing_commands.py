"""The commands that print what the program ships: starter files, products and schemas."""

from pathlib import Path

from mse_opt.cli.output import finish

STARTERS = Path(__file__).parent / "starters"


def example(name: str) -> int:
    """Print a commented starter file."""
    from mse_opt.files.messages import listed, shown
    from mse_opt.model.errors import refusal

    starters = {path.stem: path for path in sorted(STARTERS.glob("*.*"))}
    if name.lower() not in starters:
        raise refusal("", f"There is no example {shown(name)}. Choose {listed(starters)}.")
    return finish(starters[name.lower()].read_text(encoding="utf-8"))


def catalog(file: str | None, as_json: bool, units: str | None) -> int:
    """List the shipped products, or validate a catalog."""
    from mse_opt.files.catalogs.catalog_file import read_catalog, shipped_catalogs
    from mse_opt.files.keys.model_writer import Writer
    from mse_opt.model.display import System
    from mse_opt.model.version import FIRST_FORMAT
    from mse_opt.report.terminal.table_views import catalog_summary

    catalogs = list(map(read_catalog, shipped_catalogs() if file is None else [file]))
    products = [product for each in catalogs for product in each.products]
    warnings = [warning for each in catalogs for warning in each.warnings]
    system: System = "SI" if units == "SI" else "US"
    record = {"format": FIRST_FORMAT, "products": list(map(Writer(system, 12).table, products)), "warnings": warnings}
    return finish(record if as_json else catalog_summary(products, warnings, system))


def schema(kind: str) -> int:
    """Print a JSON Schema, for completion in an editor."""
    from mse_opt.files.studies.study_file import study_schema
    from mse_opt.files.walls.json_schema import wall_schema

    return finish(wall_schema() if kind == "wall" else study_schema())
