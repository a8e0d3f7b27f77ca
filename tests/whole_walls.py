"""Whole walls for the tests, and their sections cut from the JSON record alone. Lengths are in the wall's own units."""

import math

import numpy as np

import mse_opt
from mse_opt.files.keys.dotted_keys import with_changes

SAND = {"unit_weight": "125 pcf", "friction_angle": 30}
SOILS = {"reinforced": SAND | {"friction_angle": 34}, "retained": SAND, "foundation": SAND}
FACINGS = {
    "block": {"facing": {"kind": "block", "thickness": "12 in", "unit_weight": "120 pcf"}, "catalogs": ["gec11-e1"]},
    "panel": {"facing": {"kind": "panel", "width": "5 ft"}, "catalogs": ["strips"]},
    "wire": {"facing": {"kind": "wire", "width": "8 ft"}, "catalogs": ["geogrids"]},
    "wrap": {"facing": {"kind": "wrap", "overlap": "4 ft"}, "catalogs": ["geotextiles"]},
}


def document(facing="block", changes=None):
    usual = {"format": 2, "soil": SOILS, "loads": {"traffic": "250 psf"}, "profile": {"file": "grades.csv"}}
    return with_changes(usual | FACINGS[facing], changes or {})


def whole(folder, points, facing="block", changes=None):
    keys = document(facing, changes)
    unit = "m" if keys.get("units") == "SI" else "ft"
    rows = [f"station [{unit}],top [{unit}],bottom [{unit}]", *(",".join(map(str, point)) for point in points)]
    (folder / "grades.csv").write_text("\n".join(rows), encoding="utf-8")
    return mse_opt.build(keys, folder=folder)


def designed(folder, points, facing="block", changes=None):
    return mse_opt.design_profile(whole(folder, points, facing, changes), jobs=1)


def grade(record, name, station):
    return np.interp(station, *([point[key] for point in record["grades"]] for key in ("station", name)))


def section(keys, record, segment, station):
    """None where the wall runs out."""
    unit, (top, bottom) = record["units"]["length"], (float(grade(record, name, station)) for name in ("top", "bottom"))
    if top - bottom < 1e-6:
        return None
    layers = [
        {"depth": f"{top - layer['elevation']:.10f} {unit}", "product": layer["product"]}
        | ({"spacing": f"{layer['spacing']} {unit}"} if layer["spacing"] else {"coverage": layer["coverage"]})
        for layer in segment["layers"]
        if layer["start"] <= station <= layer["end"]
    ]
    changes = {
        "profile": None,
        "wall.height": f"{top - segment['pad']:.10f} {unit}",
        "wall.embedment": f"{bottom - segment['pad']:.10f} {unit}",
        "layout": {"length": f"{segment['length']} {unit}", "layers": layers},
    }
    for each in keys["profile"].get("ranges", ()):
        if each["start"] <= station <= each["end"]:
            changes |= {name: value for name, value in each.items() if name not in ("start", "end")}
    return mse_opt.build(with_changes(keys, changes))


def failures(keys, record, step=1.0):
    """At every step, and just either side of where a layer ends."""
    found = []
    for segment in record["segments"]:
        ends = [
            layer[name] + side for layer in segment["layers"] for name in ("start", "end") for side in (-1e-4, 1e-4)
        ]
        regular = np.arange(math.ceil(segment["start"] / step), segment["end"] / step) * step
        for station in sorted({at for at in (*regular.tolist(), *ends) if segment["start"] <= at <= segment["end"]}):
            if (wall := section(keys, record, segment, station)) and not (result := mse_opt.check(wall)).passes:
                found.append((station, result.governing))
    return found
