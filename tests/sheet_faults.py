"""What a drafter would send back: lettering that is small, off the sheet, or on other lettering."""

from functools import cache
from itertools import combinations

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path


@cache
def _width(text, bold):
    font = FontProperties(family="DejaVu Sans", weight="bold" if bold else "normal", size=100)
    return text_to_path.get_text_width_height_descent(text, font, ismath=False)[0] / 100


def _box(each):
    width, (x, y) = _width(each.text, each.bold) * each.size, each.at
    start = -width * {"start": 0, "middle": 0.5, "end": 1}[each.anchor]
    if each.upright:
        return x - 0.73 * each.size, y + start, x, y + start + width
    return x + start, y, x + start + width, y + 0.73 * each.size


def sheet_faults(sheet):
    boxes = [(each, _box(each)) for each in sheet.lettering]
    for each, (left, bottom, right, top) in boxes:
        if each.size < 7 or min(left, bottom, sheet.width - right, sheet.height - top) < 26:
            yield each
    for (one, a), (other, b) in combinations(boxes, 2):
        if a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]:
            yield one.text, other.text, one.at
    for stroke in sheet.strokes:
        if any(min(x, y, sheet.width - x, sheet.height - y) < 25.9 for x, y in stroke.points):
            yield stroke
