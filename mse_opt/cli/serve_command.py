"""The command that opens the page."""

from pathlib import Path

from mse_opt.cli.listing_commands import STARTERS
from mse_opt.cli.output import say


def serve(start: str | None, port: int, no_browser: bool) -> int:
    """Design walls on a page in the browser."""
    import threading
    import webbrowser

    from mse_opt.web import server

    def ready(address: str) -> None:
        print(address, flush=True)
        say("The page is at that address, on this computer only. Keep this window open; Ctrl-C ends it.")
        if not no_browser:
            # Some browsers return only when they are closed.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    wall, name = (STARTERS / "block.toml", "wall.toml") if start is None else (Path(start), None)
    server.serve(wall, name, (STARTERS / "grades.csv").read_text(encoding="utf-8"), port, ready)
    return 0
