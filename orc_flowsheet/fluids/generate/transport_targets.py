"""What a transport fit aims at: the reference values, and further states that keep it tame."""

from collections.abc import Callable

import CoolProp
import numpy as np
from scipy.spatial import KDTree

from ...nlp.compiled import Array
from ..polynomials import Span
from . import transport_states as reference
from .transport_surface import Samples

Source = Callable[[Array, Array], Array]
"""A property at temperatures and densities, NaN where it is not known."""

TOLERANCE = 0.014  # at the fitted points, which leaves room for 2 % between them
GAS_TOLERANCE = 0.004  # a permanent gas is easy to fit, and serves only as a source or sink
PERMANENT_GAS = 1.25  # the least T/Tc in its range
FIT_ISOTHERMS, FIT_SEED = 100, 1

# Further states keep the fit tame where a solver's iterates may stray. Their errors weigh less.
MARGIN = (0.95, 1.1, 1.5)  # factors on the lowest and highest temperature and the highest pressure
MARGIN_ISOTHERMS, MARGIN_WEIGHT = 16, 0.1
DOME_WEIGHT = 0.02  # so that values inside the dome stay within a factor 2 of a bridge across it
OVERSHOOT = 3.0  # the factor by which any value may lie outside those of the real states
GRID, BRIDGE = (16, 25), (30, 11)  # temperatures and densities
GAP_WEIGHT = 0.3  # of an estimate that fills a gap in CoolProp's values
CRITICAL_WEIGHT = 0.03  # at the critical temperature, rising to 1 at the edge of the region


class Targets:
    """The states at which a fluid is fitted. A set has rows of T, ρ, logarithm and weight."""

    def __init__(self, name: str) -> None:
        state = CoolProp.AbstractState("HEOS", name)
        self.name, self.Tc, self.rhoc = name, state.T_critical(), state.rhomass_critical()
        self.range = reference.transport_range(name)
        self.wider = reference.Range(*np.multiply(self.range, MARGIN))
        self.T, self.density = reference.sample_states(name, self.range, FIT_ISOTHERMS, FIT_SEED)
        self.nears_critical = self.range.min_temperature < PERMANENT_GAS * self.Tc
        self.tolerance = TOLERANCE if self.nears_critical else GAS_TOLERANCE
        self.tau_span = Span(self.Tc / self.T.max(), self.Tc / self.T.min())
        self.delta_span = Span(0.0, self.density.max() / self.rhoc)

    def samples(self, source: Source, estimate: Source) -> Samples:
        margin = reference.sample_states(self.name, self.wider, MARGIN_ISOTHERMS, FIT_SEED)
        real = self._filled(self._set(source, self.T, self.density, 1.0), estimate)
        columns = np.hstack([real, self._set(source, *margin, MARGIN_WEIGHT), self._bridge(source)])
        # Beyond its range a correlation may fail, or run into a pole.
        columns = columns[:, columns[2] < real[2].max() + np.log(OVERSHOOT)]
        T, density, values, weights = np.hstack([columns, self._bounding_grid(columns[2])])
        tau, delta = self.Tc / T, density / self.rhoc
        distance = reference.critical_region(self.name).distance(tau, delta)
        weights = np.minimum(weights, np.maximum(distance**2, CRITICAL_WEIGHT))
        return Samples(tau, delta, values, weights, self.tau_span, self.delta_span, self.tolerance)

    def _filled(self, columns: Array, estimate: Source) -> Array:
        """Where the source fails, the estimate, scaled to agree with the nearest known state."""
        T, density, values, weights = columns
        gaps = np.isnan(values)
        if gaps.any():
            estimated = np.log(estimate(T, density))
            places = np.column_stack([self.Tc / T, density / self.rhoc])
            _, nearest = KDTree(places[~gaps]).query(places[gaps])
            values[gaps] = estimated[gaps] + (values - estimated)[~gaps][nearest]
            weights[gaps] = GAP_WEIGHT
        return columns

    def _bounding_grid(self, values: Array) -> Array:
        """A grid over all temperatures and densities, weighted so as to bound the fit there."""
        T, density = np.meshgrid(
            np.geomspace(self.wider.min_temperature, self.wider.max_temperature, GRID[0]),
            np.linspace(0, self.density.max(), GRID[1]),
        )
        weight = self.tolerance / (np.ptp(values) / 2 + np.log(OVERSHOOT))
        middle = (values.min() + values.max()) / 2
        return np.array(np.broadcast_arrays(T.ravel(), density.ravel(), middle, weight))

    def _set(self, source: Source, T: Array, density: Array, weight: float) -> Array:
        return np.array([T, density, np.log(source(T, density)), np.full(len(T), weight)])

    def _bridge(self, source: Source) -> Array:
        """States inside the dome, with logarithms linear in density between the two phases."""
        T = reference.saturation_temperatures(
            self.name, np.sin(np.linspace(0, np.pi / 2, BRIDGE[0]))
        )
        T = T[self.range.min_temperature <= T]
        vapour, liquid = (
            self._set(source, T, reference.saturated_density(self.name, T, quality), DOME_WEIGHT)
            for quality in (1, 0)
        )
        shares = np.arange(1, BRIDGE[1] + 1) / (BRIDGE[1] + 1)
        return np.hstack([vapour + share * (liquid - vapour) for share in shares])
