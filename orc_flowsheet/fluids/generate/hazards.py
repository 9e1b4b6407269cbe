"""GWP, ODP, safety class and flammability, each from the first source or rule that gives it."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import CoolProp.CoolProp as CP
from chemicals import environment, safety
from chemicals.elements import simple_formula_parser

from .equation import coolprop_record

# A source or rule, and what it says of one fluid: None if it says nothing.
Finding = tuple[str, Any]

PLACEHOLDER_ODP = 99999999  # CoolProp pairs it with a GWP of zero where it has neither figure
IPCC_TABLES = ("IPCC (2021) 100yr", "IPCC (2014) 100yr", "IPCC (2007) 100yr")
MONTREAL_PROTOCOL = "ODP1 Max"  # in `chemicals`; the upper end where the Protocol gives a range
# Not the estimates of `chemicals`, nor its Wikidata, which has ethane flash at 152 °C.
FIRE_TABLES = {safety.IEC, safety.NFPA, safety.SERAT}

OZONE_DEPLETING = {"Cl", "Br", "I"}
HALOGENS = {"F", *OZONE_DEPLETING}
NOBLE_GASES = {"He", "Ne", "Ar", "Kr", "Xe"}
INERT_FORMULAS = ("H2O", "CO2", "N2", "SF6")
BLENDS = ("Air", "R404A", "R407C", "R410A", "R507A")  # those whose composition CoolProp has

# ASHRAE 34 classes, by the source that quotes them. CoolProp's mostly predate class 2L.
CONFIRMED_CLASSES = {
    "ASHRAE 34-2022, as quoted by hvacptcharts.com": {
        "Ammonia": "B2L",
        "IsoButane": "A3",
        "R1224YDZ": "A1",
        "R1233zd(E)": "A1",
        "R1234yf": "A2L",
        "R1234ze(E)": "A2L",
        "R1336mzz(Z)": "A1",
        "R143a": "A2L",
        "R245fa": "B1",
        "R32": "A2L",
    },
    "ASHRAE 34, as quoted in mechanical code table 1103.1 at up.codes": {
        "R115": "A1",
        "R125": "A1",
        "R14": "A1",
    },
}


class Chemical(NamedTuple):
    name: str
    cas: str | None  # None for a blend
    atoms: dict[str, int]  # empty for a blend
    mass_fractions: dict[str, float]  # empty for a pure fluid
    coolprop: dict[str, Any]


@cache
def find_hazards(name: str) -> dict[str, Finding]:
    """For each hazard field of `FluidSummary`, the source of its value and the value."""
    fluid = _substance(name)
    safety_class = _first(_safety_class(fluid))
    return {
        "gwp100": _first(_gwp(fluid)),
        "odp": _first(_odp(fluid)),
        "safety_class": safety_class,
        "flammable": _first(_flammable(fluid, safety_class[1])),
    }


def hazard_sources(names: list[str]) -> dict[str, dict[str, list[str]]]:
    """For each field, the fluids that take their value from each source or rule."""
    sources: dict[str, dict[str, list[str]]] = {}
    for name in names:
        for field, (source, _) in find_hazards(name).items():
            sources.setdefault(field, {}).setdefault(source, []).append(name)
    return {field: dict(sorted(fluids.items())) for field, fluids in sources.items()}


def _first(findings: Iterator[Finding]) -> Finding:
    return next((found for found in findings if found[1] is not None), ("Unknown", None))


def _substance(name: str) -> Chemical:
    # An ortho or para form has the chemistry of the normal one.
    info = coolprop_record(name.removeprefix("Ortho").removeprefix("Para"))["INFO"]
    figures = info.get("ENVIRONMENTAL", {})
    if inchi := info.get("INCHI_STRING"):
        return Chemical(name, info["CAS"], simple_formula_parser(inchi.split("/")[1]), {}, figures)
    fractions = {}
    if name in BLENDS:
        blend = CP.AbstractState("HEOS", f"{name}.mix")
        fractions = dict(zip(blend.fluid_names(), blend.get_mass_fractions(), strict=True))
    return Chemical(name, None, {}, fractions, figures)


def _gwp(fluid: Chemical) -> Iterator[Finding]:
    yield _blend_mean(fluid, "gwp100")
    if fluid.cas:
        for table in IPCC_TABLES:
            yield f"{table}, from chemicals", environment.GWP(fluid.cas, method=table)
    # Nitrous oxide is a greenhouse gas, but the tables above have it.
    if fluid.atoms and not fluid.atoms.keys() & {"C", *HALOGENS}:
        yield "Rule: 0 by convention with no carbon and no halogen, except N2O", 0.0
    gwp = fluid.coolprop.get("GWP100", -1)
    if gwp > 0:
        yield "CoolProp", float(gwp)


def _odp(fluid: Chemical) -> Iterator[Finding]:
    yield _blend_mean(fluid, "odp")
    if fluid.cas:
        yield "Montreal Protocol, from chemicals", environment.ODP(fluid.cas, MONTREAL_PROTOCOL)
    if fluid.atoms and not fluid.atoms.keys() & OZONE_DEPLETING and fluid.name != "NitrousOxide":
        yield "Rule: 0 with no chlorine, bromine or iodine, except N2O", 0.0
    odp = fluid.coolprop.get("ODP", -1)
    if 0 <= odp < PLACEHOLDER_ODP:
        yield "CoolProp", float(odp)


def _blend_mean(fluid: Chemical, field: str) -> Finding:
    rule = "Rule: the mean of a blend's components, by mass"
    parts = [(share, find_hazards(part)[field][1]) for part, share in fluid.mass_fractions.items()]
    if not parts or any(value is None for _, value in parts):
        return rule, None
    return rule, float(f"{sum(share * value for share, value in parts):.4g}")


def _safety_class(fluid: Chemical) -> Iterator[Finding]:
    for source, classes in CONFIRMED_CLASSES.items():
        yield source, classes.get(fluid.name)
    listed = fluid.coolprop.get("ASHRAE34", "")
    if listed.startswith(("A", "B")):
        yield "CoolProp", listed


def _flammable(fluid: Chemical, safety_class: str | None) -> Iterator[Finding]:
    if safety_class:
        yield "The safety class: 1 is not flammable; 2L, 2 and 3 are", safety_class[1:] != "1"
    if not fluid.cas:
        return
    if FIRE_TABLES & {*safety.LFL_methods(CASRN=fluid.cas), *safety.T_flash_methods(fluid.cas)}:
        yield "A flammability limit or flash point in IEC 60079-20-1, NFPA 497 or DIPPR", True
    elements = fluid.atoms.keys()
    if elements == {"H"} or {"C", "H"} <= elements <= {"C", "H", "O", "Si"}:
        yield "Rule: hydrogen burns, as do compounds of C and H with at most O and Si", True
    if elements <= NOBLE_GASES or fluid.atoms in map(simple_formula_parser, INERT_FORMULAS):
        yield "Rule: noble gases, water, CO2, N2 and SF6 do not burn", False
    halogens = sum(fluid.atoms.get(element, 0) for element in HALOGENS)
    if elements - HALOGENS == {"C"} and halogens == 2 * fluid.atoms["C"] + 2:
        yield "Rule: a fully halogenated alkane does not burn", False
