"""What a plant buys under Astolfi's costs, which go by a component's duty and not by its model."""

from collections.abc import Callable, Mapping

from ..cases import units
from ..cases.case import Case
from ..cases.registry import EXCHANGERS, Model, Role
from ..components.pricing import Purchase
from ..components.unit import Setting
from ..correlations.costs import PUMPS
from ..fluids.media import Medium
from ..nlp.maths import Value, sqrt

BARE_TUBE_COEFFICIENT = 700.0  # W/(m² K), of finned tubes whose geometry is not known


def is_astolfi(case: Case) -> bool:
    return case.entries.get("economics.correlations") == "astolfi"


def weighs_area_of(case: Case, exchanger: str) -> bool:
    """Whether the objective or a limit sees its area, and not only its conductance."""
    if not is_astolfi(case) or "total_area" in case.costs_weighed:
        return case.weighs_cost_of(exchanger)
    own_price = not case.section(exchanger).keys().isdisjoint(("cost_curve", "equipment"))
    has_fins = "bare_area" in case.model(exchanger).declares
    return (own_price or has_fins) and case.weighs_cost_of(exchanger)


def ratings_of(case: Case, component: str) -> Mapping[str, str]:
    """For each rating that its cost needs, the quantity whose design value that records."""
    model = case.model(component)
    ratings, hardware = model.data.ratings, model.quantities(Role.HARDWARE)
    if is_astolfi(case) and model.family in EXCHANGERS and "conductance" not in hardware:
        return ratings | {"rated_conductance": "conductance", "rated_area": "area"}
    if is_astolfi(case) and model.family == "expander" and "design_size_parameter" not in hardware:
        return ratings | {"rated_size_parameter": "size_parameter"}
    return ratings


def in_place_of(
    usual: list[Purchase], model: Model, value: Callable[[str], Value], setting: Setting
) -> list[Purchase]:
    """The `usual` purchases are Turton's. An air cooler's price has its fans in it."""
    if model.family in EXCHANGERS:
        return [_exchanger(model, value, setting)]
    if model.family == "expander":
        generator = Purchase("astolfi-generator", value("rated_power"), units.POWER)
        return [_turbine(model, value), generator]
    return [
        x._replace(equipment="astolfi-pump") if x.equipment in PUMPS else x
        for x in usual
        if x.equipment != "axial-fan"
    ]


def _turbine(model: Model, value: Callable[[str], Value]) -> Purchase:
    """Any other expander counts as one stage."""
    if "stages" not in model.declares:
        return Purchase("astolfi-turbine", value("rated_size_parameter"), units.LENGTH)
    size, stages = value("design_size_parameter"), value("stages")
    return Purchase("astolfi-turbine", size, units.LENGTH, count=sqrt(stages))


def _exchanger(model: Model, value: Callable[[str], Value], setting: Setting) -> Purchase:
    if "conductance" in model.quantities(Role.HARDWARE):
        conductance = value("conductance")
    else:  # so that a larger area costs more, where a design for the year changes it
        growth = model.data.installed_area(value) / value("rated_area")
        conductance = value("rated_conductance") * growth
    if "bare_area" in model.declares:
        return Purchase("astolfi-air-cooler", model.data.wall_area(value), units.AREA)
    if any(isinstance(x, Medium) and x.is_gas for x in (setting.fluid, setting.medium)):
        return Purchase("astolfi-air-cooler", conductance / BARE_TUBE_COEFFICIENT, units.AREA)
    equipment = "astolfi-recuperator" if model.family == "recuperator" else "astolfi-exchanger"
    return Purchase(equipment, conductance, units.CONDUCTANCE, value("rated_pressure"))
