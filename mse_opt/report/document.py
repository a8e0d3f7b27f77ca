"""A document that knows no format. Content is composed once, and every writer takes it.

Every string is plain text, which a writer escapes; only `Notation` has any markup.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

from mse_opt.report.drawing import Drawing
from mse_opt.report.sheets.canvas import CadModel, Canvas

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Script: TypeAlias = Literal["", "sub", "sup"]
Tone: TypeAlias = Literal["plain", "note", "passes", "fails"]


@dataclass(frozen=True)
class Number:
    """A real number in the shown units. A workbook keeps all of it; a page prints `decimals` places."""

    value: float
    decimals: int = 0

    def __str__(self) -> str:
        return f"{self.value:z,.{self.decimals}f}"


@dataclass(frozen=True)
class Notation:
    """The program's own symbols, with _{subscripts} and ^{powers}. Never a user's text."""

    marked: str

    @property
    def spans(self) -> list[tuple[Script, str]]:
        parts = filter(None, re.split(r"([_^]\{[^{}]*\})", self.marked))
        scripts: dict[str, Script] = {"_{": "sub", "^{": "sup"}
        return [(scripts[part[:2]], part[2:-1]) if part[:2] in scripts else ("", part) for part in parts]

    def __str__(self) -> str:
        return "".join("^" + text if script == "sup" else text for script, text in self.spans)


Text: TypeAlias = str | Notation
Cell: TypeAlias = Text | Number | None


@dataclass(frozen=True)
class Heading:
    """Each of level 1 starts a sheet of a workbook."""

    text: str
    level: Literal[1, 2, 3] = 1


@dataclass(frozen=True)
class Paragraph:
    """A note is small print. The tones "passes" and "fails" make a verdict."""

    text: Text
    tone: Tone = "plain"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Row:
    """Colour alone does not survive a photocopier, so a failing row should also say so in a cell."""

    cells: Sequence[Cell]
    fails: bool = False
    strong: bool = False


@dataclass(frozen=True)
class Table:
    """A header carries its unit, as in "Depth [ft]"."""

    headers: Sequence[Text]
    rows: Sequence[Row]
    caption: str = ""

    def column(self, index: int) -> list[Cell]:
        return [row.cells[index] for row in self.rows]

    def is_numeric(self, index: int) -> bool:
        return any(isinstance(cell, Number) for cell in self.column(index))


@dataclass(frozen=True)
class Step:
    """symbol = formula = values = result. A formula that is one symbol has no values."""

    meaning: str
    symbol: Notation
    formula: Notation | None
    values: Notation | None
    result: Number
    unit: str = ""

    @property
    def sides(self) -> list[Notation]:
        return [side for side in (self.formula, self.values) if side]

    @property
    def answer(self) -> str:
        return with_unit(str(self.result), self.unit)

    @property
    def is_short(self) -> bool:
        """Whether the formula and its values fit on one line of a page."""
        return sum(len(str(side)) for side in self.sides) <= 62


@dataclass(frozen=True)
class Calculation:
    steps: Sequence[Step]


@dataclass(frozen=True)
class Picture:
    """Drawn only by a writer that shows it."""

    draw: Callable[[], "Figure"]
    caption: str = ""


@dataclass(frozen=True)
class PageBreak:
    """What follows starts a new page."""


@dataclass(frozen=True)
class Entries:
    """A title block: named boxes, of which an empty one is left to be filled in by hand."""

    items: Sequence[tuple[str, str]]

    @property
    def table(self) -> Table:
        return Table([name for name, _ in self.items], [Row([text for _, text in self.items])])


@dataclass(frozen=True)
class Sheets:
    """Drawing sheets, each a page of its own size. Drawn only by a writer that shows them."""

    draw: Callable[[], Sequence[Canvas]]


Block: TypeAlias = Heading | Paragraph | Bullets | Table | Calculation | Picture | PageBreak | Entries | Sheets


@dataclass(frozen=True, kw_only=True)
class Document:
    """Pages show only `blocks`. The five fields after those are for formats that hold one thing."""

    title: str
    subtitle: str = ""
    stamp: str = ""  # on every page
    blocks: Sequence[Block] = ()
    table: Table | None = None
    figure: Picture | None = None
    section: Drawing | None = None
    sheets: Callable[[], Sequence[Canvas]] | None = None
    cad: Callable[[], CadModel] | None = None
    landscape: bool = False
    paper: Literal["us-letter", "a4"] = "us-letter"


def with_unit(number: str, unit: str) -> str:
    return number + unit if unit in ("", "°") else f"{number} {unit}"
