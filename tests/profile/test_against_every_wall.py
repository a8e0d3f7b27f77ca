"""The search along a wall beside brute force: every joint, pad, length and schedule, judged every few inches."""

import itertools
import math
from functools import cache

import numpy as np
import pytest
from whole_walls import document, whole

import mse_opt
from mse_opt.files.keys.dotted_keys import with_changes
from mse_opt.profile.segments.segment_cuts import RESERVE

FOOT = 0.3048
PRICES = {"fill": "54 USD/yd3", "excavation": "18 USD/yd3", "facing": "18 USD/ft2", "pad": "44 USD/ft"}
PRICES |= {"coping": "0 USD/ft", "placing": "0 USD/yd2", "connection": "2 USD/ft"}
JOINT, STEP = 15, 10


def grid(name, strength, price):
    factors = {"rf_creep": 1.5, "rf_installation": 1.1, "rf_durability": 1.1}
    return {
        "name": name,
        "kind": "geogrid",
        "ultimate_strength": f"{strength} lb/ft",
        "price": f"{price} USD/ft2",
    } | factors


class Problem:
    """Courses are 1 ft, with layers one or two apart, the top one 0.5 to 2.5 ft down. Units are 4 ft wide."""

    def __init__(self, seed, continuous=False, changes=None, lengths=(8, 9, 10), cells=4, most=3):
        random = np.random.RandomState(seed)
        self.stations = np.array([0, random.uniform(3, 4 * cells - 3), 4 * cells - random.uniform(0, 2)]).round(2)
        self.bottom = (100 + random.uniform(0, 1.8, 3)).round(2)
        self.top = (103.3 + random.uniform(0, 2.2, 3)).round(2)
        self.strengths = np.sort(random.uniform(900, 2600, 2)).round()
        self.prices = (0.2 + self.strengths / 3000).round(3)
        self.lengths, self.continuous, self.most = lengths, continuous, most
        self.min_segment = float(random.choice([4, 7]))
        self.changes = {
            "catalogs": None,
            "products": [grid(f"G{n}", *pair) for n, pair in enumerate(zip(self.strengths, self.prices, strict=True))],
            "facing": {"width": "4 ft", "thickness": "2 ft"},
            "prices": PRICES,
            "stability.enabled": False,
            "search": {"course": "1 ft", "vertical_spacing": {"min": "1 ft", "max": "2 ft"}, "max_top_depth": "2.5 ft"},
            "search.length": {"min": f"{lengths[0]} ft", "max": f"{lengths[-1]} ft", "step": "1 ft"},
            "search.max_products": most,
            "profile": {"continuous": continuous, "min_segment": f"{self.min_segment} ft"},
            "profile.segment_price": f"{JOINT} USD each",
            "profile.step_price": f"{STEP} USD each",
            **(changes or {}),
        }
        self.section = with_changes(document("block", self.changes), {"profile": None})
        self.joints = [*range(0, 4 * cells, 4), self.stations[-1]]
        self.designs = cache(self._designs)

    def at(self, line, stations):
        return np.interp(stations, self.stations, line)

    def _cuts(self, start, end):
        """Every 6 in, at the bends, and just either side of where each course gains its cover."""
        cuts = [*np.arange(start, end, 0.5), end, *self.stations]
        for (s0, s1), (t0, t1) in zip(itertools.pairwise(self.stations), itertools.pairwise(self.top), strict=True):
            for level in np.arange(100.5, 107):
                if min(t0, t1) < level < max(t0, t1):
                    cuts += [s0 + (s1 - s0) * (level - t0) / (t1 - t0) + side for side in (-1e-7, 1e-7)]
        return np.array(sorted({each for each in cuts if start <= each <= end}))

    def _schedules(self, count):
        for size in range(count):
            for others in itertools.combinations(range(2, count + 1), size):
                if np.all(np.diff(levels := (1, *others)) <= 2):
                    for products in itertools.product(range(2), repeat=len(levels)):
                        if len(list(itertools.groupby(products))) <= 3:
                            yield levels, products

    def _designs(self, start, end, pad):
        """Each one that passes at every cut but for global stability: its cost, length, levels and products."""
        cuts = self._cuts(start, end)
        heights, buried = self.at(self.top, cuts) - pad, self.at(self.bottom, cuts) - pad
        count = math.floor(heights.max() - 0.5 + 1e-9)
        found = [(length, *each) for each in self._schedules(count) for length in self.lengths]
        level, product = np.full((len(found), count), np.nan), np.zeros((len(found), count), dtype=int)
        for row, (_, levels, products) in enumerate(found):
            level[row, : len(levels)], product[row, : len(levels)] = levels, products
        lengths, passes = np.array([each[0] for each in found]), np.ones(len(found), dtype=bool)
        for height, embedment in zip(heights, buried, strict=True):
            depth = np.where(height - level >= 0.5 - 1e-9, height - level, np.nan)
            layouts = mse_opt.Layouts(lengths * FOOT, depth * FOOT, product)
            passes &= mse_opt.evaluate(self.wall(height, embedment), layouts).passes
            passes &= np.nan_to_num(depth, nan=9).min(axis=1) <= 2.5 + 1e-6
        face, dug = (np.trapezoid(each, cuts) for each in (heights, buried))
        middles = (heights[1:] + heights[:-1]) / 2
        runs = [np.diff(cuts)[middles - each >= 0.5].sum() for each in range(count + 1)]

        def cost(length, levels, products):
            layers = sum(runs[n] * (self.prices[p] * length + 2) for n, p in zip(levels, products, strict=True))
            return layers + length * (2 * face + 18 / 27 * dug) + 18 * face + 44 * (end - start)

        return sorted((cost(*each), *each) for each, ok in zip(found, passes, strict=True) if ok), heights, buried

    def wall(self, height, embedment, layout=None):
        sizes = {"wall.height": f"{height:.10f} ft", "wall.embedment": f"{embedment:.10f} ft", "layout": layout}
        return mse_opt.build(with_changes(self.section, sizes))

    def _is_stable(self, heights, buried, length, levels, products):
        for height, embedment in zip(heights, buried, strict=True):
            pairs = [(n, p) for n, p in zip(levels, products, strict=True) if height - n >= 0.5 - 1e-9]
            layers = [{"depth": f"{height - n:.10f} ft", "product": f"G{p}"} for n, p in pairs]
            surface = mse_opt.check(
                self.wall(height, embedment, {"length": f"{length} ft", "layers": layers})
            ).surfaces[0]
            if surface.factor < RESERVE * surface.required:
                return False
        return True

    def best(self, start, end, pad, main, allowed):
        designs, heights, buried = self.designs(start, end, pad)
        throughout, count = (math.floor(each - 0.5 + 1e-9) for each in (heights.min(), heights.max()))
        wanted = {n for n in range(1, count + 1) if main and (pad + n) in main}
        ruled = max((n for n in wanted if n <= throughout), default=0) if main else throughout
        worst = np.argsort(buried - heights)
        for cost, length, levels, products in designs:
            gaps = np.diff([n for n in levels if n <= ruled])
            if wanted <= set(levels) and np.all(np.diff(gaps) >= 0) and set(products) <= allowed:
                stable = self.section["stability"]["enabled"]
                if not stable or self._is_stable(heights[worst], buried[worst], length, levels, products):
                    return cost
        return math.inf

    def cheapest(self, mains, deeper=2):
        best = math.inf
        sets = [{0, 1}] if self.most > 1 else [{0}, {1}]
        for main, allowed in itertools.product(mains, sets):
            ending = {(0, None): 0.0}
            for start, end in itertools.combinations(self.joints, 2):
                before = {pad: cost for (at, pad), cost in ending.items() if at == start}
                if end - start < self.min_segment or not before:
                    continue
                highest = math.floor(self.at(self.bottom, self._cuts(start, end)).min() - 2 + 1e-9)
                for pad in range(highest - deeper + 1, highest + 1):
                    entry = min(c + (0 if p is None else JOINT + STEP * (p != pad)) for p, c in before.items())
                    cost = entry + self.best(start, end, pad, main, allowed)
                    ending[end, pad] = min(cost, ending.get((end, pad), math.inf))
            best = min([best, *(cost for (at, _), cost in ending.items() if at == self.joints[-1])])
        return best

    def searched(self, folder):
        points = zip(self.stations, self.top, self.bottom, strict=True)
        return mse_opt.design_profile(whole(folder, points, "block", self.changes))


def agrees(result, cheapest):
    assert result.cost == pytest.approx(cheapest, rel=1e-6)
    assert (result.search.status, result.search.bound) == ("optimal", result.cost)


@pytest.mark.parametrize("seed", range(8))
def test_free_segments(seed, tmp_path):
    problem = Problem(seed, most=1 if seed % 4 == 3 else 3)
    agrees(problem.searched(tmp_path), problem.cheapest([None]))


@pytest.mark.parametrize("seed", range(10, 14))
def test_with_main_levels(seed, tmp_path):
    """Those of the tallest section are one more choice, so the search may do better, but only with such levels."""
    problem = Problem(seed, continuous=True)
    result, even = problem.searched(tmp_path), problem.cheapest([set(range(first, 120, 2)) for first in (90, 91)])
    assert problem.cheapest([None]) * (1 - 1e-6) <= result.cost <= even * (1 + 1e-6)
    levels = [{round(layer.elevation / FOOT) for layer in segment.layers} for segment in result.segments]
    shared = [
        set(range(round(s.pad / FOOT) + 1, max(own) + 1)) - own for s, own in zip(result.segments, levels, strict=True)
    ]
    skipped = set().union(*shared)
    assert result.cost == pytest.approx(even, rel=1e-6) or not any(n + 1 in skipped for n in skipped)
    assert result.search.status == "optimal"


@pytest.mark.parametrize("seed", [20, 21])
def test_with_a_barrier(seed, tmp_path):
    problem = Problem(
        seed,
        changes={
            "loads.traffic": "50 psf",
            "loads.barrier": {},
            "options.impact_loads": ["200 lb/ft", "350 lb/ft"],
            "options.impact_pullout_loads": ["20 lb/ft", "300 lb/ft"],
        },
    )
    result, cheapest = problem.searched(tmp_path), problem.cheapest([None])
    assert result.search.bound <= cheapest * (1 + 1e-6) <= result.cost * (1 + 2e-6) < cheapest * 1.01


@pytest.mark.parametrize("seed", [30, 31])
def test_under_a_seismic_load(seed, tmp_path):
    problem = Problem(seed, changes={"loads.seismic.peak_acceleration": 0.3})
    result, cheapest = problem.searched(tmp_path), problem.cheapest([None])
    assert result.search.bound <= cheapest * (1 + 1e-6) <= result.cost * (1 + 2e-6) < cheapest * 1.01


def test_where_slip_surfaces_bind(tmp_path):
    changes = {"stability": {"enabled": True, "required": 1.9}}
    problem = Problem(40, changes=changes, cells=3, lengths=(8, 9, 10, 11))
    result = problem.searched(tmp_path)
    agrees(result, problem.cheapest([None], deeper=1))
    assert result.cost > 1.01 * Problem(40, cells=3).searched(tmp_path).cost
