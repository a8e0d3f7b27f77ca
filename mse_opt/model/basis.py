"""A design basis: factors, limits and a choice for each assumption. No code tests a basis by name."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from mse_opt.mechanics.constants import PCF
from mse_opt.model.keys import key
from mse_opt.model.version import FIRST_FORMAT

Case: TypeAlias = Literal["static", "service", "seismic", "impact", "construction", "redundancy"]
PairedLimit: TypeAlias = Literal["least_embedment", "below_scour", "least_bench", "least_length", "max_wire_spacing"]


@dataclass(frozen=True, kw_only=True)
class Resistance:
    """Resistance factors under LRFD, or minimum factors of safety under ASD."""

    sliding: float = key("Sliding.", above=0)
    bearing: float = key("Bearing.", above=0)
    pullout: float = key("Pullout.", above=0)
    strip: float = key("Tension in strips, and in steel grids on a flexible face.", above=0)
    grid: float = key("Tension in steel grids on a rigid face.", above=0)
    geosynthetic: float = key("Tension in geosynthetics.", above=0)
    geosynthetic_pullout: float | None = key("Pullout of geosynthetics, if not that of steel.", above=0, default=None)

    def pullout_of(self, steel: bool) -> float:
        return (None if steel else self.geosynthetic_pullout) or self.pullout


@dataclass(frozen=True, kw_only=True)
class Combination:
    """Load factors. A pair is the minimum and the maximum; a factor left out is 1."""

    case: Case = key("The case under which its results are reported.")
    earth: tuple[float, float] = key("EV: weight of soil.", at_least=0, default=(1.0, 1.0))
    thrust: float = key("EH: earth pressure.", at_least=0, default=1.0)
    dead: tuple[float, float] = key("ES: surcharge; its thrust takes the greater.", at_least=0, default=(1.0, 1.0))
    pavement: tuple[float, float] = key("DW: its thrust takes the greater.", at_least=0, default=(1.0, 1.0))
    concrete: tuple[float, float] = key("DC: facing and barrier.", at_least=0, default=(1.0, 1.0))
    traffic: float = key("LS: live surcharge.", at_least=0, default=1.0)
    event: float = key("EQ or CT.", at_least=0, default=1.0)
    inside_earth: float = key("Soil, inside the reinforced mass.", above=0, default=1.0)
    inside_dead: float = key("Dead loads, inside the reinforced mass.", at_least=0, default=1.0)
    inside_traffic: float = key("Live loads, inside the reinforced mass.", at_least=0, default=1.0)
    inside_live_strips: float = key(
        "Live strip loads inside it, if more than other live loads.", at_least=0, default=0.0
    )
    nominal_sliding: bool = key("In sliding, permanent surcharges take a factor of 1.", default=False)
    leading: Literal["thrust", "inertia"] = key(
        "Under the seismic method worse-of-two, which acts in full; the other is halved.", default="thrust"
    )
    checks: Literal["all", "external", "internal"] = key("Which limit states it applies to.", default="all")


@dataclass(frozen=True, kw_only=True)
class Basis:
    """Every key may be set in a basis file, or under [options] in a wall file."""

    name: str = ""
    shipped: str = ""  # the shipped basis that it is, or extends
    format: int = FIRST_FORMAT  # of the wall file, which settles some of that basis's options
    # Dotted keys that differ from `shipped`, each with its value as the user wrote it.
    overrides: Mapping[str, object] = field(default_factory=dict)

    title: str = key("The publications that it follows.", label=True)
    notes: tuple[str, ...] = key("Warnings that go with every result.", default=(), label=True)
    design_format: Literal["LRFD", "ASD"] = key("Load and resistance factors, or factors of safety.")
    combinations: Mapping[str, Combination] = key("Load combinations by name.")
    resistance: Resistance = key("For static, construction and redundancy cases.")
    seismic_resistance: Resistance = key("For the seismic case.")
    impact_resistance: Resistance = key("For a collision.")
    clauses: Mapping[str, str] = key("The clause of each check, or of check-case.", label=True)

    stress_at: Literal["layer", "tributary-ends"] = key("Where the stress for Tmax is read.")
    lateral_coefficient: Literal["curves", "at-rest-to-active", "at-rest-for-steel"] = key("How Kr varies with depth.")
    active_coefficient: Literal["level", "backslope"] = key("The ground for Ka inside the reinforced mass.")
    coherent_gravity: bool = key("Raise the vertical stress by L/(L − 2e) at each layer.")
    strip_curve_for_pullout: bool = key("Tmax for pullout of all steel follows the curve for strips.")
    curve_depth: float = key("Depth at which Kr and F* level off.", "length", above=0)
    traffic_in_pullout: bool = key("Traffic adds to Tmax for pullout.")
    slope_run: Literal["0.7H", "length", "active-zone"] = key("The run over which a slope's surcharge is averaged.")
    heavier_slope: bool = key("Over 0.7H, a slope loads the layers with the backfill's unit weight, if greater.")
    slope_cover: Literal["mean", "start", "surcharge", "start-or-surcharge", "none"] = key(
        "A slope's part in pullout cover."
    )
    strip_cover: Literal["overlap", "full"] = key("A dead strip load's part in pullout cover.")
    footing_active_zone: bool = key("The active zone reaches the heel of a wide strip footing.")
    horizontal_load_at_top: bool = key("A footing's horizontal load tips the block from the footing's own level.")
    horizontal_load_less_eccentricity: bool = key("A footing's horizontal load spreads down from its width less 2e.")
    abutment_depth_from_grade: bool = key("Under an abutment, Kr and F* are read from the top of its backfill.")
    tier_cover: Literal["own-tier", "top-of-wall"] = key("Where pullout cover is measured from in a tiered wall.")
    slope_on_tiers: bool = key("A backslope loads the layers of a tiered wall.")
    higher_tiers: bool = key("Tiers beyond the next one above load a tier's layers, as a surcharge on that one.")
    interaction: float = key("F* ÷ tan φ of a geosynthetic that gives none.", above=0, at_most=1.5)
    geogrid_scale_factor: float = key("α of a geogrid that gives none.", above=0, at_most=1)
    geotextile_scale_factor: float = key("α of a geotextile that gives none.", above=0, at_most=1)
    least_reduction_factor: float = key("Minimum reduction factor for installation and for durability.", at_least=1)
    max_fill_angle: float = key("Maximum friction angle of the reinforced backfill.", "angle", above=0)
    max_untested_fill_angle: float = key("Maximum friction angle of backfill that is not tested.", "angle", above=0)
    exempt_top_layers: int = key("Top layers that are exempt from pullout and the minimum Le.", at_least=0, at_most=2)
    exempt_depth: float = key("An exempt layer's tributary height ends within this depth.", "length", at_least=0)
    sum_of_layers: bool = key("Also check the strength of all layers against the sum of their Tmax.")
    looped_layers: bool = key("Looped layers share their pullout resistance.")
    slab_in_height: bool = key("The slab lies below the top of the wall and displaces backfill.")
    redundancy: bool = key("Check steel with one strip of a panel, or one bar of a mat, lost.")

    least_fluid_weight: float = key("Minimum Ka × γ of the retained soil.", "unit_weight", at_least=0)
    thrust: Literal["auto", "wedge"] = key(
        "The trial wedge only where no closed form applies, or everywhere.", default="auto"
    )
    least_cohesive_fluid_weight: float = key(
        "Minimum equivalent fluid of a retained soil with cohesion.",
        "unit_weight",
        at_least=0,
        default=30 * PCF,
        unused="the retained soil has no cohesion",
    )
    wedge_arm: Literal["centroid", "mid-base"] = key("Where the slope's wedge over the block acts.")
    batter_from: float = key("A face battered less than this counts as vertical.", "angle", at_least=0)
    facing_weight: bool = key("The facing's weight counts in sliding and bearing.")
    sheet_friction: Literal["tangent", "angle"] = key(
        "Sliding on a geosynthetic: ⅔ tan φ of the backfill, or tan ⅔φ of the base."
    )
    sliding_adhesion: bool = key("The cohesion of a c-φ foundation resists sliding.")
    passive_factor: float = key("Share of the passive resistance in front that counts.", at_least=0, at_most=1)
    layer_sliding: bool = key("Check sliding along each geosynthetic layer.")
    eccentricity_limit: float = key("Maximum e/L on soil.", above=0, at_most=0.5)
    rock_eccentricity_limit: float = key("Maximum e/L on rock.", above=0, at_most=0.5)
    seismic_eccentricity_limits: tuple[float, float] = key(
        "Maximum e/L in the seismic case, at live load factors of 0 and 1.", above=0, at_most=0.5
    )
    traffic_in_eccentricity: bool = key("Traffic on top of the block counts in the eccentricity.")
    weight_bearing_factor: Literal["vesic", "meyerhof"] = key("Whose bearing factor Nγ is used.")
    bearing_water: Literal["cw-factor", "buoyant-weight"] = key("How a water table lowers the Nγ term.")
    bearing_embedment: bool = key("Bearing includes the term γ Df Nq.")
    bearing_inclination: bool = key("Bearing includes the factors for inclined load.")
    reported_bearing_factor: float = key("The resistance factor within a reported factored resistance.", above=0)

    earthquake: Literal["total-thrust", "thrust-increment", "worse-of-two", "none"] = key(
        "The seismic method: GEC 11's, AASHTO's of 2010, AASHTO's of today, or none."
    )
    inertia_share: Literal["equal", "anchored-length"] = key("How the layers share the active zone's inertia.")
    seismic_pullout_ratio: float = key("Share of F* left in the seismic case.", above=0, at_most=1)
    seismic_connection_ratio: float = key(
        "Share of a frictional connection left in the seismic case.", above=0, at_most=1
    )
    impact: Literal["top-layers", "triangle", "rail", "mash", "none"] = key("How a collision reaches the layers.")
    traffic_covers_overlap: bool = key("Where a collision loads the top layers, traffic presses on a wrap's return.")
    impact_loads: tuple[float, float] = key("Collision loads on the top two layers, for rupture.", "force", at_least=0)
    impact_pullout_loads: tuple[float, float] = key(
        "Collision loads on the top two layers, for pullout.", "force", at_least=0
    )
    rail_stress: float = key("Factored stress from the rail at the top of the wall.", "stress", at_least=0)
    rail_depth: float = key("Depth at which the rail's stress dies out.", "length", above=0)
    construction_cover: float = key(
        "Depth of backfill that stands for equipment while an abutment is cast.", "length", at_least=0
    )

    least_length_ratio: float = key("Minimum L/H.", at_least=0)
    least_tiered_length_ratio: float = key("Minimum L over the total height, under another tier.", at_least=0)
    least_length: float = key("Minimum length.", "length", at_least=0)
    least_anchorage: float = key("Minimum length in the resistant zone, Le, and minimum overlap.", "length", above=0)
    least_overlap: float = key("Minimum overlap of a wrap, if more than the minimum Le.", "length", at_least=0)
    least_embedment: float = key("Minimum embedment.", "length", at_least=0)
    embedment_table: bool = key("Embedment also follows the height and the toe slope.")
    abutment_embedment_ratio: float = key("Minimum embedment over height, under an abutment.", at_least=0, at_most=0.5)
    below_scour: float = key("Minimum embedment below the depth of scour.", "length", at_least=0)
    least_bench: float = key("Minimum bench in front of a wall on a slope.", "length", above=0)
    max_spacing: float = key("Maximum vertical spacing of steel.", "length", above=0)
    max_geosynthetic_spacing: float = key("Maximum vertical spacing of geosynthetics.", "length", above=0)
    max_top_depth: float = key("Maximum depth of the top layer.", "length", above=0)
    max_wire_spacing: float | None = key(
        "Maximum vertical and horizontal gap between steel behind a wire face.", "length", above=0, default=None
    )
    least_strips: int = key("Minimum number of strips at one level of a panel.", at_least=1, at_most=10)
    si_figures: tuple[PairedLimit, ...] = key(
        "Limits that GEC 11's SI figure also meets, as 0.6 m does 2 ft.",
        default=(),
        unused="no limit of this wall is one that GEC 11 also gives in SI",
    )

    tiered_global_factor: float = key("Minimum global factor of safety where one tier loads another.", at_least=1)
    global_factors: tuple[float, float] = key(
        "Minimum static global factor of safety: of any wall, and under a structure.", at_least=1, default=(1.3, 1.5)
    )
    global_seismic_factor: float = key("Minimum global factor of safety in the seismic case.", at_least=1, default=1.1)
    global_factored_loads: bool = key(
        "In static global stability, the loads on the ground are factored.", default=False
    )
    global_seismic_share: float = key("Share of the average acceleration in global stability.", above=0, at_most=1)

    def clause(self, check: str, case: str) -> str:
        return self.clauses.get(f"{check}-{case}") or self.clauses.get(check, "")
