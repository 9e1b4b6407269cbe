"""Put a case's values and limits on a flowsheet: as they stand, elastic, or shared by periods."""

from typing import Any

from pyomo.core import Block, Constraint, Param

from ..cases.registry import Quantity, Role, split_limit
from ..cases.units import FRACTION, NUMBER
from ..nlp.maths import Value, log
from ..nlp.unknown import Unknown

LARGE_CHANGE = 30.0  # K; in other quantities, the value's own size
LEAST_RATIO, LEAST_OTHER = 0.1, 1e-6  # added to that size, so that a zero can give way too


class Specs:
    """The constraints that stand for values and limits, and the inputs that they read."""

    def __init__(self, block: Block) -> None:
        self.block = block
        self.inputs: dict[str, Any] = {}
        """The fixed variable or the parameter behind each value and limit."""
        self.limits: dict[str, list[Any]] = {}
        self.relaxed: dict[str, Value] = {}
        """What each elastic value or limit has given way to."""
        self.concessions: list[Value] = []
        self.shared: dict[str, Any] = {}
        """The variable behind each piece of hardware that periods share."""
        self.drift: Value = 0.0
        """How far those are from their start."""

    def impose(self, key: str, declared: Quantity, targets: list[Value], value: float) -> None:
        """Fix a variable where there is one, and otherwise add a constraint."""
        if not side_of(key, declared) and hasattr(targets[0], "fixed"):
            targets[0].fix(value, skip_validation=True)
            self.inputs[key] = targets[0]
        else:
            self.constrain(key, declared, targets, self.parameter(key, value))

    def suggest(self, key: str, declared: Quantity, targets: list[Value], value: float) -> None:
        """Make a value or a limit elastic.

        The inputs `key up` and `key down` say how far it may give, and `key price` at what cost.
        """
        given, side = self.parameter(key, value), side_of(key, declared)
        price = self.parameter(f"{key} price", 1.0)
        if declared.kind.si == "K":
            unit: Value = LARGE_CHANGE
        else:
            unit = abs(given) + (
                LEAST_RATIO if declared.kind in (FRACTION, NUMBER) else LEAST_OTHER
            )
        self.relaxed[key] = given
        for way, sign, useless_for in (("up", 1, "min"), ("down", -1, "max")):
            if side == useless_for:
                continue
            room = self.parameter(f"{key} {way}", 0.0)
            concession = Unknown(0.01, lower=0, upper=room / unit, scale=1)
            self.block.add_component(f"{_label(key)}_{way}", concession)
            self.concessions.append(price * concession)
            self.relaxed[key] = self.relaxed[key] + sign * unit * concession
        self.constrain(key, declared, targets, self.relaxed[key])

    def share(self, key: str, declared: Quantity, targets: list[Value], start: float) -> None:
        """Tie a size to a variable that all the periods will have in common."""
        self.shared[key] = Unknown(None, max(declared.valid[0], 0), declared.valid[1])
        self.block.add_component(f"{_label(key)}_shared", self.shared[key])
        self.constrain(key, declared, targets, self.shared[key])
        self.drift += log(self.shared[key] / self.parameter(key, start)) ** 2

    def parameter(self, key: str, value: float) -> Any:
        self.inputs[key] = Param(initialize=value, mutable=True)
        self.block.add_component(f"{_label(key)}_value", self.inputs[key])
        return self.inputs[key]

    def constrain(self, key: str, declared: Quantity, targets: list[Value], to: Value) -> None:
        side = side_of(key, declared)
        rows = [{"": x == to, "min": x >= to, "max": x <= to}[side] for x in targets]
        constraint = Constraint(range(len(rows)), rule=dict(enumerate(rows)))
        self.block.add_component(_label(key), constraint)
        if side:
            self.limits[key] = list(constraint.values())


def side_of(key: str, declared: Quantity) -> str:
    """For a limit "min" or "max", and for a fixed value ""."""
    return "min" if declared.is_minimum else split_limit(key)[1]


def is_negotiable(key: str, declared: Quantity) -> bool:
    """Limits, settings and chosen results are; the site, the constants and the hardware are not."""
    return declared.role in (Role.RESULT, Role.SETTING) or bool(side_of(key, declared))


def _label(key: str) -> str:
    return key.replace(".", "_").replace(" ", "_")
