"""The results of the plant as a whole: power, efficiencies and money."""

from pyomo.core import Block, Constraint, Expression

from ..cases.paths import HOT
from ..cases.registry import BOUNDARIES
from ..cases.units import YEAR
from ..correlations.costs import annuity_factor, internal_rate
from ..errors import CaseError
from ..nlp.maths import Value, smooth_max
from ..nlp.unknown import Unknown
from .costing import costs, income_of, returns, yearly_income
from .setup import Setup

RATE = "internal_rate_of_return"


def add_totals(fs: Block, setup: Setup, quantities: dict[str, Value]) -> None:
    """Give the flowsheet an expression for each, and add them to its quantities."""
    _add_power(fs, setup, quantities)
    _add(fs, quantities, costs(setup, setup.case, quantities))
    for sink in setup.layout.network.of_type("sink"):
        duty = -_heat_given(setup.layout.sides_of(sink), quantities)
        _add(fs, quantities, {f"{sink}.duty": duty})
    _add(fs, quantities, _heat_sold(setup, quantities))
    _add_returns(fs, setup, quantities)


def _add(fs: Block, quantities: dict[str, Value], expressions: dict[str, Value]) -> None:
    """Each goes on the block that its dotted name says."""
    for name, expression in expressions.items():
        component, _, local = name.rpartition(".")
        block = fs.component(component) if component else fs
        quantities[name] = Expression(expr=expression)
        block.add_component(local, quantities[name])


def _add_power(fs: Block, setup: Setup, quantities: dict[str, Value]) -> None:
    """From gross to net power, and the efficiencies."""
    network = setup.layout.network

    def total(name: str, *families: str) -> Value:
        components = network.of_type(*families) if families else network.types
        return sum(quantities.get(f"{component}.{name}", 0.0) for component in components)

    _add(fs, quantities, {"gross_power": total("power", "expander")})
    _add(fs, quantities, {"heat_input": _heat_input(setup, quantities)})
    if setup.case.mentions("auxiliary_power"):
        quantities["auxiliary_power"] = fs.auxiliary_power = Unknown(0.0, scale=1e4)
    else:
        _add(fs, quantities, {"auxiliary_power": 0.0})
    own_use = total("power", "pump", *BOUNDARIES)
    _add(fs, quantities, {"net_power": fs.gross_power - own_use - fs.auxiliary_power})

    feed_pumps = setup.layout.feed_pumps[network.cycles[0]]
    performance = {
        "mass_flow": sum(quantities[f"{pump}.flow"] for pump in feed_pumps),
        "thermal_efficiency": fs.net_power / fs.heat_input,
        "exergy_efficiency": fs.net_power / total("exergy", "source"),
        "exergy_destruction": total("exergy_destruction") + fs.auxiliary_power,
    }
    _add(fs, quantities, performance)


def _add_returns(fs: Block, setup: Setup, quantities: dict[str, Value]) -> None:
    """The income, and the measures that set it or the power against the cost."""
    _add(fs, quantities, {"income": income_of(fs.net_power, quantities)})
    power = fs.net_power
    if setup.uses("specific_cost", "levelised_cost", "payback", RATE):
        power = _kept_positive(fs, "useful_power", power, fs.gross_power)
    income = yearly_income(fs.capital_cost, income_of(power, quantities), quantities)
    if setup.uses("payback", RATE):
        income = _kept_positive(fs, "net_income", income, fs.capital_cost / 10)
    _add(fs, quantities, returns(fs.capital_cost, power, income, quantities))
    if setup.uses(RATE):  # or else it is worked out after the solve
        quantities[RATE] = _rate_of_return(fs, quantities["economics.lifetime"] / YEAR)


def _rate_of_return(fs: Block, years: Value) -> Value:
    payback = fs.payback / YEAR
    rate = Unknown(lambda value: internal_rate(value(payback), value(years)), lower=-1, scale=0.1)
    fs.add_component(RATE, rate)
    fs.breaks_even = Constraint(expr=annuity_factor(rate, years) == payback)
    return rate


def _heat_input(setup: Setup, quantities: dict[str, Value]) -> Value:
    """What the sources' streams give in exchangers and expanders, less what they take."""
    layout, sources = setup.layout, setup.layout.network.of_type("source")
    expanded = sum(
        quantities[f"{name}.flow"]
        * (quantities[f"{name}.inlet_enthalpy"] - quantities[f"{name}.outlet_enthalpy"])
        for name in layout.network.of_type("expander")
        if layout.owners[layout.network.pipe_from[name]] in sources
    )
    return expanded + _heat_given(layout.sides_of(*sources), quantities)


def _heat_given(sides: list[tuple[str, str]], quantities: dict[str, Value]) -> Value:
    def given(name: str, side: str) -> Value:
        duty = quantities[f"{name}.duty"]
        return duty / (1 - quantities.get(f"{name}.heat_loss", 0)) if side == HOT else -duty

    return sum(given(name, side) for name, side in sides)


def _heat_sold(setup: Setup, quantities: dict[str, Value]) -> dict[str, Value]:
    customers = setup.case.customers
    for name in ("heat_output", "heat_income"):
        is_wanted = name == setup.objective[0] or {name, f"{name}.min"} & setup.specs.keys()
        if is_wanted and not customers:
            sink = setup.layout.network.of_type("sink")[-1]
            raise CaseError(f'{name} needs a customer. Give {sink}.heat_price, like "30 USD/MWh".')
    sales = sum(quantities[f"{x}.duty"] * quantities[f"{x}.heat_price"] for x in customers)
    return {
        "heat_output": sum(quantities[f"{x}.duty"] for x in customers),
        "heat_income": sales * quantities["economics.availability"],
    }


def _kept_positive(fs: Block, name: str, expression: Value, size: Value) -> Value:
    """A denominator as a variable of its own. Past zero, a cost would look as low as one likes."""
    variable = Unknown(smooth_max(expression, 0.1 * size, 0.0), lower=0)
    fs.add_component(name, variable)
    fs.add_component(f"{name}_definition", Constraint(expr=variable == expression))
    return variable
