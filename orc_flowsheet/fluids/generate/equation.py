"""Rewrite CoolProp's many kinds of Helmholtz term in the few forms that `helmholtz` evaluates."""

import json
from collections.abc import Iterator
from typing import Any

import CoolProp.CoolProp as CP

from .. import helmholtz

Json = dict[str, Any]
Shape = tuple[Any, ...]


def coolprop_record(name: str) -> Json:
    return json.loads(CP.get_fluid_param_string(name, "JSON"))[0]


def convert_equation(name: str) -> Json:
    equation, state = coolprop_record(name)["EOS"][0], CP.AbstractState("HEOS", name)
    ideal = _ideal(equation["alpha0"])
    _match_reference_state(ideal, state)
    return {
        "reducing_temperature": state.T_reducing(),
        "reducing_density": state.rhomass_reducing(),
        "ideal": ideal,
        "residual": convert_residual(equation["alphar"]),
    }


def _rows(block: Json) -> Iterator[Json]:
    """A block holds a list for each coefficient; this gives the coefficients of each term."""
    columns = {key: value for key, value in block.items() if isinstance(value, list)}
    for values in zip(*columns.values(), strict=True):
        yield dict(zip(columns, values, strict=True))


def convert_residual(blocks: list[Json]) -> list[Json]:
    groups: dict[tuple[Shape, ...], Json] = {}
    for block in blocks:
        for term in _rows(block):
            shapes = _exponent(block["type"].removeprefix("ResidualHelmholtz"), term)
            exponent = tuple(shape for shape in shapes if shape[1] != 0)
            group = groups.setdefault(exponent, {"exponent": exponent, "n": [], "d": [], "t": []})
            # A non-analytic term lists no powers: it has δ¹ τ⁰.
            group["n"].append(term["n"])
            group["d"].append(term.get("d", 1))
            group["t"].append(term.get("t", 0))
    return list(groups.values())


def _exponent(kind: str, x: Json) -> list[Shape]:
    match kind:
        case "Power" | "Lemmon2005":
            powers = {"delta_power": x["l"], "tau_power": x.get("m", 0)}
            return [(shape, -1, power) for shape, power in powers.items() if power]
        case "Exponential":
            return [("delta_power", -x["g"], x["l"])]
        case "DoubleExponential":
            return [("delta_power", -x["gd"], x["ld"]), ("tau_power", -x["gt"], x["lt"])]
        case "Gaussian":
            return [("delta_bell", -x["eta"], x["epsilon"]), ("tau_bell", -x["beta"], x["gamma"])]
        case "GERG":
            return [("delta_bell", -x["eta"], x["epsilon"]), ("delta_power", -x["beta"], 1)]
        case "GaoB":
            peak = ("tau_peak", x["beta"], x["gamma"], x["b"])
            return [("delta_bell", x["eta"], x["epsilon"]), peak]
        case "NonAnalytic":
            distance = ("critical", x["A"], x["B"], x["a"], x["b"], 1 / (2 * x["beta"]))
            return [("delta_bell", -x["C"], 1), ("tau_bell", -x["D"], 1), distance]
    raise NotImplementedError(f"CoolProp's residual term {kind} has no form here.")


def _ideal(blocks: list[Json]) -> Json:
    """The ideal part, but for its constant and its term in τ, which only set the reference."""
    parts: Json = {"constant": 0, "log_tau": 0, "tau_log_tau": 0, "powers": [], "einstein": []}
    einstein = parts["einstein"]
    for block in blocks:
        match kind := block["type"].removeprefix("IdealGasHelmholtz"):
            case "Lead" | "EnthalpyEntropyOffset":
                pass
            case "LogTau":
                parts["log_tau"] += block["a"]
            case "CP0Constant":
                parts["log_tau"] += block["cp_over_R"]
            case "Power":
                parts["powers"] += [(x["n"], x["t"]) for x in _rows(block) if x["t"] not in (0, 1)]
            case "PlanckEinstein":
                einstein += [(x["n"], -1, x["t"]) for x in _rows(block)]
            case "PlanckEinsteinFunctionT":
                einstein += [(x["n"], -1, x["v"] / block["Tcrit"]) for x in _rows(block)]
            case "PlanckEinsteinGeneralized":
                # n ln(c + d exp(t τ)), with the larger part taken out so that nothing overflows
                einstein += [
                    (x["n"], x["c"] / x["d"] if x["t"] > 0 else x["d"] / x["c"], abs(x["t"]))
                    for x in _rows(block)
                ]
            case "CP0AlyLee":
                constant, n_sinh, T_sinh, n_cosh, T_cosh = block["c"]
                parts["log_tau"] += constant
                einstein.append((n_sinh, -1, 2 * T_sinh / block["Tc"]))
                einstein.append((-n_cosh, 1, 2 * T_cosh / block["Tc"]))
            case "CP0PolyT":
                for x in _rows(block):
                    _add_heat_capacity(parts, x["c"] * block["Tc"] ** x["t"], x["t"])
            case _:
                raise NotImplementedError(f"CoolProp's ideal term {kind} has no form here.")
    for key in ("powers", "einstein"):
        parts[key] = [term for term in parts[key] if term[0] != 0]
    return parts


def _add_heat_capacity(parts: Json, c: float, t: float) -> None:
    """Add the α for which −τ² ∂²α/∂τ² = c τ⁻ᵗ."""
    if t == 0:
        parts["log_tau"] += c
    elif t == -1:
        parts["tau_log_tau"] -= c
    else:
        parts["powers"].append((-c / (t * (t + 1)), -t))


def _match_reference_state(ideal: Json, state: CP.AbstractState) -> None:
    """Add the a + b τ that makes α and its slope equal CoolProp's at δ = τ = 1."""
    state.specify_phase(CP.iphase_gas)
    state.update(CP.DmassT_INPUTS, state.rhomass_reducing(), state.T_reducing())
    ours = helmholtz.ideal(ideal, 0.0, 0.0)
    slope = float(state.dalpha0_dTau() - ours.t)
    ideal["constant"] = float(state.alpha0() - ours.value - slope)
    ideal["powers"].append((slope, 1))
