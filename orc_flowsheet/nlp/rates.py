"""Time derivatives for a transient model: its states, and the chain rule."""

from dataclasses import dataclass
from typing import Any

from pyomo.core import Block, Constraint, Var
from pyomo.dae import ContinuousSet, DerivativeVar

from .maths import Value
from .unknown import Unknown


@dataclass(frozen=True)
class Moving:
    """A value and its rate of change. Sums and products of these carry their rates along."""

    value: Value
    rate: Value = 0.0

    def __add__(self, other: "Moving") -> "Moving":
        return Moving(self.value + other.value, self.rate + other.rate)

    def __sub__(self, other: "Moving") -> "Moving":
        return Moving(self.value - other.value, self.rate - other.rate)

    def __mul__(self, other: "Moving") -> "Moving":
        return Moving(self.value * other.value, self.rate * other.value + self.value * other.rate)


def add_rate(parent: Any, name: str, state: Any, scale: float) -> Moving:
    """Make a variable a state. `scale` is a large change of it in one second.

    The equations are written for one instant, the first of a `ContinuousSet`; an integrator or a
    collocation repeats them. The row `at_rest` holds the rate at zero, to find the steady state.
    """
    block = Block(concrete=True)
    parent.add_component(f"{name}_motion", block)
    block.time = ContinuousSet(bounds=(0, 1))
    block.state = Var(block.time)
    block.derivative = DerivativeVar(block.state, wrt=block.time)
    block.rate = Unknown(0.0, scale=scale)
    block.is_state = Constraint(expr=state == block.state[0])
    block.is_rate = Constraint(expr=block.rate == block.derivative[0])
    block.at_rest = Constraint(expr=block.rate == 0)
    return Moving(state, block.rate)
