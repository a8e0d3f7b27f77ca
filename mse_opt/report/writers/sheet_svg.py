"""Sheets as SVG. Several go one below another."""

from collections.abc import Iterator, Sequence
from html import escape

from mse_opt.report.safe_text import plain
from mse_opt.report.sheets.canvas import Canvas


def _elements(canvas: Canvas) -> Iterator[str]:
    yield f'<rect width="{canvas.width:.2f}" height="{canvas.height:.2f}" fill="#fff"/>'
    for stroke in canvas.strokes:
        nib, points = stroke.nib, " ".join(f"{x:.2f},{canvas.height - y:.2f}" for x, y in stroke.points)
        outline = f' stroke="{nib.colour}" stroke-width="{nib.weight:g}"' if nib.weight else ""
        dashes = f' stroke-dasharray="{" ".join(f"{each:g}" for each in nib.dashes)}"' if nib.dashes else ""
        yield (
            f'<{"polygon" if nib.fill else "polyline"} points="{points}" fill="{nib.fill or "none"}"{outline}{dashes}/>'
        )
    for each in canvas.lettering:
        x, y = f"{each.at[0]:.2f}", f"{canvas.height - each.at[1]:.2f}"
        look = ' font-weight="bold"' * each.bold + f' transform="rotate(-90 {x} {y})"' * each.upright
        yield (
            f'<text x="{x}" y="{y}" font-size="{each.size:g}" text-anchor="{each.anchor}" fill="{each.colour}"{look}>'
            f"{escape(each.text)}</text>"
        )


def to_svg(sheets: Sequence[Canvas], title: str = "") -> str:
    width, parts, height = max(sheet.width for sheet in sheets), [], 0.0
    for sheet in sheets:
        parts.append(f'<g transform="translate(0 {height:.2f})">\n' + "\n".join(_elements(sheet)) + "\n</g>")
        height += sheet.height
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.2f}pt" height="{height:.2f}pt" '
        f'viewBox="0 0 {width:.2f} {height:.2f}" font-family="DejaVu Sans, Arial, sans-serif" '
        f'style="font-variant-ligatures: none">\n<title>{escape(plain(title))}</title>\n'
        + "\n".join(parts)
        + "\n</svg>\n"
    )
