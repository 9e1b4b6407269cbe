"""A plant's mixture: what the case says of its composition, and what it cannot be asked to do.

`mole_fraction` and `mass_fraction` belong to the first cycle that has a mixture.
"""

from collections.abc import Iterator, Mapping

from ..cases.case import Case
from ..cases.entries import forms
from ..cases.mixtures import EXAMPLE, read_mixture, spelt
from ..cases.network import Circuit
from ..cases.registry import split_limit
from ..cases.units import PRESSURE, TEMPERATURE
from ..errors import CaseError
from ..fluids.fluid import Fluid
from ..fluids.mixtures.miscibility import splits
from ..fluids.mixtures.mixture import Mixture, mixture_at
from ..nlp.compiled import Array

MOLE_FRACTION = "mole_fraction"
FRACTIONS = MOLE_FRACTION, "mass_fraction"
_KEYS = [key for name in FRACTIONS for key in forms(name)]
AT_THE_TOP = 0.997  # of the highest pressure at which a mixture may boil


def mixed_cycles(case: Case) -> list[Circuit]:
    return [x for x in case.network.cycles if read_mixture(case[case.loop_entry(x, "fluid")] or "")]


def is_open(case: Case) -> bool:
    """Whether the optimiser chooses the composition."""
    cycles = mixed_cycles(case)
    if not cycles or any(name in case.entries for name in FRACTIONS):
        return False
    return any(map(case.mentions, FRACTIONS)) or not _has_fractions(case, cycles[0])


def fraction_span(case: Case, mixture: Mixture) -> tuple[float, float]:
    """The mole fractions that the case's values and limits leave."""
    low, high = 0.0, 1.0
    for name, in_moles in zip(FRACTIONS, (float, mixture.equation.mole_fraction), strict=True):
        fixed = case.entries.get(name)
        least, most = (case.entries.get(f"{name}.{side}", fixed) for side in ("min", "max"))
        low = low if least is None else max(low, in_moles(least))
        high = high if most is None else min(high, in_moles(most))
    if low > high or all(name in case.entries for name in FRACTIONS):
        raise CaseError("mole_fraction and mass_fraction say one thing twice. Set one to free.")
    return low, high


def composed(case: Case, fluids: dict[str, Fluid]) -> tuple[str, dict[str, float]]:
    """The cycle whose composition has a name, if any, and the defaults that this needs.

    In `fluids`, its mixture gets the composition that the case gives, or one within its limits.
    """
    cycles = [x for x in case.network.cycles if isinstance(fluids.get(x.name), Mixture)]
    named = [split_limit(key)[0] for key in _KEYS if key in case.entries]
    if not cycles:
        if named:
            raise CaseError(
                f"{named[0]} needs a mixture, like fluid = {EXAMPLE}. Or set {named[0]}=free."
            )
        return "", {}
    _refuse_what_is_not_modelled(case, cycles)
    owner = cycles[0].name
    mixture = fluids[owner]
    assert isinstance(mixture, Mixture)
    if not (named or is_open(case)):
        return owner, {MOLE_FRACTION: mixture.x}
    fluids[owner] = mixture_at(mixture.equation, sum(fraction_span(case, mixture)) / 2)
    limits = {f"{MOLE_FRACTION}.min": 0.0, f"{MOLE_FRACTION}.max": 1.0} if is_open(case) else {}
    return owner, {key: x for key, x in limits.items() if key not in case.entries}


def as_charged(case: Case, fluids: Mapping[str, Fluid]) -> dict[str, str | None]:
    """The changes that write a solved composition into its fluid's name, for a plant to keep."""
    if not (is_open(case) or any(map(case.mentions, FRACTIONS))):
        return {}
    cycle = mixed_cycles(case)[0]
    mixture = fluids[cycle.name]
    assert isinstance(mixture, Mixture)
    own = [f"{pump}.fluid" for pump in cycle.pumps if f"{pump}.fluid" in case.entries]
    charge = dict.fromkeys(own or ["fluid"], spelt(mixture.equation.names, mixture.fractions))
    return {**dict.fromkeys(FRACTIONS), **charge}


def require_a_charge(case: Case) -> None:
    if is_open(case):
        raise CaseError(
            "A plant runs on the mixture with which it is charged, so its composition cannot be "
            "left open. Give mole_fraction one value, or let `design` choose it."
        )


def two_liquids(mixture: Mixture, T: float) -> str:
    """A message, if its liquid splits at this temperature."""
    if not splits(mixture, T):
        return ""
    return (
        f"{mixture.name} splits into two liquids at {TEMPERATURE.show(T, 3)}, which is not "
        "modelled. Choose parts that are more alike, other fractions, or a warmer condenser."
    )


def mixture_warnings(mixture: Mixture, pressures: Array) -> Iterator[str]:
    for pair in (pair for pair in mixture.equation.pairs if pair.is_estimate):
        yield (
            f"How {pair.first} mixes with {pair.second} is estimated, and not fitted to "
            "measurements. The glide may be off, and the gain from mixing with it."
        )
    if pressures.max() > AT_THE_TOP * mixture.max_saturation_pressure:
        yield (
            f"The pressure is held at {PRESSURE.show(pressures.max(), 3)}, just short of the "
            f"critical point of {mixture.name}."
        )


def _has_fractions(case: Case, cycle: Circuit) -> bool:
    recipe = read_mixture(case[case.loop_entry(cycle, "fluid")])
    return bool(recipe and recipe.fractions)


def _refuse_what_is_not_modelled(case: Case, cycles: list[Circuit]) -> None:
    network, first = case.network, case.loop_entry(cycles[0], "fluid")
    for cycle in cycles:
        fluid, kind = (case.loop_entry(cycle, what) for what in ("fluid", "cycle"))
        said = f'{fluid} = "{case[fluid]}"'
        if case[kind] == "transcritical":
            raise CaseError(
                f"{said} is a mixture, for which a transcritical cycle is not modelled. "
                f'Set {kind} = "subcritical", or choose a pure fluid.'
            )
        drums = [x.origin for x in cycle.pipes if network.types[x.origin] == "separator"]
        if drums:
            raise CaseError(
                f"{said} is a mixture, and {drums[0]} would part it into two "
                "compositions, which is not modelled. Take it out, or choose a pure fluid."
            )
        follows = fluid == first and any(map(case.mentions, FRACTIONS))
        if cycle is not cycles[0] and (follows or not _has_fractions(case, cycle)):
            raise CaseError(
                f"Only the first cycle with a mixture can have its composition chosen or varied. "
                f"Give {cycle.name}.fluid with its fractions, like {EXAMPLE}."
            )
