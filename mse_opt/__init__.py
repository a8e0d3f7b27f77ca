"""Checks and optimises mechanically stabilized earth retaining walls.

`load` or `build` makes a `Wall` from a file or a dictionary. `check` and `optimize` take it and return a `Result`,
which gives tables and reports. `evaluate` checks many layouts at once, and `run_study` many walls. `design_profile`
designs a whole wall along its grades. Attributes are in newtons, metres, kilograms and radians, and a section's are for
each metre of wall. Tables and reports are in the wall's own units.

The names in `__all__` are the public interface, and everything else may change. Start reading at `api.py`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from mse_opt.model.version import __version__

if TYPE_CHECKING:
    from mse_opt.analysis.evaluator import evaluate
    from mse_opt.analysis.layout_arrays import Layouts
    from mse_opt.api import Result, check, heuristic_search, optimize, trade_off
    from mse_opt.files.walls.wall_file import build, load
    from mse_opt.model.errors import InputError, OutOfRangeError
    from mse_opt.model.wall import Wall
    from mse_opt.study.results_folder import read_results
    from mse_opt.study.run import run_study
    from mse_opt.whole_api import ProfileResult, design_profile

__all__ = [
    "InputError",
    "Layouts",
    "OutOfRangeError",
    "ProfileResult",
    "Result",
    "Wall",
    "__version__",
    "build",
    "check",
    "design_profile",
    "evaluate",
    "heuristic_search",
    "load",
    "optimize",
    "read_results",
    "run_study",
    "trade_off",
]

_MODULES = {
    "analysis.evaluator": ("evaluate",),
    "analysis.layout_arrays": ("Layouts",),
    "api": ("Result", "check", "heuristic_search", "optimize", "trade_off"),
    "files.walls.wall_file": ("build", "load"),
    "model.errors": ("InputError", "OutOfRangeError"),
    "model.wall": ("Wall",),
    "study.run": ("run_study",),
    "study.results_folder": ("read_results",),
    "whole_api": ("ProfileResult", "design_profile"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Imports on first use, so that a command pays only for what it runs."""
        for module, names in _MODULES.items():
            if name in names:
                globals()[name] = getattr(import_module(f"mse_opt.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module 'mse_opt' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
