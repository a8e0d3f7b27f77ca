"""A document as the bytes of a file. Each writer is imported only when its format is asked for."""

from pathlib import PurePath
from typing import Literal, TypeAlias

from mse_opt.files.messages import listed, printable
from mse_opt.files.reading import PathLike
from mse_opt.model.errors import refusal
from mse_opt.report.document import Document

Kind: TypeAlias = Literal["wall", "comparison", "chart", "table", "whole wall", "sheet"]

_PAGES = (".pdf", ".html", ".xlsx", ".md", ".csv")
FORMATS: dict[Kind, tuple[str, ...]] = {
    "wall": (*_PAGES, ".svg", ".png", ".dxf"),
    "comparison": (*_PAGES, ".svg", ".png"),
    "chart": (*_PAGES, ".svg", ".png"),
    "table": _PAGES,
    "whole wall": (*_PAGES, ".svg", ".dxf"),
    "sheet": (".pdf", ".svg", ".dxf"),
}


def require_format(path: PathLike, kind: Kind) -> str:
    """The path's extension in lower case. Call it before the work, so that a slip in the name wastes none."""
    suffix = PurePath(path).suffix.lower()
    if suffix not in FORMATS[kind]:
        cause = f"A {kind} cannot be written as {printable(suffix)}" if suffix else "The name has no extension"
        other = ", or add --sheet" if kind == "table" and suffix in FORMATS["sheet"] else ""
        raise refusal(printable(str(path), 1000), f"{cause}. End the name with {listed(FORMATS[kind])}{other}.")
    return suffix


def render(document: Document, suffix: str) -> bytes:
    match suffix.lower():
        case ".pdf":
            from mse_opt.report.writers.pdf import to_pdf

            return to_pdf(document)
        case ".html":
            from mse_opt.report.writers.html import to_html

            return to_html(document).encode()
        case ".xlsx":
            from mse_opt.report.writers.xlsx import to_xlsx

            return to_xlsx(document)
        case ".md":
            from mse_opt.report.writers.text import to_markdown

            return to_markdown(document).encode()
        case ".csv" if document.table:
            from mse_opt.report.writers.text import to_csv

            # Without the byte-order mark, Excel reads the file in the local code page.
            return to_csv(document.table).encode("utf-8-sig")
        case ".svg" if document.sheets:
            from mse_opt.report.writers.sheet_svg import to_svg

            return to_svg(document.sheets(), document.title).encode()
        case ".dxf" if document.cad:
            from mse_opt.report.writers.sheet_dxf import model_to_dxf

            return model_to_dxf(document.cad())
        case ".svg" | ".png" if document.figure:
            from mse_opt.report.figures.style import figure_bytes

            return figure_bytes(document.figure.draw(), suffix, document.title, document.stamp)
        case ".dxf" if document.section:
            from mse_opt.report.writers.dxf import to_dxf

            return to_dxf(document.section, document.title, document.stamp)
    raise refusal("", f"This report has nothing to write as {printable(suffix)}. Choose {listed(_PAGES[:4])}.")
