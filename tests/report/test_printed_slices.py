"""A checker's redo of global stability, from nothing but the slices, layers and lines that the report prints."""

import re

import numpy as np
import pytest
from reference import ROOT
from scipy.optimize import brentq, fsolve

import mse_opt

WET = {"water": {"behind": "6 ft", "front": "2 ft"}, "loads.dead": "300 psf", "soil.foundation.cohesion": "150 psf"}
QUAKE = {"loads.seismic.peak_acceleration": 0.3, "loads.dead": "200 psf"}
CLAY = {"depth": "3 ft", "unit_weight": "115 pcf", "friction_angle": 12, "cohesion": "200 psf"}
WEAK = {"soil.layers": [CLAY, {"depth": "5 ft", "unit_weight": "130 pcf", "friction_angle": 38}]}
ROCK = {"soil.foundation.friction_angle": 44, "soil.foundation.cohesion": "3000 psf"}
CASES = {
    "bishop": ({}, "bishop"),
    "wet, in SI": (WET | {"units": "SI"}, "bishop"),
    "seismic": (QUAKE, "bishop"),
    "deep wedge": (WEAK, "wedge"),
    "wedge through layers": (ROCK | QUAKE, "wedge"),
    "on both, tangent": (
        ROCK | {"stability": {"factor_on": "both", "force_direction": "tangent", "surfaces": "circles"}},
        "bishop",
    ),
    "on the layers": (ROCK | {"stability": {"factor_on": "reinforcement", "surfaces": "toe-circles"}}, "bishop"),
    "janbu": (QUAKE | {"stability.method": "janbu"}, "janbu"),
    "spencer": (WET | QUAKE | {"stability.method": "spencer"}, "spencer"),
    "spencer through layers": (ROCK | {"stability": {"method": "spencer", "force_direction": "tangent"}}, "spencer"),
}


def columns(text, caption):
    """Without the row of sums. Angles come in radians."""
    found = re.search(rf"\*\*{caption}[^*]*\*\*\n\n((?:\|.*\n)+)", text)
    head, _, *rows, _ = (
        [[cell.strip() for cell in line.strip("|").split("|")] for line in found[1].splitlines()] if found else [[]] * 3
    )
    values = {
        name.split()[0]: np.array([float(row[at].replace(",", "")) for row in rows]) for at, name in enumerate(head)
    }
    return {name: np.radians(each) if name in "αφ" else each for name, each in values.items()}


def redone(text, factor_on):
    def given(name):
        found = re.search(rf"\b{name} = (-?[\d.]+\d)", text)
        return float(found[1]) if found else 0.0

    slices, layers = columns(text, "Slices"), columns(text, "Layers that it cuts")
    x, y, h, b, alpha, weight, load, push, water, c, phi = (slices.get(name, 0.0) for name in "xyhbαWPHUcφ")
    lx, ly, angle, force = (layers.get(name, np.zeros(0)) for name in "xyαT")
    kh, tilt, centre, radius, fill = (
        given("kh"),
        np.radians(given("θ")),
        given("yc"),
        given("r"),
        np.radians(given("φ")),
    )
    tangent = bool(re.search(r"S = .* / m\n|−T sin α", text))

    def factors(factor):
        return 1.0 if factor_on == "reinforcement" and len(force) else factor, 1.0 if factor_on == "soil" else factor

    def divisor(alpha, phi, on_soil):
        return np.maximum(np.cos(alpha) + np.sin(alpha) * np.tan(phi) / on_soil, 0.2 * (alpha < 0))

    def balance(factor):
        on_soil, on_layers = factors(factor)
        m, of_layers = divisor(alpha, phi, on_soil), divisor(angle, fill, on_soil)
        strength, held = (c * b + (weight + load - water) * np.tan(phi)) / m, force / (of_layers if tangent else 1)
        if radius:
            driving = (weight + load) * np.sin(alpha) + (
                kh * weight * (centre - y - h / 2) + push * (centre - y - h)
            ) / radius
            return strength.sum() / on_soil + (held * (centre - ly) / radius).sum() / on_layers - driving.sum()
        gain = m / divisor(alpha - tilt, phi, on_soil)
        held = held * of_layers / divisor(angle - tilt, fill, on_soil)
        driving = (weight + load) * np.tan(alpha) + kh * weight + push
        return (gain * (strength / np.cos(alpha) / on_soil - driving)).sum() + held.sum() / on_layers

    def spencer(unknowns):
        (on_soil, on_layers), theta = factors(unknowns[0]), unknowns[1]

        def net(down, across, alpha, phi, cohesion=0.0, water=0.0):
            normal = down * np.cos(alpha) - across * np.sin(alpha) - water / np.cos(alpha)
            left = (
                down * np.sin(alpha)
                + across * np.cos(alpha)
                - (cohesion / np.cos(alpha) + normal * np.tan(phi)) / on_soil
            )
            return left / (np.cos(alpha - theta) + np.sin(alpha - theta) * np.tan(phi) / on_soil)

        pull = -force / on_layers
        own = net(weight + load, kh * weight + push, alpha, phi, c * b, water)
        of_layers = net(pull * np.sin(angle) * tangent, pull * (np.cos(angle) if tangent else 1), angle, fill)
        q, xs, ys = (np.concatenate(each) for each in ((own, of_layers), (x, lx), (y, ly)))
        moment = q @ (np.sin(theta) * xs - np.cos(theta) * ys) - ((kh * weight / 2 + push) * h).sum()
        return q.sum() / weight.sum(), moment / weight.sum() / np.ptp(x)

    if "Q" in slices:
        factor, theta = fsolve(spencer, (1.5, 0.3))
        assert (
            theta == pytest.approx(tilt, abs=0.01) and abs(slices["Q"].sum() + layers.get("Q", np.zeros(0)).sum()) < 20
        )
        couples = ((kh * weight / 2 + push) * h).sum()
        printed = re.search(r"y cos θ\) = (\S+) [^,\s]+(?:, against Σ.* h = (\S+))?", text).groups("0")
        assert [float(each.replace(",", "")) for each in printed] == pytest.approx([couples] * 2, rel=0.003, abs=30)
        return factor
    # The printed sums give it too.
    sums = slices["R"].sum(), slices["D"].sum(), layers.get("S", np.zeros(0)).sum()
    factor = brentq(balance, 0.3, 20)
    assert sums[0] / factors(factor)[0] + sums[2] / factors(factor)[1] == pytest.approx(sums[1], rel=0.003)
    return factor


@pytest.mark.parametrize("name", CASES)
def test_the_factor_of_safety_follows_from_the_printed_slices(name, tmp_path):
    changes, method = CASES[name]
    product = "GG-III" if name in ("spencer", "wedge through layers") else "GG-I"
    layers = [{"depth": f"{depth} ft", "product": product} for depth in range(1, 20, 2)]
    wall = mse_opt.load(ROOT / "studies/block-wall.toml", {"layout": {"length": "15 ft", "layers": layers}, **changes})
    result = mse_opt.check(wall)
    result.report(tmp_path / "wall.md")
    parts = (tmp_path / "wall.md").read_text(encoding="utf-8").split("### The critical surface, ")[1:]
    assert method in [each.method for each in result.surfaces]
    for surface, text in zip(result.surfaces, parts, strict=True):
        assert redone(text.partition("\n## ")[0], wall.stability_in_force.factor_on) == pytest.approx(
            surface.factor, rel=0.003
        )
    assert "through" not in name or "Layers that it cuts" in parts[-1]
