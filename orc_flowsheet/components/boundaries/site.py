"""Two blocks with no stream: the surroundings, and the terms on which a plant earns its money."""

from typing import Any, ClassVar

from ...cases import units
from ...cases.registry import NOT_NEGATIVE, SIMPLE, Declaration, Option, Quantity, Role, constant
from ...correlations.moist_air import wet_bulb, wet_bulb_imbalance
from ...nlp.unknown import Unknown
from ..unit import UnitData, component

Ambient: Any
Economics: Any
LATEST_INDEX = 797.9  # the Chemical Engineering Plant Cost Index of 2023


@component("Ambient", SIMPLE, "ambient")
class AmbientData(UnitData):
    """The dead state for exergy, and the air in which a cooling tower stands."""

    declares: ClassVar[dict[str, Declaration]] = {
        "temperature": Quantity(
            units.TEMPERATURE,
            "Of the dead state; by default the coldest sink's",
            Role.CONSTANT,
            valid=(100, 500),
        ),
        "pressure": constant(units.PRESSURE, "Of the dead state", units.ATMOSPHERE, (1e3, 1e7)),
        "relative_humidity": Quantity(
            units.FRACTION, "Of the air, for a cooling tower", Role.CONSTANT, valid=(0, 1)
        ),
        "wet_bulb": Quantity(units.TEMPERATURE, "If the humidity is given"),
    }

    def build(self) -> None:
        super().build()
        self.temperature = Unknown(units.ZERO_CELSIUS + 15, scale=30)
        self.add_constants()
        if "relative_humidity" in self.config.given:
            self.relative_humidity = Unknown(0.5, scale=1)
            air = self.temperature, self.pressure, self.relative_humidity
            self.wet_bulb = Unknown(lambda value: wet_bulb(*map(value, air)), scale=30)
            self.equation(
                "saturation",
                wet_bulb_imbalance(self.wet_bulb, *air) == 0,
                "Water at the wet bulb saturates the air",
            )


@component("Economics", SIMPLE, "economics")
class EconomicsData(UnitData):
    """Every default is an assumption, for the user to replace."""

    declares: ClassVar[dict[str, Declaration]] = {
        "correlations": Option(
            str,
            "General ones, or those for ORC plants of megawatts",
            "turton",
            ("turton", "astolfi"),
        ),
        "cost_index": constant(
            units.NUMBER, "Chemical Engineering Plant Cost Index; this is 2023's", LATEST_INDEX
        ),
        "overhead": constant(
            units.FRACTION, "Fees, site and the like, over the components' cost", 0.0, NOT_NEGATIVE
        ),
        "other_cost": constant(units.MONEY, "A fixed sum, such as for wells", 0.0, NOT_NEGATIVE),
        "generator": Option(bool, "Whether an expander's cost includes its generator", True),
        "interest_rate": constant(units.FRACTION, "Real, for a year", 0.08, (0, 1)),
        "lifetime": constant(
            units.YEARS, "Of the plant", 20 * units.YEAR, (units.YEAR, 200 * units.YEAR)
        ),
        "upkeep": constant(units.FRACTION, "Each year, over the capital cost", 0.02, (0, 1)),
        "availability": constant(
            units.FRACTION, "The share of a year that it runs", 1.0, (0.01, 1)
        ),
        "electricity_price": constant(
            units.MONEY_PER_ENERGY, "For the net power", 100 * units.MONEY_PER_ENERGY.factor
        ),
    }

    def build(self) -> None:
        super().build()
        self.add_constants()
