"""What the checks need to know of one product in one wall."""

from functools import cached_property, reduce

import numpy as np

from mse_opt.mechanics import earth_pressure, reinforcement
from mse_opt.mechanics.arrays.tracing import named
from mse_opt.mechanics.constants import Value
from mse_opt.model.keys import is_set
from mse_opt.model.products import Geosynthetic, Mat, Product, Strip
from mse_opt.section.site import Site

# Kr/Ka at the top and at depth (AASHTO 2010, figure 11.10.6.2.1-3).
_STRIP_CURVE = (1.7, 1.2)
_MAT_CURVE = (2.5, 1.2)
_SMOOTH_STRIP_PULLOUT_FACTOR = 0.4
SHEET_ON_SHEET = 0.7


def hides_durability(geosynthetic: Geosynthetic) -> bool:
    """Whether its connection needs a durability factor that is known only as part of a total."""
    unknown = not (is_set(geosynthetic, "rf_durability") or is_set(geosynthetic, "long_term_ratio"))
    return unknown and (is_set(geosynthetic, "connection_ratio") or is_set(geosynthetic, "connection_intercept"))


class ProductProperties:
    """Steel's strength and width are those of one strip or mat; a geosynthetic's are for each unit of its width."""

    def __init__(self, product: Product, site: Site) -> None:
        self.product, self.site = product, site
        self.geosynthetic = product if isinstance(product, Geosynthetic) else None
        self.steel = self.geosynthetic is None

    @cached_property
    def creep(self) -> Value:
        """One where no creep factor is known, which gives a passing load no credit."""
        known = self.geosynthetic and self.geosynthetic.long_term_ratio is None and self.geosynthetic.rf_creep
        return named(known, "RFcr", "number", "Reduction for creep") if known else 1.0

    def _floored(self, factor: float | None, symbol: str, meaning: str) -> float:
        return named(max(factor or 1.0, self.site.basis.least_reduction_factor), symbol, "number", meaning)

    @cached_property
    def durability(self) -> float:
        return (
            self._floored(self.geosynthetic.rf_durability, "RFd", "Reduction for durability")
            if self.geosynthetic
            else 1.0
        )

    @cached_property
    def damage(self) -> Value:
        factor = self.geosynthetic.rf_installation if self.geosynthetic else None
        return self._floored(factor, "RFid", "Reduction for installation damage")

    @cached_property
    def connection_creep(self) -> Value:
        """Where no creep factor is known, it is taken as the most that it can be."""
        geosynthetic = self.geosynthetic
        if geosynthetic and geosynthetic.long_term_ratio:
            return self.ultimate / self.strength if geosynthetic.has_total else 1 / geosynthetic.long_term_ratio
        if geosynthetic and geosynthetic.rf_creep is None:
            return self.ultimate / (self.strength * self.connection_durability)
        return self.creep

    @cached_property
    def connection_durability(self) -> Value:
        """Where a total hides the durability factor, it is taken as the most that it can be."""
        if self.geosynthetic and hides_durability(self.geosynthetic):
            most = self.ultimate / (self.strength * self.creep)
            return named(most, "RFdc", "number", "Reduction for durability, at the most")
        return self.durability

    @cached_property
    def ultimate(self) -> Value:
        """A geosynthetic that gives none is known to reach its long-term strength."""
        if self.geosynthetic is None:
            return 1.0
        given = self.geosynthetic.ultimate_strength
        return self.strength if given is None else named(given, "Tult", "force", "Ultimate strength")

    @cached_property
    def strength(self) -> Value:
        """Nominal and long-term."""
        product = self.product
        if not isinstance(product, Geosynthetic):
            return named(product.yield_strength, "Fy", "strength", "Yield strength") * self._section(product)
        strengths = list(self.totals)
        if product.long_term_ratio is not None:
            strengths.append(named(product.long_term_ratio, "K", "number", "Long-term ratio") * self.ultimate)
        elif product.ultimate_strength is not None:
            # A factor that is left out is at its floor, so no total can claim more than the basis allows.
            strengths.append(reinforcement.long_term_strength(self.ultimate, self.creep, self.damage, self.durability))
        return named(reduce(np.minimum, strengths), "Tal", "force", "Long-term strength")

    @cached_property
    def totals(self) -> list[Value]:
        """The long-term strengths that the product gives outright, or by one factor."""
        geosynthetic = self.geosynthetic
        if geosynthetic is None or not geosynthetic.has_total:
            return []
        totals: list[Value] = []
        if geosynthetic.long_term_strength is not None:
            totals.append(named(geosynthetic.long_term_strength, "LTDS", "force", "Long-term strength, as given"))
        if geosynthetic.rf_total is not None:
            totals.append(self.ultimate / named(geosynthetic.rf_total, "RF", "number", "Total reduction factor"))
        if geosynthetic.long_term_ratio is None:
            # The maker's total holds any factor given beside it, which the floor may raise.
            floor = self.site.basis.least_reduction_factor
            for factor in (geosynthetic.rf_installation, geosynthetic.rf_durability):
                if factor is not None and factor < floor:
                    totals = [total * factor / floor for total in totals]
        return totals

    def _section(self, product: Strip | Mat) -> float:
        zinc = named(product.zinc, "zn", "coating", "Zinc")
        life = named(self.site.wall.design_life, "td", "time", "Design life")
        loss = named(reinforcement.steel_loss(zinc, life), "Es", "coating", "Steel lost from each side")
        if product.corroded_area is not None:
            section = named(product.corroded_area, "Asp", "section", "Section given by the corrosion specialist")
        elif isinstance(product, Strip):
            section = reinforcement.strip_section(self.width, named(product.thickness, "En", "size", "Thickness"), loss)
        else:
            section = reinforcement.bar_section(named(product.bar_diameter, "D", "size", "Bar diameter"), loss)
        if isinstance(product, Mat):
            section = named(product.bars, "Nb", "number", "Bars in a mat") * section
        return named(section, "Ac", "section", "Section after corrosion")

    @cached_property
    def width(self) -> float:
        product = self.product
        return 1.0 if isinstance(product, Geosynthetic) else named(product.width, "b", "size", "Width")

    @cached_property
    def pullout_factor(self) -> tuple[Value, Value]:
        """F* at the top of the wall and at depth."""
        product, site = self.product, self.site
        if isinstance(product, Mat):
            diameter = named(product.cross_diameter, "t", "size", "Cross bar diameter")
            return reinforcement.mat_pullout_factor(
                diameter, named(product.cross_spacing, "St", "size", "Cross bar spacing")
            )
        friction = np.tan(site.fill_angle)
        if isinstance(product, Geosynthetic):
            pullout_factor = (
                named(product.interaction or site.basis.interaction, "Ci", "number", "Interaction") * friction
            )
            return pullout_factor, pullout_factor
        if not product.ribbed:
            return _SMOOTH_STRIP_PULLOUT_FACTOR, _SMOOTH_STRIP_PULLOUT_FACTOR
        uniformity = named(site.wall.soil.reinforced.uniformity, "Cu", "number", "Uniformity of the backfill")
        return reinforcement.ribbed_strip_pullout_factor(uniformity), friction

    @cached_property
    def overlap_pullout_factor(self) -> Value:
        """F* of a geosynthetic on itself, which is less than one tested in soil (PennDOT manual 4.3.2.2.2)."""
        tested = (
            [each for each in (self.geosynthetic.interaction, self.geosynthetic.sliding_interaction) if each]
            if self.geosynthetic
            else []
        )
        if not tested:
            return self.pullout_factor[0]
        interaction = named(min(tested), "Ct", "number", "Interaction, as tested in soil")
        return SHEET_ON_SHEET * interaction * np.tan(self.site.fill_angle)

    @cached_property
    def scale_factor(self) -> Value:
        if self.geosynthetic is None:
            return 1.0
        basis = self.site.basis
        default = basis.geogrid_scale_factor if self.geosynthetic.kind == "geogrid" else basis.geotextile_scale_factor
        return named(self.geosynthetic.scale_factor or default, "α", "number", "Scale factor")

    @property
    def loosened(self) -> bool:
        """Whether an earthquake takes away some of the friction that holds it at the face."""
        return self.site.wall.loads.seismic is not None and bool(
            self.geosynthetic and self.geosynthetic.connection == "frictional"
        )

    def lateral_curve(self, as_strip: bool) -> tuple[Value, Value]:
        """Kr at the top of the wall and at depth."""
        site, rule = self.site, self.site.basis.lateral_coefficient
        active = site.fill_coefficient
        if rule == "at-rest-to-active" or (rule == "at-rest-for-steel" and self.steel):
            at_rest = named(earth_pressure.at_rest(site.fill_angle), "K0", "number", "Coefficient at rest")
            # Under a steep slope Ka passes K0, and steel must not then carry less than a geosynthetic.
            return np.maximum(at_rest, active), active
        if not self.steel:
            return active, active
        top, bottom = _MAT_CURVE if isinstance(self.product, Mat) and not as_strip else _STRIP_CURVE
        return top * active, bottom * active

    def tension_factor(self, case: str) -> float:
        factors = self.site.resistance(case)
        if not self.steel:
            return factors.geosynthetic
        return factors.grid if isinstance(self.product, Mat) and self.site.wall.facing.rigid else factors.strip

    def sheet_friction(self, soil_angle: Value) -> Value:
        """tan ρ for sliding on this product, where it is a geosynthetic (GEC 11 4.4.6.a; PennDOT manual 3.2)."""
        if self.geosynthetic and self.geosynthetic.sliding_interaction is not None:
            interaction = named(self.geosynthetic.sliding_interaction, "Cds", "number", "Interaction in sliding")
            return interaction * np.tan(self.site.fill_angle)
        if self.site.basis.sheet_friction == "angle":
            return np.tan(2 * soil_angle / 3)
        return 2 * np.tan(self.site.fill_angle) / 3
