"""The lengths, levels and options open to one tier in one group of products."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mse_opt.checks.detailing import least_base, spacing_limits, top_under_concrete
from mse_opt.checks.layer_products import Reinforcement
from mse_opt.checks.product_properties import ProductProperties
from mse_opt.checks.rounded_limits import printed
from mse_opt.mechanics.constants import ROUNDING, Array, Indices, Value
from mse_opt.model.errors import refusal
from mse_opt.model.layout import Layer, Layout, cut_run
from mse_opt.model.products import FAMILIES, Family, Geosynthetic, Product
from mse_opt.model.wall import Wall
from mse_opt.search.space import usual_choices, wraps
from mse_opt.search.space.eligible_products import eligible_products
from mse_opt.search.space.level_graph import Graph, Rules, build_graph
from mse_opt.search.space.top_layers import TopLayers, with_top_layers
from mse_opt.search.space.usual_choices import COUNT_SLACK
from mse_opt.section import geometry
from mse_opt.section.block_shape import BlockShape
from mse_opt.section.site import Site

MOST_LENGTHS = 2_000
MOST_SLOTS = 200_000
MOST_CHOICES = 200_000_000  # lengths × slots × options
MOST_CHOICES_AT_ONE_LENGTH = 5_000_000


@dataclass(frozen=True, eq=False)
class Options:
    """Each product at each of its horizontal spacings or coverages. `index` points into `products`."""

    products: tuple[Product, ...]
    index: Indices
    spacing: Array
    coverage: Array

    def layer(self, option: int, depth: float) -> Layer:
        product = self.products[self.index[option]]
        spacing = float(self.spacing[option]) if product.family == "steel" else None
        return Layer(depth=depth, product=product.name, spacing=spacing, coverage=float(self.coverage[option]))


@dataclass(frozen=True, eq=False)
class Space:
    """Where the search sizes a wrap, a length comes once for each of its `overlaps`, and likewise for each choice of
    longer `top` layers. Lengths never fall.
    """

    site: Site
    group: str  # the kind or the family of its products
    lengths: Array
    graph: Graph
    options: Options
    max_zones: int | None  # None where no layout could have more
    overlaps: Array | None = None
    top: TopLayers | None = None

    @cached_property
    def cut_slope(self) -> float | None:
        return self.site.wall.search.cut_slope

    @property
    def reaches(self) -> Array:
        """For each length, that which a limit on length applies to."""
        return self.lengths if self.top is None else self.top.length

    def own_lengths(self, which: Indices | slice, depths: Array) -> Array:
        """Of a layer at each of `depths`; (lengths, depths), or (lengths, 1) where all are alike."""
        lengths = self.lengths[which]
        if self.top is not None:
            return self.top.lengths(which, lengths, depths)
        if self.cut_slope:
            return lengths[:, None] + cut_run(self.cut_slope) * (self.site.geometry.height - depths)
        return lengths[:, None]

    @property
    def family(self) -> Family:
        return self.options.products[0].family

    @cached_property
    def columns(self) -> tuple[Indices, Value, Value]:
        """The product, spacing and coverage of each option, down the first of two axes."""
        return self.options.index[:, None], _alike(self.options.spacing), _alike(self.options.coverage)

    @cached_property
    def reinforcement(self) -> Reinforcement:
        return Reinforcement([ProductProperties(each, self.site) for each in self.options.products], *self.columns)

    def layout(self, length: int, slots: Indices, options: Indices) -> Layout:
        depths = self.graph.levels.depth[slots].tolist()
        layers = tuple(
            self.options.layer(option, depth) for option, depth in zip(options.tolist(), depths, strict=True)
        )
        overlap = None if self.overlaps is None else float(self.overlaps[length])
        block = float(self.lengths[length])
        if self.top is not None:
            own = self.own_lengths(np.array([length]), np.array(depths))[0].tolist()
            layers = tuple(
                replace(layer, length=each if each > block else None) for layer, each in zip(layers, own, strict=True)
            )
        layout = Layout(length=block, layers=layers, overlap=overlap, cut_slope=self.cut_slope)
        return layout.along_cut(self.site.geometry.height)


def _alike(values: Array) -> Value:
    """One number where all the options agree, which spares the table an axis."""
    return float(values[0]) if (values == values[0]).all() else values[:, None]


def lengths_to_try(site: Site) -> Array:
    wall, given = site.wall, site.wall.search.length
    step = given.step or usual_choices.LENGTH_STEP
    # Back-to-back walls may be shorter where they overlap, as the longest would.
    first = (
        given.min
        or math.ceil(least_base(site, BlockShape(np.inf, cut_run(wall.search.cut_slope))) / step - COUNT_SLACK) * step
        or step
    )
    reach = usual_choices.LENGTH_REACH * (site.tiers[-1].top - site.geometry.base)
    last = given.max or max(reach, usual_choices.SHORTEST_REACH, 2 * first)
    if wall.back_to_back and given.max is None:
        last = min(last, wall.back_to_back)
    count = math.floor((last - first) / step + COUNT_SLACK) + 1
    if count > MOST_LENGTHS:
        raise refusal(
            wall.file, f"gives {count:,} lengths; the limit is {MOST_LENGTHS:,}. Take a longer step.", "search.length"
        )
    # A wall that may not reach its least length is infeasible, and the longest allowed shows why.
    return first + step * np.arange(count, dtype=float) if count > 0 else np.array([last])


def _longer_layers(site: Site) -> int:
    return site.wall.search.extend_top if site.is_top else 0


def concrete_depth(site: Site) -> float:
    """Of concrete that even the shortest layers would reach. Longer ones that reach other concrete fail their check."""
    depth, front = geometry.concrete(site.wall, site.tier)
    return depth if depth and front < lengths_to_try(site)[0] else 0.0


def _within_exact_limit(site: Site, family: Family, depths: list[float]) -> list[float]:
    """Of the top layer. Left to itself, a search spends the rounding of that limit only if no other level is left."""
    limit = top_under_concrete(
        site, spacing_limits(site, family == "steel")[0], geometry.concrete(site.wall, site.tier)[0]
    )
    within = [depth for depth in depths if depth <= limit * (1 + ROUNDING)]
    rounded = [depth for depth in depths if depth <= printed(limit, 1) * (1 + ROUNDING)]
    return within if 0 < len(within) < len(rounded) else depths


def ranks_told_apart(site: Site) -> int:
    """How many layers from the top are checked in a way of their own."""
    tells_ranks = site.basis.exempt_top_layers or site.collision in ("top-layers", "post-and-beam")
    return max(2 if tells_ranks else 1, _longer_layers(site))


def least_top_depth(site: Site, usual: float) -> float:
    """`usual` is the cover of backfill where the file gives no search.min_top_depth."""
    wall, given, concrete = site.wall, site.wall.search.min_top_depth, concrete_depth(site)
    if given is None and wall.defaults.cover_under_concrete and not site.bridge:
        return concrete + usual
    return max(usual if given is None else given, concrete)


def _rules(site: Site, family: Family, lowered: float) -> Rules:
    """The usual depth of the top layer counts from `lowered` below the top."""
    wall, search, height, ranks = site.wall, site.wall.search, site.geometry.height, ranks_told_apart(site)
    if search.depths is not None:
        depths = tuple(depth for depth in search.depths if depth < height)
        return Rules(height, depths, range(1), range(len(depths) - 1, len(depths)), range(1, 2), ranks)

    courses = usual_choices.courses(wall, family)
    course, top = courses.course, search.max_top_depth or lowered + courses.top
    cover = least_top_depth(site, 0 if search.course else usual_choices.TOP_COVER)
    count = min(math.ceil(height / course - COUNT_SLACK) - 1, courses.count(height - cover))
    gaps = range(courses.gaps.start, min(courses.gaps.stop, count + 1))
    if count * (len(gaps) + 1) ** 2 > MOST_SLOTS:
        message = f"gives {count:,} levels with {len(gaps):,} spacings each; the limit is {MOST_SLOTS:,} ways to place "
        raise refusal(
            wall.file, message + "a layer. Take a coarser course or a narrower vertical_spacing.", "search.course"
        )
    depths = tuple(height - course * number for number in range(count, 0, -1))
    highest = [depth for depth in depths if depth <= top + COUNT_SLACK * course]
    tops = range(len(highest if search.max_top_depth else _within_exact_limit(site, family, highest)))
    bottoms = range(max(count - courses.count(courses.bottom), 0), count)
    return Rules(height, depths, tops, bottoms, gaps, ranks, wall.tightening and len(gaps) > 1)


def _options(wall: Wall, offered: list[Product]) -> Options | None:
    rows = []
    products: list[Product] = []
    for product in offered:
        if isinstance(product, Geosynthetic):
            ways = [(1.0, coverage) for coverage in wall.search.coverages]
        else:
            spacings = wall.search.spacings or usual_choices.spacings(wall, product)
            ways = [(spacing, 1.0) for spacing in spacings if product.width <= spacing * (1 + ROUNDING)]
        rows += [(len(products), *way) for way in dict.fromkeys(ways)]
        products += [product] * bool(ways)
    if not rows:
        return None
    index, spacing, coverage = np.array(rows).T
    return Options(tuple(products), index.astype(np.intp), spacing, coverage)


def product_groups(wall: Wall, any_kind: bool) -> dict[str, Options]:
    """The products that may share a tier: those of one kind, or of one family."""
    groups: dict[str, list[Product]] = {}
    for product in sorted(eligible_products(wall, any_kind).products, key=lambda each: FAMILIES.index(each.family)):
        groups.setdefault(product.family if any_kind or not wall.defaults.kinds else product.kind, []).append(product)
    if not (found := {name: options for name, products in groups.items() if (options := _options(wall, products))}):
        message = (
            f"leaves nothing that fits a {wall.facing.kind} face at the spacings allowed. Add products or spacings."
        )
        raise refusal(wall.file, message, "search.products")
    return found


def _graph(site: Site, family: Family) -> Graph | None:
    """Where concrete leaves no room for a top layer at the usual depth, that depth counts from under it."""
    concrete = concrete_depth(site)
    return build_graph(_rules(site, family, 0.0)) or (build_graph(_rules(site, family, concrete)) if concrete else None)


def _require_small(space: Space) -> None:
    each = len(space.graph.level) * len(space.options.index)
    # The cost of their backfill alone rules out most choices of longer top layers, which are then never tabulated.
    most = MOST_CHOICES * (1 if space.top is None else 25)
    if each > MOST_CHOICES_AT_ONE_LENGTH or each * len(space.lengths) > most:
        limits = f"the limits are {most:,} in all and {MOST_CHOICES_AT_ONE_LENGTH:,} at one length"
        message = f"holds {each * len(space.lengths):,} choices of a layer; {limits}. Narrow its products or steps."
        raise refusal(space.site.wall.file, message, "search")


def spaces(wall: Wall, tier: int, any_kind: bool = False) -> dict[str, Space]:
    """For each group of products that has something to offer. All have the same lengths."""
    site, groups = Site(wall, tier), product_groups(wall, any_kind)
    lengths, zones, found = lengths_to_try(site), wall.max_zones, {}
    for name, options in groups.items():
        if graph := _graph(site, options.products[0].family):
            binds = zones is not None and zones < len(graph.stages) and len(options.products) > 1
            found[name] = Space(site, name, lengths, graph, options, zones if binds else None)
            _require_small(found[name])
    if not found:
        raise refusal(
            wall.file,
            f"allows no set of levels in a height of {wall.display.text(site.geometry.height, 'length')}. "
            "Make course, vertical_spacing, max_top_depth and max_bottom_height agree with one another.",
            "search",
        )
    if wraps.sizes_overlap(wall):
        each = (wraps.overlaps(space.graph, space.reinforcement, float(lengths[-1])) for space in found.values())
        lengths, overlaps = wraps.paired(lengths, max(each, key=len))
        found = {name: replace(space, lengths=lengths, overlaps=overlaps) for name, space in found.items()}
    if most := _longer_layers(site):
        index, top = with_top_layers(lengths, (space.graph for space in found.values()), most)
        for name, space in found.items():
            paired = None if space.overlaps is None else space.overlaps[index]
            found[name] = replace(space, lengths=lengths[index], overlaps=paired, top=top)
            _require_small(found[name])
    return found


def describe(space: Space) -> str:
    show, wall = space.site.wall.display.text, space.site.wall
    graph, lengths = space.graph, np.unique(space.lengths)
    levels = f"{len(graph.stages)} fixed levels"
    if not graph.fixed:
        gaps = graph.levels.gap[graph.levels.rank > 0]
        apart = f", {show(gaps.min(), 'length')} to {show(gaps.max(), 'length')} apart" if len(gaps) else ""
        levels = f"any of {len(graph.stages)} levels{apart}"
    name = f"Tier {space.site.tier + 1}, {space.group}" if wall.tiers else space.group.capitalize()
    if space.overlaps is not None:
        levels += f"; overlaps from {show(space.overlaps[0], 'length')} to {show(space.overlaps[-1], 'length')}"
        levels += ", and no longer than the layers"
    if space.top is not None:
        levels += f"; up to {space.top.most} at the top longer than the rest, at any one of those lengths"
    if space.cut_slope:
        levels += f"; a truncated base on a cut of {cut_run(space.cut_slope):.3g}H:1V"
    return (
        f"{name}: {len(lengths)} lengths from {show(lengths[0], 'length')} to {show(lengths[-1], 'length')}; {levels}; "
        f"{len(space.options.index)} options for each layer, from {len(space.options.products)} products."
    )
