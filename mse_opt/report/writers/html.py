"""HTML in one file, with no script and nothing to fetch."""

from base64 import b64encode
from collections.abc import Iterable
from html import escape
from importlib.resources import files

from mse_opt.report.document import (
    Block,
    Bullets,
    Calculation,
    Cell,
    Document,
    Entries,
    Heading,
    Notation,
    Paragraph,
    Picture,
    Sheets,
    Step,
    Table,
)
from mse_opt.report.safe_text import plain
from mse_opt.report.sheets.canvas import Canvas
from mse_opt.report.writers.sheet_svg import to_svg

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def _text(cell: Cell) -> str:
    if isinstance(cell, Notation):
        return "".join(f"<{tag}>{escape(text)}</{tag}>" if tag else escape(text) for tag, text in cell.spans)
    # A notebook hands whatever lies between dollar signs to MathJax, unless an element parts them.
    return escape(plain(cell)).replace("$", "<span>$</span>")


def _table(table: Table) -> str:
    kinds = [' class="number"' if table.is_numeric(index) else "" for index in range(len(table.headers))]

    def cells(tag: str, row: Iterable[Cell]) -> str:
        return "".join(f"<{tag}{kind}>{_text(cell)}</{tag}>" for kind, cell in zip(kinds, row, strict=True))

    marks = [' class="fails"' if row.fails else ' class="strong"' if row.strong else "" for row in table.rows]
    body = "\n".join(f"<tr{mark}>{cells('td', row.cells)}</tr>" for mark, row in zip(marks, table.rows, strict=True))
    caption = f"<caption>{_text(table.caption)}</caption>" if table.caption else ""
    head = f"<thead><tr>{cells('th', table.headers)}</tr></thead>"
    return f'<div class="wide"><table>{caption}{head}<tbody>\n{body}\n</tbody></table></div>'


def _step(step: Step) -> str:
    sides = (" " if step.is_short else "<br>").join(f"= {_text(side)}" for side in step.sides)
    cells = (_text(step.meaning), _text(step.symbol), sides, f"= {_text(step.answer)}")
    return f"<tr>{''.join(f'<td>{cell}</td>' for cell in cells)}</tr>"


def _picture(picture: Picture) -> str:
    from mse_opt.report.figures.style import figure_bytes

    # As an image, since the styles and ids of inline SVG would reach the rest of the page.
    data = b64encode(figure_bytes(picture.draw(), ".svg")).decode()
    caption = f"<figcaption>{_text(picture.caption)}</figcaption>" if picture.caption else ""
    image = f'<img alt="{escape(plain(picture.caption)) or "Figure"}" src="data:image/svg+xml;base64,{data}">'
    return f"<figure>{image}{caption}</figure>"


def _sheet(number: int, sheet: Canvas) -> str:
    data = b64encode(to_svg([sheet]).encode()).decode()
    return f'<figure class="sheet"><img alt="Sheet {number}" src="data:image/svg+xml;base64,{data}"></figure>'


def _block(block: Block) -> str:
    match block:
        case Heading():
            return f"<h{block.level + 1}>{_text(block.text)}</h{block.level + 1}>"
        case Paragraph():
            return f'<p class="{block.tone}">{_text(block.text)}</p>'
        case Bullets():
            return f"<ul>{''.join(f'<li>{_text(item)}</li>' for item in block.items)}</ul>"
        case Table():
            return _table(block)
        case Calculation():
            return '<table class="calculation">\n' + "\n".join(map(_step, block.steps)) + "\n</table>"
        case Entries():
            cells = (f'<td><span class="note">{name}</span><br><b>{_text(text)}</b></td>' for name, text in block.items)
            return f'<table class="entries"><tr>{"".join(cells)}</tr></table>'
        case Sheets():
            return "\n".join(_sheet(number, sheet) for number, sheet in enumerate(block.draw(), 1))
        case Picture():
            return _picture(block)
    return '<hr class="page-break">'


def blocks_html(blocks: Iterable[Block]) -> str:
    """For a page that has the styles of page.css."""
    return "\n".join(map(_block, blocks))


def to_fragment(document: Document) -> str:
    """For a page that is not ours: every rule of its styles applies only inside it."""
    styles = files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    parts = [f"<h1>{_text(document.title)}</h1>", f'<p class="note">{_text(document.subtitle)}</p>']
    parts += [*map(_block, document.blocks), f'<p class="note stamp">{_text(document.stamp)}</p>']
    return f'<div class="mse-opt">\n<style>\n{styles}</style>\n' + "\n".join(parts) + "\n</div>"


def to_html(document: Document) -> str:
    paper = f"{document.paper.removeprefix('us-')} {'landscape' if document.landscape else 'portrait'}"
    stamp = "".join(letter if letter.isalnum() else f"\\{ord(letter):06x} " for letter in plain(document.stamp))
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(plain(document.title))}</title>
<style>
body {{ margin: 0 auto; max-width: {80 if document.landscape else 58}rem; }}
@page {{
  size: {paper}; margin: 18mm;
  @bottom-left {{ content: "{stamp}"; font: 8pt sans-serif; }}
  @bottom-right {{ content: "Page " counter(page) " of " counter(pages); font: 8pt sans-serif; }}
}}
</style>
</head>
<body>
{to_fragment(document)}
</body>
</html>
"""
