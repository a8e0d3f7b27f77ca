"""No silent key: whatever the file gave and the calculation never read is named in a warning.

A calculation runs on a watched copy of the wall, whose given fields note the first time that they are read. So a new
key needs nothing here. Its declaration may say why it goes unread, with `unused=`. Code that only words a notice must
take the plain wall, and code that copies a part of the wall must use `changed`, or a key would count as read.
"""

import json
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, fields, is_dataclass
from functools import cache
from typing import Any

from mse_opt.model.keys import Key, changed
from mse_opt.model.layout import Layout
from mse_opt.model.prices import Price
from mse_opt.model.wall import Wall

_NO_REASON = "nothing in this wall's calculation depends on it"
_MOST_NAMED = 12


class _FirstRead:
    """Python asks it only for a field that the instance lacks, so later reads cost nothing."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __get__(self, instance: Any, owner: type | None = None) -> Any:
        state = vars(instance)
        place, state[self.name] = state["_waiting"][self.name]
        state["_read"].add(place)
        return state[self.name]


@cache
def _watching(model: Any) -> Any:
    return type(model.__name__, (model,), {name: _FirstRead(name) for name, _, _ in _keys(model)})


@cache
def _keys(model: Any) -> list[tuple[str, str, Key]]:
    """Each field that a calculation should read, with its key below its own table's."""
    declared = ((field.name, field.metadata.get("key")) for field in fields(model))
    return [
        (name, f"{key.table}.{name}" if key.table else name, key) for name, key in declared if key and not key.label
    ]


@dataclass(frozen=True)
class _Given:
    place: str
    reason: str
    inner: tuple["_Given", ...]

    def leaves(self) -> Iterator[str]:
        yield from (leaf for each in self.inner for leaf in each.leaves()) if self.inner else [self.place]


class Usage:
    """Calculate on `wall`, then ask for `warnings`. `products` are the names of those to watch as well.

    `watch` names the keys and tables to watch, in place of those that the file gave.
    """

    def __init__(
        self,
        wall: Wall,
        products: Collection[str] = (),
        read: Collection[str] = (),
        watch: Collection[str] | None = None,
    ) -> None:
        self._given, self.read = wall.given if watch is None else dict.fromkeys(watch), set(read)
        self._tree: list[_Given] = []
        places = {names[0]: place for place, names in wall.product_sources.items() if place.startswith("products.")}
        parts: dict[str, object] = {"basis": self._watched(wall.basis, "options", "", self._tree)}
        if places.keys() & products:
            parts["products"] = tuple(
                self._watched(each, places[each.name], "", self._tree)
                if each.name in places and each.name in products
                else each
                for each in wall.products
            )
        self.wall: Wall = self._watched(changed(wall, **parts), "", "", self._tree)

    def _watched(self, value: Any, place: str, reason: str, tree: list[_Given]) -> Any:
        """`tree` gains the keys that were given within `value`. Those that declare no reason take `reason`."""
        if place and place not in self._given:
            return value
        if isinstance(value, Mapping):
            return {name: self._watched(item, f"{place}.{name}", reason, tree) for name, item in value.items()}
        if isinstance(value, tuple):
            return tuple(self._watched(item, f"{place}.{n}", reason, tree) for n, item in enumerate(value, 1))
        # A layout is sorted once it is read, and its own rules refuse whatever would not count.
        if not is_dataclass(value) or isinstance(value, Layout | Price):
            return value
        model: Any = type(value)
        waiting: dict[str, tuple[str, object]] = {}
        twin = object.__new__(_watching(model))
        state = vars(twin)
        state.update(vars(value), _waiting=waiting, _read=self.read)
        for name, below, key in _keys(model):
            if (inner_place := f"{place}.{below}" if place else below) in self._given and state[name] is not None:
                inner: list[_Given] = []
                waiting[name] = inner_place, self._watched(state.pop(name), inner_place, key.unused or reason, inner)
                tree.append(_Given(inner_place, key.unused or reason, tuple(inner)))
        return twin

    def _unread(self, tree: Collection[_Given]) -> Iterator[_Given]:
        for each in tree:
            yield from self._unread(each.inner) if each.place in self.read else [each]

    def warnings(self, but: Collection[str] = (), reason: str = "") -> Iterator[str]:
        """One for each reason. `but` are keys that another warning has named, and `reason` replaces every key's own."""
        by_reason: dict[str, list[str]] = {}
        for each in self._unread(self._tree):
            keys = (self._as_written(leaf) for leaf in each.leaves() if leaf not in but)
            by_reason.setdefault(reason or each.reason or _NO_REASON, []).extend(keys)
        return (not_used(keys, why) for why, keys in by_reason.items() if keys)

    def _as_written(self, place: str) -> str:
        value = self._given[place]
        return place if value is None else f"{place} = {json.dumps(value, ensure_ascii=False, default=str)}"


def not_used(keys: list[str], reason: str) -> str:
    more = f" and {len(keys) - _MOST_NAMED:,} more" if len(keys) > _MOST_NAMED else ""
    return f"{', '.join(keys[:_MOST_NAMED])}{more} {'is' if len(keys) == 1 else 'are'} not used: {reason}."


def is_not_used(warning: str) -> bool:
    return " not used: " in warning


def unused_products(wall: Wall, used: Collection[str], reason: str) -> Iterator[str]:
    """The entries of `products` and `catalogs` that gave none of the products `used`."""
    idle = [
        f'{place} ("{wall.given.get(place) or names[0]}")'
        for place, names in wall.product_sources.items()
        if not any(name in used for name in names)
    ]
    if idle:
        yield not_used(idle, reason)
