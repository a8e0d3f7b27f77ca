"""The title block at the head of a report."""

from mse_opt.model.wall import Wall
from mse_opt.report import words
from mse_opt.report.document import Entries


def title_block(wall: Wall) -> Entries:
    block = words.title_block(wall)
    return Entries(
        [(name.capitalize(), getattr(block, name)) for name in ("project", "wall", "designer", "checker", "date")]
    )
