"""What mixtures need beyond their parts' files: the data of each pair, and the named blends."""

import json
import math
from pathlib import Path

import CoolProp.CoolProp as CP

from ...cases.mixtures import Pair, linear_rule
from .equation import Json, convert_residual, coolprop_record
from .index import fluid_names

# GERG-2008 fills its gaps by a simple rule. It took slightly other critical points than CoolProp's.
WITH_ESTIMATES = "Kunz-JCED-2012"
ALIKE = 1e-9, 1e-4, 1e-9, 1e-2


def describe_mixtures() -> Json:
    parts = {
        name: CP.AbstractState("HEOS", name)
        for name in fluid_names()
        if not coolprop_record(name)["EOS"][0]["pseudo_pure"]
    }
    by_number = {CP.get_fluid_param_string(name, "CAS"): name for name in parts}
    functions = {
        name: function
        for function in _library("Npower")
        for name in (function["Name"], *function["aliases"])
    }
    pairs: dict[frozenset[str], Pair] = {}
    for record in _library("CAS1"):
        names = [by_number.get(record[key], "") for key in ("CAS1", "CAS2")]
        if all(names):  # of two records, CoolProp keeps the later
            pairs[frozenset(names)] = _pair(record, names, [parts[x] for x in names])
    used = sorted({pair.departure for pair in pairs.values() if pair.departure})
    return {
        "coolprop": CP.get_global_param_string("version"),
        "molar_masses": {name: state.molar_mass() for name, state in parts.items()},
        "columns": Pair._fields,
        "pairs": sorted(pairs.values()),
        "departures": {name: _departure(functions[name]) for name in used},
        "blends": {
            blend["name"]: list(
                zip(map(_own_name, blend["fluids"]), blend["mole_fractions"], strict=True)
            )
            for blend in _library("mole_fractions")
        },
    }


def _library(key: str) -> list[Json]:
    """The list that has this key. CoolProp has no getter for it, but holds it as JSON text."""
    binary = Path(CP.__file__).read_bytes()
    inside = binary.index(f'"{key}"'.encode())
    return json.loads(binary[binary.rindex(b"\0", 0, inside) + 1 : binary.index(b"\0", inside)])


def _own_name(name: str) -> str:
    try:
        return CP.get_fluid_param_string(name, "name")
    except (ValueError, RuntimeError):  # some blends have a part that CoolProp lacks
        return name


def _pair(record: Json, names: list[str], states: list[CP.AbstractState]) -> Pair:
    temperatures = [state.T_reducing() for state in states]
    volumes = [1 / state.rhomolar_reducing() for state in states]
    linear = linear_rule(temperatures, volumes)
    if "xi" in record:  # Lemmon's form is the linear rule, with an excess for each
        gamma_T = linear[1] * (1 + record["xi"] / sum(temperatures))
        numbers = 1.0, gamma_T, 1.0, linear[3] * (1 + record["zeta"] / sum(volumes))
    else:
        numbers = record["betaT"], record["gammaT"], record["betaV"], record["gammaV"]
    weight = record.get("F", 1.0)
    follows_a_rule = any(
        all(abs(a - b) < alike for a, b, alike in zip(numbers, rule, ALIKE, strict=True))
        for rule in (linear, (1, 1, 1, 1))
    )
    is_estimate = follows_a_rule and not weight and record["BibTeX"] == WITH_ESTIMATES
    departure = record["function"] if weight else ""
    return Pair(names[0], names[1], *numbers, weight, departure, is_estimate, record["BibTeX"])


def _departure(function: Json) -> list[Json]:
    """In the form of a pure fluid's residual part."""
    columns = {k: x for k, x in function.items() if isinstance(x, list) and k != "aliases"}
    count = len(columns["n"])
    columns.setdefault("l", [0] * count)
    powers = count if function["type"] == "Exponential" else function["Npower"]
    first, rest = (
        {key: values[part] for key, values in columns.items()}
        for part in (slice(powers), slice(powers, None))
    )
    kind = "GERG" if function["type"] == "GERG-2008" else "Gaussian"
    if kind == "GERG":  # the constant of its exponent joins the coefficient
        terms = zip(rest["n"], rest["beta"], rest["gamma"], strict=True)
        rest["n"] = [n * math.exp(beta * gamma) for n, beta, gamma in terms]
    return convert_residual([first | {"type": "Power"}, rest | {"type": kind}])
