"""How near a source comes to leaving silica or acid on its exchangers."""

from functools import reduce

from ...cases import units
from ...cases.registry import Declaration, Quantity, Query, Role
from ...correlations.deposits import acid_dew_point, silica_solubility
from ...errors import CaseError
from ...fluids.flue_gas import FlueGas
from ...nlp.maths import Value, smooth_min
from ...nlp.unknown import Unknown
from ..unit import UnitData

OXIDISED = 0.03  # the share of a gas's SO₂ that is taken to become SO₃
ROUNDING = 0.01  # K
SCALES = Query("silica", "max", 1.0, "the cooled brine deposits silica. Give it a max.")
CORRODES = Query("acid dew point", "min", 0.0, "sulphuric acid condenses. Give it a min.")

_DECLARED = {
    "silica": Quantity(units.BY_MASS, "Dissolved in a brine", Role.CONSTANT, valid=(0, 5e-3)),
    "silica_saturation": Quantity(
        units.NUMBER, "That over amorphous silica's solubility, at its coldest end", query=SCALES
    ),
    "sulphur_trioxide": Quantity(
        units.BY_VOLUME,
        f"In a flue gas; by default {100 * OXIDISED:g} % of the SO2 in its composition",
        Role.CONSTANT,
        valid=(1e-9, 1e-2),
    ),
    "acid_dew_point": Quantity(units.TEMPERATURE, "Of a flue gas with sulphur and water"),
    "acid_margin": Quantity(units.DIFFERENCE, "Its coldest end over that", query=CORRODES),
}
DEPOSITS: dict[str, Declaration] = {n: x.but(only=("source",)) for n, x in _DECLARED.items()}


def add_deposits(source: UnitData, outlet_temperatures: list[Value]) -> None:
    """Add the results that the source's silica or sulphur allows."""
    coldest = reduce(lambda a, b: smooth_min(a, b, ROUNDING), outlet_temperatures)
    given, name = source.config.given, source.local_name
    if "silica" in given:
        source.silica = Unknown(0.0, scale=1e-4)
        source.expose(silica_saturation=source.silica / silica_solubility(coldest))
    elif "silica_saturation" in given:
        raise CaseError(f'{name}.silica_saturation needs {name}.silica, like "400 mg/kg".')

    shares = _mole_fractions(source)
    water, trioxide = shares.get("Water"), OXIDISED * shares.get("SulfurDioxide", 0.0)
    if "sulphur_trioxide" in given:
        source.sulphur_trioxide = trioxide = Unknown(1e-6, scale=1e-5)
    if water and ("sulphur_trioxide" in given or "SulfurDioxide" in shares):
        dew = acid_dew_point(water * source.pressure, trioxide * source.pressure)
        source.expose(acid_dew_point=dew, acid_margin=coldest - dew)
    elif not given.isdisjoint(("sulphur_trioxide", "acid_dew_point", "acid_margin")):
        raise CaseError(
            f"The acid dew point needs a {name}.composition with H2O, and either SO2 in it or "
            f'{name}.sulphur_trioxide, like "5 ppm".'
        )


def _mole_fractions(source: UnitData) -> dict[str, float]:
    gas = source.config.secondary_package.medium.substance if source.carries_medium else None
    return {part.name: share for part, share in gas.parts} if isinstance(gas, FlueGas) else {}
