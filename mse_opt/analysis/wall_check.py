"""The whole check of one wall."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from mse_opt.analysis.governing import rows, tier_batches
from mse_opt.analysis.notices.format_notices import format_notices
from mse_opt.analysis.notices.not_checked import not_checked
from mse_opt.analysis.notices.unused_keys import Usage, unused_products
from mse_opt.analysis.notices.wall_warnings import wall_warnings
from mse_opt.analysis.takeoff import takeoff
from mse_opt.checks.batch import Batch
from mse_opt.checks.external.block_checks import overturning, overturning_factor
from mse_opt.checks.method_range import require_in_range, require_section
from mse_opt.checks.settlement import settlement_profile
from mse_opt.mechanics.movement import lateral_movement
from mse_opt.model.errors import InputError, Problem
from mse_opt.model.products import Product
from mse_opt.model.results import Check, Moments, Outcome
from mse_opt.model.settings.stability import CriticalSurface
from mse_opt.model.wall import Wall
from mse_opt.section import geometry


def require_layouts(wall: Wall) -> None:
    message = "is missing, so there is nothing to check. Give its length and layers, or let `optimize` choose them."
    places = [f"tiers.{index}.layout" if index else "layout" for index, t in enumerate(wall.all_tiers) if not t.layout]
    if places:
        raise InputError(Problem(place, message, wall.file) for place in places)


def products_in_use(wall: Wall) -> list[Product]:
    names = (layer.product for tier in wall.all_tiers if tier.layout for layer in tier.layout.layers)
    return [wall.product(name) for name in dict.fromkeys(names)]


def laid_products(wall: Wall) -> set[str]:
    """The names of those in any layer, an abutment's straps included."""
    layouts = [*(tier.layout for tier in wall.all_tiers), wall.loads.abutment and wall.loads.abutment.layout]
    return {layer.product for layout in layouts if layout for layer in layout.layers}


def global_checks(wall: Wall, surfaces: Sequence[CriticalSurface]) -> Iterator[Check]:
    for surface in surfaces:
        yield Check(
            check="global",
            case=surface.case,
            tier=1,
            layer=None,
            demand=1.0,
            capacity=surface.factor,
            required=surface.required,
            dimension="number",
            clause=wall.basis.clause("global", surface.case),
            combination=surface.method,
        )


def _moments(batches: Sequence[Batch]) -> Iterator[Moments]:
    for tier, batch in enumerate(batches, 1):
        lowest: dict[str, Moments] = {}
        for (case, _), combination in {(e.case, e.leading): e for e in batch.joined.site.external.values()}.items():
            pair = overturning(batch.base, combination)
            found = Moments(tier, case, *(np.asarray(each).item() for each in (*pair, overturning_factor(*pair))))
            lowest[case] = min(found, lowest.get(case, found), key=lambda each: each.factor)
        yield from lowest.values()


def _movement(wall: Wall) -> float:
    """That of the tier which moves most."""
    ratios = wall.defaults.movement_ratios
    return max(
        float(lateral_movement(tier.layout.length, tier.height, ratios.get(product.kind, ratios["steel"])))
        for tier in wall.all_tiers
        if tier.layout
        for product in [wall.product(tier.layout.layers[0].product)]
    )


def check(wall: Wall, searched: Collection[str] | None = None) -> Outcome:
    """`searched` holds the keys that a search read to find this layout. It reports on the products itself."""
    require_section(wall)
    require_layouts(wall)
    require_in_range(wall)
    products, laid = products_in_use(wall), laid_products(wall)
    usage = Usage(wall, laid, searched or ())
    batches = tier_batches(usage.wall)
    checks = [row.check for row in rows(usage.wall, batches)]
    amounts, moments = takeoff(usage.wall), tuple(_moments(batches))
    settlement = settlement_profile(batches[0].base)
    warnings, omitted = wall_warnings(wall, products), not_checked(wall, products, batches)
    surfaces: tuple[CriticalSurface, ...] = ()
    if usage.wall.stability_in_force:
        from mse_opt.stability.assumptions import stability_not_checked, stability_warnings
        from mse_opt.stability.critical_surface import critical_surfaces

        surfaces = critical_surfaces(usage.wall)
        warnings += tuple(stability_warnings(wall, surfaces))
        omitted = (*stability_not_checked(wall), *omitted)
    checks += global_checks(wall, surfaces)
    warnings += (*format_notices(wall, checks), *usage.warnings(but=[text.partition(" ")[0] for text in warnings]))
    if searched is None:
        warnings += tuple(unused_products(wall, laid, "no layer is of such a product"))
    return Outcome(
        wall=wall,
        checks=tuple(checks),
        not_checked=omitted,
        warnings=warnings,
        quantities=amounts,
        surfaces=surfaces,
        tier_pairs=geometry.tier_pairs(wall),
        lateral_movement=_movement(wall),
        moments=moments,
        settlement=settlement,
    )
