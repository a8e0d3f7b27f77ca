"""On seeded random profiles, every foot passes `check`, and a separate sum over the geometry gives the takeoff."""

import math
from itertools import pairwise

import numpy as np
import pytest
from whole_walls import designed, document, failures, grade, section

import mse_opt

TOE = {"toe_slope": "2.5H:1V", "toe_height": "6 ft", "bench": "4 ft"}
CASES = {
    "blocks": ("block", {}),
    "panels": ("panel", {}),
    "wire": ("wire", {"backslope": {"slope": "3H:1V", "rise": "4 ft"}}),
    "wraps": ("wrap", {"stability.enabled": False}),
    "seismic": ("panel", {"loads.seismic.peak_acceleration": 0.3, "loads.barrier": {}}),
    "shared by Le": (
        "block",
        {"basis": "fhwa-2001", "loads.seismic.peak_acceleration": 0.15, "catalogs": ["geogrids"]},
    ),
    "toe slope": ("panel", {"wall": TOE}),
    "range": ("block", {"profile.ranges": [{"start": 17.3, "end": 31.1, "loads": {"dead": "400 psf"}}]}),
    "slab": ("panel", {"basis": "penndot-2012", "loads.slab": {"thickness": "8 in", "unit_weight": "145 pcf"}}),
}
UNITS = {"block": (1.5, 8 / 12, 8 / 12), "panel": (5, 2.5, 5), "wire": (8, 1.5, 1.5), "wrap": (8, 0.5, None)}


def points(seed):
    random = np.random.RandomState(seed)
    stations = np.cumsum([0, *random.uniform(6, 18, 5)]).round(2)
    bottom = (100 + np.cumsum(random.uniform(-1.5, 1.5, 6))).round(2)
    exposed = random.uniform(2, 9) + np.cumsum(random.uniform(-1.5, 2.5, 6))
    exposed[0] *= (-0.2, 1)[seed % 2]
    return list(zip(stations, (bottom + exposed).round(2), bottom, strict=True))


def summed(record, keys, facing):
    """In strips 0.01 ft wide."""
    width, _, unit_height = UNITS[facing]
    found = dict.fromkeys(("face_area", "envelope_area", "fill_volume", "excavation_volume", "facing_units"), 0.0)
    products = {}
    for segment in record["segments"]:
        edges = np.linspace(segment["start"], segment["end"], round(100 * (segment["end"] - segment["start"])) + 1)
        at, step = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
        top, bottom = (grade(record, name, at) for name in ("top", "bottom"))
        found["face_area"] += (top - segment["pad"]).sum() * step
        found["fill_volume"] += (top - segment["pad"]).sum() * step * segment["length"] / 27
        found["excavation_volume"] += (bottom - segment["pad"]).sum() * step * segment["length"] / 27
        least = np.maximum(
            {"penndot-2012": 3, "fhwa-2001": 0.6 / 0.3048}.get(keys.get("basis"), 2),
            (top - bottom) / (6 if "wall" in keys else 19),
        )
        found["envelope_area"] += (top - bottom + least).sum() * step
        for column in np.unique(at // width) if unit_height else ():
            own = np.clip([column * width, (column + 1) * width], segment["start"], segment["end"])
            bends = [each["station"] for each in record["grades"] if own[0] < each["station"] < own[1]]
            found["facing_units"] += math.ceil(
                (grade(record, "top", [*own, *bends]).max() - segment["pad"]) / unit_height - 1e-4
            )
        for layer in segment["layers"]:
            laid = (layer["end"] - layer["start"]) * segment["length"] / (layer["spacing"] or 1)
            products[layer["product"]] = products.get(layer["product"], 0) + laid
    return found, products


@pytest.mark.parametrize(("seed", "name"), list(enumerate(CASES)))
def test_a_random_wall(seed, name, tmp_path):
    facing, changes = CASES[name]
    keys, record = document(facing, changes), designed(tmp_path, points(seed), facing, changes).to_dict()
    segments, takeoff, (width, step, _) = record["segments"], record["takeoff"], UNITS[facing]
    assert record["passes"] and failures(keys, record) == []
    assert (
        0.93 * record["cost"]
        < record["search"]["bound"]
        <= record["cost"]
        == pytest.approx(sum(takeoff["costs"].values()))
    )

    assert len(takeoff["products"]) <= 3
    assert [each["pad"] / step for each in segments] == pytest.approx([round(each["pad"] / step) for each in segments])
    for one, other in pairwise(segments):
        assert one["end"] == other["start"] == pytest.approx(width * round(one["end"] / width))
    assert min(each["end"] - each["start"] for each in segments) >= 10 - 1e-9

    amounts, products = summed(record, keys, facing)
    assert {name: takeoff[name] for name in amounts} == pytest.approx(amounts, rel=1e-5)
    if facing != "wrap":
        assert {
            name: each["length"] or each["quantity"] for name, each in takeoff["products"].items()
        } == pytest.approx(products)

    # Between the ends of layers and the bends of the grades, the cost of a section is linear in the station.
    cost = 200 * (len(segments) - 1) + 100 * sum(one["pad"] != other["pad"] for one, other in pairwise(segments))
    for segment in segments:
        bends = [each["station"] for each in record["grades"]] + [
            layer[end] for layer in segment["layers"] for end in ("start", "end")
        ]
        for start, end in pairwise(sorted({at for at in bends if segment["start"] <= at <= segment["end"]})):
            cost += (
                (end - start)
                * 0.3048
                * mse_opt.check(section(keys, record, segment, (start + end) / 2)).quantities.cost
            )
    assert record["cost"] == pytest.approx(cost, rel=1e-8)
