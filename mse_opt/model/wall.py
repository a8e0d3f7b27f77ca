"""A wall: everything that its file says."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from mse_opt.mechanics.constants import FOOT
from mse_opt.model.basis import Basis
from mse_opt.model.display import Display, System
from mse_opt.model.formats import FORMATS, USUAL_UNIT_WIDTHS, Defaults
from mse_opt.model.keys import changed, is_set, key
from mse_opt.model.layout import Layout, Tier
from mse_opt.model.loads import Loads
from mse_opt.model.prices import Prices
from mse_opt.model.products import Product
from mse_opt.model.settings.chart import Chart, Grs
from mse_opt.model.settings.explore import Explore
from mse_opt.model.settings.search import Search
from mse_opt.model.settings.stability import Stability
from mse_opt.model.settings.title_block import TitleBlock
from mse_opt.model.soils import Soils
from mse_opt.model.terrain import Backslope, Ground, Water
from mse_opt.model.version import FIRST_FORMAT
from mse_opt.model.whole_wall.grades import Survey
from mse_opt.model.whole_wall.profile_keys import Profile


@dataclass(frozen=True, kw_only=True)
class Facing:
    kind: Literal["panel", "block", "wire", "wrap"] = key("The kind of facing.")
    width: float | None = key(
        "Width of one unit along the wall.",
        "length",
        above=0,
        usual=(0.2, 10),
        default=None,
        unused="it matters only to steel, and to connections priced each",
    )
    thickness: float | None = key(
        "Depth of a unit, front to back.",
        "size",
        above=0,
        usual=(0.05, 1.6),
        default=None,
        unused="it matters only to blocks, to global stability, and with unit_weight where the facing's weight counts",
    )
    unit_weight: float | None = key(
        "Of a unit with its infill.",
        "unit_weight",
        above=0,
        usual=(8e3, 27e3),
        default=None,
        unused="with thickness, it matters only to global stability, connections and the facing's own weight",
    )
    cohesion: float = key(
        "Shear strength between units, for global stability.",
        "stress",
        at_least=0,
        default=0.0,
        unused="only global stability reads it, and only with facing.thickness",
    )
    overlap: float = key(
        "Length of a wrap's return into the backfill.",
        "length",
        above=0,
        default=4 * FOOT,
        unused="only a wrap has one, and a layout's own overlap takes its place",
    )
    connection_capacity: float | None = key(
        "The supplier's factored (or allowable) capacity for each layer, CC(STR).", "force", above=0, default=None
    )
    extreme_connection_capacity: float | None = key(
        "The same in the seismic and collision cases, CC(EXT); CC(STR) if left out.",
        "force",
        above=0,
        default=None,
        unused="it needs connection_capacity, and a seismic or collision load",
    )

    @property
    def rigid(self) -> bool:
        return self.kind in ("panel", "block")

    @property
    def weighed(self) -> bool:
        return is_set(self, "thickness") and is_set(self, "unit_weight")

    @property
    def unit_width(self) -> float:
        return self.width or USUAL_UNIT_WIDTHS[self.kind]


@dataclass(frozen=True, kw_only=True)
class Wall:
    """A wall, in newtons, metres and radians. It is frozen; `mse_opt.load` and `mse_opt.build` make one.

    Its attributes follow the keys of the wall file, and those of the `[wall]` table are its own.

    Examples
    --------
    >>> import mse_opt
    >>> wall = mse_opt.load("studies/b504-wall.toml", {"wall.height": "10 ft"})
    >>> round(wall.height, 3), wall.facing.kind
    (3.048, 'block')
    """

    basis: Basis
    # Inline products first, then those of the catalogs. After loading, each has a price.
    products: tuple[Product, ...]
    shipped_products: bool = False  # the file named none
    currency: str = "USD"
    file: str = ""
    warnings: tuple[str, ...] = ()  # from reading the file
    format: int = FIRST_FORMAT
    # Each dotted key that the file gave, with its value as written; a table's is None.
    given: Mapping[str, object] = field(default_factory=dict, compare=False, repr=False)
    # The names of the products of each entry of `products` and `catalogs`, by its key.
    product_sources: Mapping[str, tuple[str, ...]] = field(default_factory=dict, compare=False, repr=False)
    # The options of the basis that the newest format would set otherwise.
    newer_options: Mapping[str, object] = field(default_factory=dict, compare=False, repr=False)
    # Of a whole wall, whose `height` is then only the greatest of its exposed face.
    survey: "Survey[Wall] | None" = field(default=None, compare=False, repr=False)

    name: str = key("A title for the results.", default="", label=True)
    units: System = key("How results are shown.", default="US", label=True)
    title_block: TitleBlock = key("What reports and drawings print at their head.", default=TitleBlock(), label=True)
    height: float = key("From the leveling pad to the top.", "length", above=0, usual=(0.5, 40), table="wall")
    embedment: float | None = key(
        "Depth of the pad below the ground in front; the minimum if left out.",
        "length",
        at_least=0,
        default=None,
        table="wall",
    )
    design_life: float = key(
        "For corrosion.",
        "time",
        above=0,
        usual=(0, 150),
        default=75.0,
        table="wall",
        unused="it matters only to steel with no corroded_area",
    )
    batter: float = key(
        "Lean of the face from the vertical.", "batter", at_least=0, at_most=math.radians(20), default=0.0, table="wall"
    )
    toe_slope: float = key(
        "Fall of the ground in front.", "slope", at_least=0, at_most=math.radians(80), default=0.0, table="wall"
    )
    toe_height: float | None = key(
        "Height of the toe slope.",
        "length",
        above=0,
        default=None,
        table="wall",
        unused="only global stability and a cohesive slope read it",
    )
    bench: float | None = key("Level ground before the toe slope.", "length", at_least=0, default=None, table="wall")
    frost_depth: float = key(
        "Depth of frost in susceptible soil.",
        "length",
        at_least=0,
        default=0.0,
        table="wall",
        unused="it only raises the minimum embedment",
    )
    scour_depth: float | None = key("Depth of scour in front.", "length", at_least=0, default=None, table="wall")
    extent: float | None = key(
        "Length along the face, for shape factors; endless if left out.",
        "length",
        above=0,
        default=None,
        table="wall",
        unused="it matters only where the bearing resistance of soil is computed",
    )
    cut_depth: float | None = key(
        "Mean depth of excavation; the embedment if left out.", "length", at_least=0, default=None, table="wall"
    )
    max_settlement: float | None = key(
        "The most that the wall may settle.",
        "size",
        above=0,
        default=None,
        table="wall",
        unused="no soil has a compression_index or a hough_index",
    )
    back_to_back: float | None = key(
        "Distance to a like wall behind, between the backs of the two facings.",
        "length",
        above=0,
        default=None,
        table="wall",
    )
    facing: Facing = key("The face.")
    backslope: Backslope | None = key("The ground above; level if left out.", default=None)
    ground: Ground = key("The ground by points.", default=Ground())
    water: Water | None = key("Water above the leveling pad, at two levels.", default=None)
    soil: Soils = key("The soils.")
    loads: Loads = key("The loads.", default=Loads())
    layout: Layout | None = key("The reinforcement of the lowest tier.", default=None)
    tiers: tuple[Tier, ...] = key("The tiers above the first, bottom to top.", default=())
    stability: Stability | None = key(
        "Global stability.",
        default=None,
        unused="global stability is switched off, or has no load or case that it applies to",
    )
    prices: Prices = key("Prices; illustrative ones if left out.", default=Prices())
    search: Search = key("What `optimize` may choose from.", default=Search(), unused="only a search reads it")
    explore: Explore | None = key("Outer choices for `optimize`.", default=None, unused="only `optimize` reads it")
    grs: Grs | None = key("Closely spaced reinforcement, as on CDOT's GRS sheet.", default=None)
    chart: Chart = key("Rows of `mse-opt chart`.", default=Chart(), unused="only `chart` reads it")
    profile: Profile | None = key("A whole wall, in place of wall.height.", default=None)

    @property
    def all_tiers(self) -> tuple[Tier, ...]:
        """Bottom to top, the first included."""
        return (Tier(height=self.height, offset=0.0, embedment=self.embedment, layout=self.layout), *self.tiers)

    @property
    def display(self) -> Display:
        return Display(self.units, self.currency)

    @property
    def stability_in_force(self) -> Stability | None:
        """Tiers, falling ground, deeper strata, a bridge, a short base or a wall behind switch it on in any format."""
        if self.stability is not None:
            return self.stability if self.stability.enabled else None
        if self.defaults.global_stability or self.tiers or self.toe_slope > 0 or self.soil.layers:
            return Stability()
        falls = any(point.fall > 0 for point in self.ground.front)
        short_base = self.layout.has_short_base if self.layout else self.search.cut_slope
        return Stability() if falls or short_base or self.loads.spread_footing or self.back_to_back else None

    @property
    def defaults(self) -> Defaults:
        return FORMATS[self.format]

    @property
    def traffic_offset(self) -> float:
        if self.loads.traffic_offset is not None:
            return self.loads.traffic_offset
        return slope.crest if self.defaults.traffic_from_crest and (slope := self.plain_slope) else 0.0

    @property
    def plain_slope(self) -> Backslope | None:
        """`backslope`, or the same where the points of `ground.behind` make one slope up from the face."""
        match self.ground.corners_behind:
            case [(distance, rise)] if rise > 0:
                return Backslope(slope=math.atan2(rise, distance), rise=rise)
        return self.backslope

    @property
    def max_zones(self) -> int | None:
        return self.search.max_zones or self.defaults.max_zones

    @property
    def tightening(self) -> bool:
        return self.defaults.tightening if self.search.tightening is None else self.search.tightening

    @property
    def has_building_rules(self) -> bool:
        """Whether a search keeps to zones, to tightening gaps or to the kinds that suit the facing."""
        return bool(self.max_zones or self.tightening or self.defaults.kinds)

    def overlap_of(self, layout: Layout | None) -> float:
        """The return of a wrap; zero behind any other facing."""
        if self.facing.kind != "wrap":
            return 0.0
        return (layout and layout.overlap) or self.facing.overlap

    def product_index(self, name: str) -> int:
        return next(index for index, product in enumerate(self.products) if product.name == name)

    def product(self, name: str) -> Product:
        return self.products[self.product_index(name)]

    def with_layouts(self, layouts: Sequence[Layout | None]) -> "Wall":
        """The same wall with one layout for each tier, bottom to top."""
        tiers = tuple(changed(tier, layout=layout) for tier, layout in zip(self.tiers, layouts[1:], strict=True))
        return changed(self, layout=layouts[0], tiers=tiers)
