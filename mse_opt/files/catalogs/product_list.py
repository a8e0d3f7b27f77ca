"""The products of a wall: inline first, then those of its catalogs."""

import os
from collections.abc import Mapping
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, NamedTuple

from mse_opt.files import limits
from mse_opt.files.catalogs.catalog_file import DEFAULT_CATALOGS, Catalog, read_catalog, shipped_catalogs
from mse_opt.files.catalogs.product_prices import priced
from mse_opt.files.catalogs.product_rules import read_product
from mse_opt.files.keys.declarations import Entry, shape_of
from mse_opt.files.keys.model_reader import Reader
from mse_opt.files.messages import shown, suggestion
from mse_opt.files.named_files import named_file
from mse_opt.model.errors import InputError, Problem
from mse_opt.model.keys import Key
from mse_opt.model.products import Product

CATALOGS = Entry("catalogs", Key("Paths of catalogs, or names of shipped ones."), shape_of(tuple[str, ...]), ())


class ProductList(NamedTuple):
    products: tuple[Product, ...]
    shipped: bool
    complete: bool  # every name is known, so that any other is a mistake
    sources: Mapping[str, tuple[str, ...]]  # the names that each entry of `products` and `catalogs` gave


def matching_products(pattern: str, names: list[str]) -> list[str]:
    """An exact name wins over the syntax of patterns."""
    return [pattern] if pattern in names else [name for name in names if fnmatchcase(name, pattern)]


def read_products(document: Mapping[str, Any], folder: Path, reader: Reader) -> ProductList:
    before = len(reader.problems)
    inline, named = document.get("products"), document.get("catalogs")
    names = () if named is None else reader.value(named, CATALOGS.shape, CATALOGS, "catalogs")
    shipped = inline is None and named is None
    sources: list[tuple[str, tuple[Product, ...]]] = []
    if isinstance(inline, list | tuple) and len(inline) > limits.CATALOG_ROWS:
        reader.refuse("products", f"has more than the limit of {limits.CATALOG_ROWS:,} entries. Use fewer.")
    elif inline is not None and not isinstance(inline, list | tuple):
        reader.refuse("products", f"is {shown(inline)}, but must be a list of tables. Start each with [[products]].")
        inline = None
    complete = len(reader.problems) == before
    for number, raw in enumerate(inline if inline and len(inline) <= limits.CATALOG_ROWS else (), 1):
        product = read_product(raw, f"products.{number}", reader)
        if product is None or not product.name:
            complete = False
        else:
            sources.append((f"products.{number}", (product,)))
    for number, name in enumerate(DEFAULT_CATALOGS if shipped else names, 1):
        try:
            catalog = _catalog(name, folder, Problem(f"catalogs.{number}", "", reader.file))
        except InputError as error:
            reader.problems += error.problems
            complete = False
        else:
            reader.warnings += [Problem("", warning) for warning in catalog.warnings]
            sources.append((f"catalogs.{number}", catalog.products))
    products = _distinct(sources, reader)
    if complete and not products:
        place = "catalogs" if inline is None else "products"
        reader.refuse(place, "is empty. Name at least one, or leave the key out to use the shipped catalogs.")
    given = {} if shipped else {place: tuple(each.name for each in listed) for place, listed in sources}
    return ProductList(products, shipped, complete and bool(products), given)


def _catalog(name: str, folder: Path, at: Problem) -> Catalog:
    if name in shipped_catalogs():
        return read_catalog(name)
    path = named_file(folder, name, at.file, at.place)
    if not name or not os.path.exists(path):  # noqa: PTH110 (Path.exists can raise)
        advice = suggestion(name, shipped_catalogs())
        message = f"is {shown(name)}, which is neither a shipped catalog nor a file, counting from this file's folder."
        raise InputError([Problem(at.place, f"{message} {advice}", at.file)])
    return read_catalog(path)


def _distinct(sources: list[tuple[str, tuple[Product, ...]]], reader: Reader) -> tuple[Product, ...]:
    by_name: dict[str, Product] = {}
    for place, products in sources:
        for product in products:
            first = by_name.setdefault(product.name, product)
            if first is not product and first != product and len(reader.problems) <= limits.PROBLEMS:
                earlier = next(source for source, listed in sources if any(other is first for other in listed))
                reader.refuse(place, f"gives other data for {shown(product.name)} than {earlier} does. Rename one.")
    return tuple([product if product.price else priced(product) for product in by_name.values()])
