"""Grades from a LandXML file: a design line is a `ProfAlign`, and a ground line a `ProfSurf`."""

import codecs
import io
import re
from collections.abc import Iterator, Mapping
from itertools import pairwise
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from mse_opt.files import limits
from mse_opt.files.keys.model_reader import Reader
from mse_opt.files.messages import MisreadError, listed, printable, shown
from mse_opt.files.profiles.grade_columns import Side
from mse_opt.files.profiles.stations import NamedLine, Surveyed, unit_size, within_reach
from mse_opt.files.profiles.vertical_curves import Pvi, design_line, overlaps, with_reaches
from mse_opt.model.errors import InputError, Problem, refusal
from mse_opt.model.whole_wall.grades import SAME, Line, station_label

_KINDS: dict[Side, str] = {"top": "ProfAlign", "bottom": "ProfSurf"}
_MOST_LISTED = 50


def is_xml(data: bytes) -> bool:
    marks = codecs.BOM_UTF8 + codecs.BOM_UTF16_LE
    return data[:400].replace(b"\0", b"").lstrip(marks + b" \t\r\n").startswith(b"<")


def _tag(element: Element) -> str:
    """Without the namespace, which differs between versions and countries."""
    return element.tag.rpartition("}")[2]


def _within(element: Element, *tags: str) -> Iterator[Element]:
    return (each for each in element.iter() if _tag(each) in tags)


def _parts(data: bytes, file: str) -> tuple[list[Element], list[Element]]:
    """The units and the alignments. Surfaces, which may be huge, are dropped as they are read."""
    kept: dict[str, list[Element]] = {"Units": [], "Alignment": []}
    opened: list[Element] = []
    keeping = 0
    try:
        for event, element in iterparse(io.BytesIO(data), ("start", "end")):
            tag = _tag(element)
            if event == "start":
                if not opened and tag != "LandXML":
                    raise refusal(file, f"This XML starts with {shown(tag)}, so it is not LandXML. Export it as that.")
                opened.append(element)
                keeping += tag in kept
                continue
            opened.pop()
            keeping -= tag in kept
            if tag in kept:
                kept[tag].append(element)
            if opened and not keeping:
                opened[-1].remove(element)
    except DefusedXmlException:
        raise refusal(
            file, "The XML declares entities, which are never expanded. Export it without a DOCTYPE."
        ) from None
    except InputError:
        raise
    except (ParseError, LookupError, ValueError) as error:
        raise refusal(file, f"The XML is broken ({printable(str(error), 120)}). Export it again.") from None
    return kept["Units"], kept["Alignment"]


def _by_name(elements: Iterator[Element] | list[Element]) -> dict[str, Element]:
    """A name that comes again is numbered."""
    found: dict[str, Element] = {}
    counts: dict[str, int] = {}
    for element in elements:
        name = " ".join(element.get("name", "").split()) or "unnamed"
        counts[name] = counts.get(name, 0) + 1
        found[name if counts[name] == 1 else f"{name} ({counts[name]})"] = element
    return found


def _names(elements: Mapping[str, Element]) -> str:
    more = [f"{len(elements) - _MOST_LISTED:,} more"] * (len(elements) > _MOST_LISTED)
    return listed([*map(shown, list(elements)[:_MOST_LISTED]), *more], "and")


def _named(elements: Mapping[str, Element], name: str) -> str | None:
    wanted = " ".join(name.split())
    alike = [each for each in elements if each.casefold() == wanted.casefold()]
    return wanted if wanted in elements else alike[0] if len(alike) == 1 else None


def _lines_of(alignment: Element) -> dict[str, Element]:
    return _by_name(_within(alignment, *_KINDS.values()))


def read_landxml(
    data: bytes, alignment: str | None, names: Mapping[Side, str | None], size: float | None, reader: Reader
) -> Surveyed:
    """`names` holds the lines that are wanted, each with its name if that is given."""
    units, alignments = _parts(data, reader.file)
    known = _by_name(alignments)
    if not (with_lines := {name: each for name, each in known.items() if _lines_of(each)}):
        raise refusal(reader.file, "No alignment has a profile. Export the alignment with its profiles.")
    chosen = _named(with_lines, alignment) if alignment else next(iter(with_lines)) if len(with_lines) == 1 else None
    if chosen is None:
        each = [
            f"{shown(name)} (profiles {_names(_lines_of(one))})"
            for name, one in list(with_lines.items())[:_MOST_LISTED]
        ]
        cause = f"No alignment {shown(alignment)} has a profile" if alignment else "There are several alignments"
        raise refusal(reader.file, f"{cause}. Name one of these in profile.alignment: {'; '.join(each)}.")
    return _Alignment(chosen, with_lines[chosen], _sizes(units, size, reader), reader).surveyed(names)


def _sizes(units: list[Element], given: float | None, reader: Reader) -> tuple[float, float]:
    """The metres in one unit of station, and in one of elevation."""
    stated = next((each for holder in units for each in _within(holder, "Metric", "Imperial")), Element(""))
    if not (linear := stated.get("linearUnit")) and not given:
        message = 'The file has no Units with a linearUnit. Export it with them, or give profile.units = "ft" or "m".'
        raise refusal(reader.file, message)
    sizes = []
    for name in (linear, stated.get("elevationUnit") or linear):
        if (size := unit_size(name, reader.system) if name else given) is None:
            raise refusal(reader.file, f"The unit {shown(name)} is not supported. Export it in feet or metres.")
        sizes.append(size)
    if given and abs(sizes[0] / given - 1) > 1e-5:
        raise refusal(
            reader.file, f"The file is in {shown(linear)}, but profile.units says otherwise. Remove that key."
        )
    if abs(sizes[1] / sizes[0] - 1) > 1e-5:
        message = f"The file has stations in {shown(linear)} and elevations in {shown(stated.get('elevationUnit'))}."
        reader.warnings.append(Problem("", f"{message} They are read so; check the heights."))
    return sizes[0], sizes[1]


class _Alignment:
    def __init__(self, name: str, element: Element, sizes: tuple[float, float], reader: Reader) -> None:
        self.name, self.element, self.sizes, self.reader = name, element, sizes, reader
        self.lines = _lines_of(element)

    def _label(self, station: float) -> str:
        return station_label(station, "SI" if self.sizes[0] == 1 else "US")

    def _refusal(self, line: str, message: str) -> InputError:
        return refusal(self.reader.file, message, f"alignment {shown(self.name)}, profile {shown(line)}")

    def surveyed(self, names: Mapping[Side, str | None]) -> Surveyed:
        chosen = {side: self._choice(side, name, names) for side, name in names.items()}
        if missing := [side for side, name in chosen.items() if name is None]:
            wrong = "".join(f"It has no profile {shown(names[side])}. " for side in missing if names[side])
            keys = listed([f"profile.{side}" for side in missing], "and")
            raise refusal(
                self.reader.file,
                f"has the profile{'s' * (len(self.lines) > 1)} {_names(self.lines)}. {wrong}In {keys}, name one, "
                f"or give "
                'one elevation, as in "100 ft".',
                f"alignment {shown(self.name)}",
            )
        lines = {side: self._line(name) for side, name in chosen.items() if name}
        for side in (side for side, name in names.items() if name is None):
            message = (
                f"The profile {shown(chosen[side])} is taken as the {side} of the wall. Name another in profile.{side}."
            )
            self.reader.warnings.append(Problem("", message))
        self._warn_of_equations()
        return Surveyed(lines.get("top"), lines.get("bottom"), self.sizes[0], f"alignment {self.name}")

    def _choice(self, side: Side, name: str | None, names: Mapping[Side, str | None]) -> str | None:
        if name is not None:
            return _named(self.lines, name)
        taken = {_named(self.lines, each) for each in names.values() if each}
        free = [each for each in self.lines if each not in taken]
        # With more lines than are wanted, any choice would be a guess.
        if len(free) > sum(each is None for each in names.values()):
            return None
        fitting = free if taken else [each for each in free if _tag(self.lines[each]) == _KINDS[side]]
        return fitting[0] if len(fitting) == 1 else None

    def _warn_of_equations(self) -> None:
        for equation in _within(self.element, "StaEquation"):
            try:
                own, ahead = (
                    self._label(within_reach(float(equation.get(name, ""))) * self.sizes[0])
                    for name in ("staInternal", "staAhead")
                )
                where = f" at {own}, where the plans go on from {ahead}"
            except ValueError:
                where = ""
            message = f"The alignment has a station equation{where}. All stations here run on without it."
            self.reader.warnings.append(Problem("", message))

    def _numbers(self, line: str, text: str | None, what: str) -> list[float]:
        words = (text or "").replace(",", " ").split()
        try:
            return [within_reach(float(word)) for word in words]
        except MisreadError:
            raise self._refusal(line, f"has a number in {what} that is out of all range. Check it.") from None
        except ValueError:
            bad = next(word for word in words if not re.fullmatch(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?", word))
            raise self._refusal(line, f"has {shown(bad)} in {what}, which is not a number. Export it again.") from None

    def _require_order(self, line: str, stations: list[float]) -> None:
        if not 2 <= len(stations) <= limits.GRADE_POINTS:
            raise self._refusal(line, f"has {len(stations):,} points. Give from 2 to {limits.GRADE_POINTS:,}.")
        for before, here in pairwise(stations):
            if here < before - SAME:
                message = (
                    f"has station {self._label(here)} after {self._label(before)}. Put its points in rising order."
                )
                raise self._refusal(line, message)

    def _line(self, name: str) -> NamedLine:
        return self._design(name) if _tag(self.lines[name]) == "ProfAlign" else self._ground(name)

    def _ground(self, name: str) -> NamedLine:
        parts = [self._numbers(name, each.text, "its points") for each in _within(self.lines[name], "PntList2D")]
        if any(len(part) % 2 for part in parts):
            raise self._refusal(name, "has a station with no elevation. Export it again.")
        stations, elevations = (np.array([x for part in parts for x in part[at::2]]) * self.sizes[at] for at in (0, 1))
        self._require_order(name, stations.tolist())
        gaps = [(one[-2] * self.sizes[0], other[0] * self.sizes[0]) for one, other in pairwise(filter(None, parts))]

        def between(start: float, end: float) -> Line:
            for first, last in gaps:
                if min(last, end) - max(first, start) > SAME:
                    message = (
                        f"has no ground from {self._label(first)} to {self._label(last)}; it is taken as "
                        f"straight there."
                    )
                    self.reader.warnings.append(Problem(f"profile {shown(name)}", message))
            return Line(np.maximum.accumulate(stations), elevations)

        return NamedLine(name, float(stations[0]), float(stations[-1]), between)

    def _pvi(self, name: str, element: Element) -> Pvi:
        tag = _tag(element)
        if len(pair := self._numbers(name, element.text, f"a {tag}")) != 2:
            raise self._refusal(name, f"has a {tag} with {len(pair)} numbers. Give a station and an elevation.")
        point = Pvi(pair[0] * self.sizes[0], pair[1] * self.sizes[1])

        def length(attribute: str) -> float:
            what = f"the {attribute} of the curve at {self._label(point.station)}"
            if len(found := self._numbers(name, element.get(attribute), what)) != 1 or (
                found[0] < 0 and attribute != "radius"
            ):
                raise self._refusal(name, f"lacks {what}, or it is negative. Export it again.")
            # Some programs give a crest a negative radius; the grades say which it is.
            return abs(found[0]) * self.sizes[0]

        if tag == "ParaCurve":
            return point._replace(before=length("length") / 2, after=length("length") / 2)
        if tag == "UnsymParaCurve":
            return point._replace(before=length("lengthIn"), after=length("lengthOut"))
        return point._replace(radius=length("radius")) if tag == "CircCurve" else point

    def _design(self, name: str) -> NamedLine:
        elements = [each for each in self.lines[name] if _tag(each) != "Feature"]
        if odd := [
            _tag(each) for each in elements if _tag(each) not in ("PVI", "ParaCurve", "UnsymParaCurve", "CircCurve")
        ]:
            raise self._refusal(
                name, f"has a {shown(odd[0])}, which is no known kind of point. Export it as PVIs and curves."
            )
        given = [self._pvi(name, each) for each in elements]
        self._require_order(name, [each.station for each in given])
        # A point that is only repeated would give its neighbour's curve a level grade.
        points: list[Pvi] = []
        for point in given:
            if (
                points
                and max(abs(point.station - points[-1].station), abs(point.elevation - points[-1].elevation)) < SAME
            ):
                points[-1] = max(points[-1], point, key=lambda each: each[2:])
            else:
                points.append(point)
        self._require_order(name, [each.station for each in points])
        points = with_reaches(points)

        def between(start: float, end: float) -> Line:
            for one, other, overlap in overlaps(points):
                if one.station - one.before < end and other.station + other.after > start:
                    amount = f"{overlap / self.sizes[0]:,.2f} {'m' if self.sizes[0] == 1 else 'ft'}"
                    raise self._refusal(
                        name,
                        f"has curves at {self._label(one.station)} and {self._label(other.station)} that overlap by "
                        f"{amount}. Shorten them, or keep clear of them with profile.start and profile.end.",
                    )
            return design_line(points, start, end)

        return NamedLine(name, points[0].station, points[-1].station, between)
