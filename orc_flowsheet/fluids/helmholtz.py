"""The reduced Helmholtz energy α(δ, τ) and its derivatives, as plain algebra.

δ = ρ/ρᵣ and τ = Tᵣ/T. Every residual term is n δᵈ τᵗ exp(f), and the terms that share an
exponent f form a group. f is a sum of the few shapes in `SHAPES`.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ..nlp.maths import Value, exp, log

# The non-analytic terms of water and CO₂ have infinite derivatives on the critical isochore and at
# the critical point. These floors, under (δ − 1)² and the distance Δ, keep all of them finite.
ISOCHORE_FLOOR = 1e-8
DISTANCE_FLOOR = 1e-10


class Jet(NamedTuple):
    """A value and its derivatives with respect to ln δ (d) and ln τ (t)."""

    value: Value = 0
    d: Value = 0
    t: Value = 0
    dd: Value = 0
    tt: Value = 0
    dt: Value = 0


def _total(jets: Iterable[Jet]) -> Jet:
    return Jet(*map(sum, zip(*jets, strict=True)))


def _delta_power(delta: Value, tau: Value, c: float, power: float) -> Jet:
    f = c * delta**power
    return Jet(f, d=power * f, dd=power**2 * f)


def _tau_power(delta: Value, tau: Value, c: float, power: float) -> Jet:
    f = c * tau**power
    return Jet(f, t=power * f, tt=power**2 * f)


def _parabola(x: Value, c: float, centre: float) -> tuple[Value, Value, Value]:
    """c (x − centre)² and its two derivatives with respect to ln x."""
    offset, scale = x - centre, 2 * c * x
    return c * offset**2, scale * offset, scale * (offset + x)


def _delta_bell(delta: Value, tau: Value, c: float, centre: float) -> Jet:
    f, d, dd = _parabola(delta, c, centre)
    return Jet(f, d=d, dd=dd)


def _tau_bell(delta: Value, tau: Value, c: float, centre: float) -> Jet:
    f, t, tt = _parabola(tau, c, centre)
    return Jet(f, t=t, tt=tt)


def _tau_peak(delta: Value, tau: Value, c: float, centre: float, b: float) -> Jet:
    """1 / (b + c (τ − centre)²), from Gao's equation for ammonia."""
    q, t, tt = _parabola(tau, c, centre)
    f = 1 / (b + q)
    return Jet(f, t=-t * f**2, tt=(2 * f * t**2 - tt) * f**2)


def _critical(delta: Value, tau: Value, A: float, B: float, a: float, b: float, m: float) -> Jet:
    """b ln Δ, where Δ = θ² + B qᵃ, θ = 1 − τ + A qᵐ and q = (δ − 1)²."""
    q, q_d, q_dd = _parabola(delta, 1, 1)
    q = q + ISOCHORE_FLOOR
    slope, bend = q_d / q, q_dd / q

    def power_of_q(c: float, k: float) -> tuple[Value, Value, Value]:
        f = c * q**k
        return f, k * f * slope, k * f * (bend + (k - 1) * slope**2)

    u, u_d, u_dd = power_of_q(A, m)
    v, v_d, v_dd = power_of_q(B, a)
    theta = 1 - tau + u
    distance = theta**2 + v + DISTANCE_FLOOR
    d, t = (2 * theta * u_d + v_d) / distance, -2 * theta * tau / distance
    dd = (2 * (u_d**2 + theta * u_dd) + v_dd) / distance - d**2
    tt = 2 * tau * (tau - theta) / distance - t**2
    dt = -2 * tau * u_d / distance - d * t
    return Jet(*(b * x for x in (log(distance), d, t, dd, tt, dt)))


SHAPES: dict[str, Callable[..., Jet]] = {
    "delta_power": _delta_power,
    "tau_power": _tau_power,
    "delta_bell": _delta_bell,
    "tau_bell": _tau_bell,
    "tau_peak": _tau_peak,
    "critical": _critical,
}


def residual(groups: Sequence[Mapping[str, Any]], log_delta: Value, log_tau: Value) -> Jet:
    """The real fluid's departure from the ideal gas."""
    delta, tau = exp(log_delta), exp(log_tau)
    terms = []
    for group in groups:
        f = _total(SHAPES[shape](delta, tau, *numbers) for shape, *numbers in group["exponent"])
        for n, d, t in zip(group["n"], group["d"], group["t"], strict=True):
            value = n * exp(d * log_delta + f.value + t * log_tau)
            slope_d, slope_t = d + f.d, t + f.t
            terms.append(
                Jet(
                    value,
                    value * slope_d,
                    value * slope_t,
                    value * (slope_d**2 + f.dd),
                    value * (slope_t**2 + f.tt),
                    value * (slope_d * slope_t + f.dt),
                )
            )
    return _total(terms)


def ideal(parts: Mapping[str, Any], log_delta: Value, log_tau: Value) -> Jet:
    """The ideal gas: ln δ + a + b ln τ + c τ ln τ + Σ n τᵗ + Σ n ln(1 + c exp(−θ τ))."""
    tau = exp(log_tau)
    b, c = parts["log_tau"], parts["tau_log_tau"]
    terms = [Jet(log_delta + parts["constant"] + b * log_tau, d=1, t=b)]
    if c:
        terms.append(Jet(c * tau * log_tau, t=c * tau * (log_tau + 1), tt=c * tau * (log_tau + 2)))
    terms += [_tau_power(None, tau, n, t) for n, t in parts["powers"]]
    for n, c, theta in parts["einstein"]:
        x = -theta * tau
        total = 1 + c * exp(x)
        ratio = x / total
        slope = n * (x - ratio)
        terms.append(Jet(n * log(total), t=slope, tt=slope * (1 + ratio)))
    return _total(terms)
