"""What several reports share: warnings, what was not checked, the line that names the basis, and the paper size."""

from collections.abc import Iterator, Sequence
from typing import Literal

from mse_opt.model.results import NotChecked
from mse_opt.model.wall import Wall
from mse_opt.report import words
from mse_opt.report.document import Block, Bullets, Heading, Paragraph

# A reason that starts so goes on from the name of its check.
_RUNS_ON = ("and ", "of ", "on ", "in ", "at the ")


def paper(wall: Wall) -> Literal["us-letter", "a4"]:
    return "us-letter" if wall.units == "US" else "a4"


def basis_line(wall: Wall) -> str:
    changed = len(wall.basis.overrides)
    return wall.basis.title + (f", with {words.counted(changed, 'override')}" if changed else "")


def price_notice(wall: Wall) -> Iterator[Block]:
    if wall.prices.illustrative or any(product.illustrative_price for product in wall.products):
        yield Paragraph("Some or all of the prices are illustrative, not quotations.", "note")


def omission(item: NotChecked) -> str:
    return (
        f"{words.check_name(item.check).replace(':', ',')}{'' if item.reason.startswith(_RUNS_ON) else ':'} "
        f"{item.reason.rstrip('.')}."
    )


def warnings(texts: Sequence[str], level: Literal[1, 2] = 1) -> Iterator[Block]:
    if texts:
        yield Heading("Warnings", level)
        yield Bullets([words.without_folders(text) for text in dict.fromkeys(texts)])
