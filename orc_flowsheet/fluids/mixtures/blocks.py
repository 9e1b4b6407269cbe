"""A mixture in a Pyomo model, where its composition is a variable and its equilibria are blocks."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np
from pyomo.common.collections import ComponentMap
from pyomo.core import Block, Constraint
from pyomo.core.expr import EqualityExpression
from scipy.constants import gas_constant as MOLAR_GAS_CONSTANT

from ...nlp.compiled import Array
from ...nlp.formula import formula
from ...nlp.maths import Value, exp
from ...nlp.unknown import Unknown
from ..stability import lowest_stability_temperature
from .equation import Balance, MixtureEquation, weighted
from .equilibrium import BETA, GAP, LEAST_GAP, LIQUID, TEMPERATURE
from .mixture import Mixture, least_gap, mixture_at

BUBBLE, DEW = 0, 1  # their shares of vapour
DEW_SLACK = 0.97  # of the least gap, so that the two limits are not one and the same at a pure end
OVERSHOOT = 0.05  # of β, past 0 and 1


class Wet(NamedTuple):
    """Liquid and vapour in equilibrium, as one stream."""

    h: Value
    s: Value
    T: Value
    log_density: Value


class VariableMixture:
    """Takes a fluid's place in the equations. `x` is the mole fraction of its first part.

    Its ranges serve every composition. Its critical point is the mean of its parts', by moles.
    """

    def __init__(self, equation: MixtureEquation, x: Value) -> None:
        self.equation, self.x, self.parts = equation, x, equation.parts
        self.name, z, parts = "&".join(equation.names), equation.fractions(x), equation.parts
        self.state = partial(equation.state, x)
        self.gas_constant = MOLAR_GAS_CONSTANT / equation.molar_mass(z)
        self.mixing_entropy = equation.mixing_entropy(x)
        self.critical_temperature = weighted(z, [part.critical_temperature for part in parts])
        self.critical_pressure = weighted(z, [part.critical_pressure for part in parts])
        self.min_temperature = max(part.min_temperature for part in parts)
        self.max_temperature = min(part.max_temperature for part in parts)
        self.max_pressure = self.max_saturation_pressure = min(part.max_pressure for part in parts)
        self.min_saturation_pressure = min(part.min_saturation_pressure for part in parts)
        self.stability_temperature = lowest_stability_temperature(equation.names)
        self.edges: list[tuple[Value, int, Block]] = []
        """The pressure, the side and the block of each bubble and dew point."""

    def at(self, value: Callable[[Value], float]) -> Mixture:
        """On numbers, at the composition that an evaluator of expressions gives."""
        return mixture_at(self.equation, min(max(float(value(self.x)), 0.0), 1.0))


class Edges:
    """A mixture's `Saturation` at one pressure. Each side is built when it is first asked for.

    Its block stands beside the pressure if that is a variable, and otherwise in `home`.
    """

    def __init__(self, mixture: VariableMixture, p: Value, home: Block, name: str = "edge") -> None:
        self.mixture, self.p, self.home, self.name = mixture, p, home, name
        if hasattr(p, "fixed"):
            self.home, self.name = p.parent_block(), p.local_name

    T_bubble = property(lambda self: self.side(BUBBLE).T)
    T_dew = property(lambda self: self.side(DEW).T)
    h_liquid = property(lambda self: self.side(BUBBLE).h)
    h_vapour = property(lambda self: self.side(DEW).h)
    s_liquid = property(lambda self: self.side(BUBBLE).s)
    s_vapour = property(lambda self: self.side(DEW).s)
    rho_liquid = property(lambda self: exp(self.side(BUBBLE).log_density))
    rho_vapour = property(lambda self: exp(self.side(DEW).log_density))

    def side(self, beta: int) -> Wet:
        """The bubble point or the dew point, by its share of vapour."""
        block = self._block(beta)
        if block is None:
            mixture, block = self.mixture, Block(concrete=True)
            self.home.add_component(self._name(beta), block)
            block.found = _add_equilibrium(block, mixture, self.p, "beta", beta)
            least = least_gap(mixture.equation, mixture.x) * (DEW_SLACK if beta == DEW else 1)
            block.subcritical = Constraint(expr=block.gap >= least, doc="The phases stay unlike")
            mixture.edges.append((self.p, beta, block))
        return block.found

    def having(self, known: str, value: Value) -> Wet | None:
        """The side whose h or s this very expression is, if there is one."""
        built = [block.found for block in map(self._block, (BUBBLE, DEW)) if block is not None]
        return next((side for side in built if getattr(side, known) is value), None)

    def _name(self, beta: int) -> str:
        return f"{self.name}_{'dew' if beta == DEW else 'bubble'}_point"

    def _block(self, beta: int) -> Block:
        return self.home.component(self._name(beta))


def add_wet(block: Block, mixture: VariableMixture, p: Value, known: str, value: Value) -> Wet:
    """The equilibrium with a given "h" or "s". Its variables and equations go in `block`."""
    edge = Edges(mixture, p, block).having(known, value)
    return edge or _add_equilibrium(block, mixture, p, known, value)


def share_edges(mixture: VariableMixture, model: Block) -> None:
    """Where equations make several pressures one, let one bubble and one dew point serve them."""
    joined = ComponentMap()

    def leader(p: Value) -> Value:
        return leader(joined[p]) if p in joined else p

    for constraint in model.component_data_objects(Constraint, active=True):
        relation = constraint.expr
        is_equation = isinstance(relation, EqualityExpression)
        if is_equation and all(hasattr(x, "fixed") for x in relation.args):  # of two variables
            a, b = map(leader, relation.args)
            if a is not b:
                joined[a] = b

    first: dict[tuple[int, int], Block] = {}
    for p, beta, block in mixture.edges:
        original = first.setdefault((id(leader(p)), beta), block)
        if original is not block:
            for constraint in block.component_objects(Constraint):
                constraint.deactivate()
            same = dict(enumerate(a == b for a, b in zip(original.node, block.node, strict=True)))
            block.same = Constraint(list(same), rule=same)


def _add_equilibrium(
    block: Block, mixture: VariableMixture, p: Value, known: str, to: Value
) -> Wet:
    def guess(row: int) -> Callable[[Any], float]:
        return lambda value: _node(mixture.at(value), value(p), known, value(to))[row]

    beta = to
    if known != "beta":
        block.vapour_fraction = beta = Unknown(guess(BETA), -OVERSHOOT, 1 + OVERSHOOT, scale=1)
    block.T = Unknown(guess(TEMPERATURE), lower=0.5 * mixture.min_temperature, scale=30)
    block.log_liquid_density = Unknown(guess(LIQUID), scale=0.5)
    block.gap = Unknown(guess(GAP), lower=LEAST_GAP, scale=0.5)
    block.node = [block.T, block.log_liquid_density, block.gap]
    for i in range(1, len(mixture.parts) + 1):
        block.node.append(Unknown(guess(GAP + i), scale=1))
        block.add_component(f"log_K_{i}", block.node[-1])

    found = Balance.of(formula(mixture.equation.balance)(mixture.x, beta, *block.node))
    block.liquid_pressure = Constraint(expr=found.liquid_pressure == p, doc="The equation of state")
    block.vapour_pressure = Constraint(expr=found.vapour_pressure == p, doc="The equation of state")
    rows = dict(enumerate(mismatch == 0 for mismatch in found.mismatches))
    block.equilibrium = Constraint(list(rows), rule=rows, doc="Each part has one fugacity")
    if known != "beta":
        block.given = Constraint(expr=getattr(found, known) == to, doc=f"It has the given {known}")
    return Wet(found.h, found.s, block.T, found.log_density)


@lru_cache(maxsize=16)
def _node(mixture: Mixture, p: float, known: str, value: float) -> Array:
    """The equilibrium with this value, or else the nearer of the bubble and dew points."""
    within = np.clip([p], mixture.min_saturation_pressure, mixture.critical_pressure)
    share = value
    if known != "beta":
        offset = mixture.mixing_entropy if known == "s" else 0.0
        bubble, dew = mixture.saturation(p).ends(known)
        share = (value + offset - bubble) / (dew - bubble)
    if not 1e-9 < share < 1 - 1e-9:
        share = 1.0 if share > 0.5 else 0.0
        known, value = "beta", share
    return mixture.envelope.inside(within, known, np.array([value]), np.array([share]))[:, 0]
