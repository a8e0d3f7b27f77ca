"""The command `mse-opt`: its arguments, and its exit status.

It uses argparse because importing Typer takes longer than importing NumPy, which `check` cannot afford.
"""

import atexit
import gc
import sys
from argparse import ArgumentParser
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from mse_opt.cli import listing_commands, serve_command, study_commands, wall_commands
from mse_opt.cli.output import BAD_INPUT, BROKEN, INTERRUPTED, say
from mse_opt.model.errors import ClusterError, InputError
from mse_opt.model.version import __version__
from mse_opt.report.terminal.encoding import tolerate

_ARGUMENTS: dict[str, dict[str, Any]] = {
    "wall": {"metavar": "WALL", "help": "a wall file"},
    "start": {"metavar": "WALL", "nargs": "?", "help": "a wall file to open; default: a block wall"},
    "study": {"metavar": "STUDY", "help": "a study file"},
    "folder": {"metavar": "DIR", "help": "the folder of a study's results"},
    "name": {
        "metavar": "NAME",
        "nargs": "?",
        "default": "block",
        "help": "block, panel, si, check, tiers, chart, study, or profile with its grades",
    },
    "file": {
        "metavar": "FILE",
        "nargs": "?",
        "help": "a CSV or XLSX file, or a shipped catalog; default: all of those",
    },
    "kind": {"nargs": "?", "choices": ("wall", "study"), "default": "wall", "help": "the kind of file"},
    "--json": {"dest": "as_json", "action": "store_true", "help": "print the result as JSON"},
    "--units": {"type": str.upper, "choices": ("US", "SI"), "help": "how results are shown"},
    "--report": {
        "dest": "reports",
        "metavar": "FILE",
        "action": "append",
        "default": [],
        "help": "write a report in the format that its extension names, such as .pdf or .xlsx; may be given again",
    },
    "--out": {"metavar": "DIR", "help": "a folder for the result tables"},
    "--basis": {"metavar": "NAME", "action": "append", "default": [], "help": "a basis or a basis file; default: all"},
    "--option": {"metavar": "KEY=VALUE", "action": "append", "default": [], "help": "add a column with this changed"},
    "--against": {
        "choices": ("margin", "length"),
        "default": "margin",
        "help": "the minimum margin, or the length available",
    },
    "--jobs": {"metavar": "N", "type": int, "help": "how many processes; default: one for each core"},
    "--scheduler": {"metavar": "ADDRESS", "help": "run on this Dask cluster"},
    "--to": {"metavar": "FILE", "help": "the file to write, in the format that its extension names"},
    "--rising-length": {"action": "store_true", "help": "let no length fall as the height rises"},
    "--one-schedule": {"action": "store_true", "help": "keep one schedule by depth for all heights"},
    "--x": {"metavar": "KEY", "help": "the varied key along the bottom"},
    "--y": {
        "metavar": "NAME",
        "action": "append",
        "help": "cost, length, quantity, governing, map or influence; default: all",
    },
    "--by": {"metavar": "KEY", "help": "the varied key up the side of the map"},
    "--sheet": {"action": "store_true", "help": "one 11 × 17 in or A3 sheet for each loading: .pdf, .dxf or .svg"},
    "--port": {"metavar": "N", "type": int, "default": 0, "help": "the port on this computer; default: a free one"},
    "--no-browser": {"action": "store_true", "help": "only print the page's address"},
    "--verbose": {"action": "store_true", "help": "also print every check, the main options and any search space"},
}
# A flag in brackets may be left out.
_COMMANDS: dict[Callable[..., int], str] = {
    serve_command.serve: "start [--port] [--no-browser]",
    listing_commands.example: "name",
    wall_commands.check: "wall [--json] [--units] [--report] [--verbose]",
    wall_commands.optimize: "wall [--json] [--units] [--report] [--out] [--verbose]",
    wall_commands.profile: "wall [--json] [--units] [--report] [--out] [--jobs] [--verbose]",
    wall_commands.compare: "wall [--basis] [--option] [--json] [--units] [--report]",
    wall_commands.tradeoff: "wall [--against] [--json] [--units] [--report]",
    wall_commands.chart: "wall [--json] [--units] [--report]",
    wall_commands.upgrade: "wall",
    study_commands.study: "study --out [--jobs] [--scheduler]",
    study_commands.table: "folder --to [--rising-length] [--one-schedule] [--sheet]",
    study_commands.plot: "folder --to [--x] [--y] [--by]",
    listing_commands.catalog: "file [--json] [--units]",
    listing_commands.schema: "kind",
}


def _parser() -> ArgumentParser:
    # An abbreviation that worked today could clash with a flag added later.
    parser = ArgumentParser(
        "mse-opt",
        description=(
            "Check and optimise mechanically stabilized earth walls. Start with: mse-opt serve, or: mse-opt example > "
            "wall.toml"
        ),
        epilog="Exit status: 0 adequate, 1 the wall fails or no layout passes, 2 bad input, 3 an internal fault.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"mse-opt {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for run, usage in _COMMANDS.items():
        command = commands.add_parser(run.__name__, help=run.__doc__, description=run.__doc__, allow_abbrev=False)
        command.set_defaults(run=run)
        for word in usage.split():
            name = word.strip("[]")
            needed: dict[str, Any] = {"required": True} if word.startswith("--") else {}
            command.add_argument(name, **_ARGUMENTS[name], **needed)
    return parser


def _collect_less() -> None:
    """Looking for garbage among the imports, and again at the exit, takes a tenth of a short command."""
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    if arguments is None:
        _collect_less()
    tolerate(sys.stdout)
    parser = _parser()
    given = vars(parser.parse_args(arguments))
    if "run" not in given:
        parser.exit(BAD_INPUT, parser.format_help())
    try:
        sys.exit(given.pop("run")(**given))
    except ClusterError as error:
        from mse_opt.cli.command_line import command_line

        again = command_line(sys.argv[1:] if arguments is None else arguments)
        say(f"{error}\nThis command resumes it; without --scheduler, it does so on this computer:\n  {again}")
        sys.exit(BAD_INPUT)
    except InputError as error:
        say(str(error))
        sys.exit(BAD_INPUT)
    except KeyboardInterrupt:
        say("Stopped. The same command resumes a study, or an outer search with --out.")
        sys.exit(INTERRUPTED)
    except Exception:
        import traceback

        # Python's own status for a crash is 1, which a script would take for a wall that fails.
        say(f"{traceback.format_exc()}This is a fault in mse-opt, not in the wall. Please report it with the input.")
        sys.exit(BROKEN)
