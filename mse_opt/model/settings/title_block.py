"""Who made a design, and for what. Reports and drawings print it."""

from dataclasses import dataclass

from mse_opt.model.keys import key


@dataclass(frozen=True, kw_only=True)
class TitleBlock:
    """An entry that is left out stays blank, to be filled in by hand."""

    project: str = key("The project.", default="", label=True)
    wall: str = key("The wall's name or number; the file's `name` if left out.", default="", label=True)
    designer: str = key("Who designed it.", default="", label=True)
    checker: str = key("Who checked it.", default="", label=True)
    date: str = key("As it should be printed.", default="", label=True)
