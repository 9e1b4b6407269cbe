"""Fit a fluid's viscosity, conductivity and surface tension, and measure the errors."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyfit, polyval

from ...nlp.compiled import Array
from ..polynomials import Span
from ..transport import Transport, TransportState, below_critical
from . import estimates
from . import transport_states as reference
from .equation import coolprop_record
from .transport_surface import Samples
from .transport_targets import FIT_ISOTHERMS, Source, Targets

Record = dict[str, Any]

DENSITY_POWERS = (1, 2 / 3)  # many viscosity correlations have a term in the second
TENSION_TOLERANCE = 0.003
MAX_TENSION_DEGREE = 8
UNIVERSAL_EXPONENT = 1.26  # with which every surface tension vanishes at the critical point

CHECK_ISOTHERMS, CHECK_SEED = 300, 2


def fit_transport(name: str) -> Record:
    """The "transport" entry of a fluid's file."""
    fluid = Targets(name)
    record: Record = {
        "critical_temperature": fluid.Tc,
        "critical_density": fluid.rhoc,
        "range": fluid.range._asdict(),
        "critical_region": reference.critical_region(name)._asdict(),
        "tau": fluid.tau_span,
        "delta": fluid.delta_span,
        "estimated": [],
    }
    sources: dict[str, Source] = {}
    for quantity in TransportState._fields:
        source = partial(reference.from_coolprop, name, quantity)
        estimate = partial(estimates.estimate, name, quantity)
        if np.isnan(source(fluid.T, fluid.density)).all():
            source = estimate
            record["estimated"].append(quantity)
        samples = fluid.samples(source, estimate)
        if quantity == "viscosity":
            record[quantity] = _fit_viscosity(samples)
        else:
            fit = samples.fit(peaked=fluid.nears_critical and source is not estimate)
            peak = {"peak_shape": fit.form.peak_shape, "peak_rows": fit.peak_rows}
            record[quantity] = {"rows": fit.rows} | peak
        sources[quantity] = source

    tension = partial(reference.surface_tension, name)
    T = reference.saturation_temperatures(name, np.sin(np.linspace(0, np.pi / 2, FIT_ISOTHERMS)))
    if np.isnan(tension(T)).any():  # missing or, for sulfur dioxide, negative when hot
        tension, vanishes_at = partial(estimates.estimate_surface_tension, name), fluid.Tc
        record["estimated"].append("surface tension")
    else:  # the correlation has a critical temperature of its own
        vanishes_at = coolprop_record(name)["ANCILLARIES"]["surface_tension"]["Tc"]
    record["surface tension"] = _fit_tension(T, tension(T), vanishes_at)

    for quantity, errors in _measure(name, Transport.from_record(record), sources, tension).items():
        origin: Record = {"source": "CoolProp"}
        if quantity in record["estimated"]:
            origin = {
                "source": estimates.METHODS[quantity],
                "typical_error_of_source": estimates.typical_error(quantity),
            }
        record[quantity] = origin | errors | record[quantity]
    return record


def _fit_viscosity(samples: Samples) -> Record:
    """In whichever power of the density meets the tolerance with fewer terms."""
    fits = {}
    for power in DENSITY_POWERS:
        span = Span(0.0, samples.delta_span.high**power)
        fits[power] = replace(samples, delta=samples.delta**power, delta_span=span).fit(
            peaked=False
        )
    power = min(
        fits, key=lambda k: (max(fits[k].error, samples.tolerance), sum(fits[k].form.lengths))
    )
    return {"density_power": power, "rows": fits[power].rows}


def _fit_tension(T: Array, tension: Array, critical_temperature: float) -> Record:
    """A power law. Where that is not enough, the universal one with a polynomial correction."""
    distance = below_critical(T, critical_temperature)
    coefficients = np.zeros(1)
    coefficients[0], exponent = polyfit(np.log(distance), np.log(tension), 1)
    for degree in range(1, MAX_TENSION_DEGREE + 1):
        fitted = exponent * np.log(distance) + polyval(np.sqrt(distance), coefficients)
        if abs(fitted - np.log(tension)).max() < TENSION_TOLERANCE:
            break
        exponent = UNIVERSAL_EXPONENT
        coefficients = polyfit(np.sqrt(distance), np.log(tension / distance**exponent), degree)
    return {
        "critical_temperature": critical_temperature,
        "exponent": float(exponent),
        "coefficients": coefficients.tolist(),
    }


def _measure(
    name: str, fit: Transport, sources: dict[str, Source], tension: Callable[[Array], Array]
) -> dict[str, Record]:
    """The largest relative errors against each source, at states that were not fitted."""
    extent = reference.transport_range(name)
    T, density = reference.sample_states(name, extent, CHECK_ISOTHERMS, CHECK_SEED)
    tau, delta = fit.critical_temperature / T, density / fit.critical_density
    inside = reference.critical_region(name).distance(tau, delta) < 1
    measured = {}
    for (quantity, source), fitted in zip(sources.items(), fit.at(T, np.log(density)), strict=True):
        errors = abs(fitted / source(T, density) - 1)
        worst = np.nanargmax(np.where(inside, 0, errors))
        measured[quantity] = _summary(errors[~inside]) | {
            "max_error_at": {"T": round(T[worst], 2), "density": float(f"{density[worst]:.4g}")},
            "max_error_in_critical_region": round(np.nanmax(errors[inside], initial=0), 4),
        }
    shares = np.random.default_rng(CHECK_SEED).random(CHECK_ISOTHERMS)
    T = reference.saturation_temperatures(name, shares)
    return measured | {"surface tension": _summary(abs(fit.surface_tension(T) / tension(T) - 1))}


def _summary(errors: Array) -> Record:
    return {
        "states_checked": len(errors),
        "states_where_source_fails": int(np.isnan(errors).sum()),
        "max_error": round(np.nanmax(errors), 4),
    }
