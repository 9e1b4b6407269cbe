"""What a study gives back."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..cases.case import Case
from ..cases.frozen import FrozenDict
from ..cases.network import Network
from ..cases.registry import Quantity
from ..cases.units import NUMBER, Kind
from ..components.exchanger.pinch import Profile
from ..errors import mere_notes, suggestion
from .assumptions import Assumptions, NetPower
from .corrections import Correction
from .display import Displayed
from .extrapolation import cost_warnings
from .flags import Flag, flags_of
from .ideal_defaults import ideal_defaults
from .piping import Piping
from .states import state_frame
from .unit_systems import Units

if TYPE_CHECKING:
    import pandas as pd

    from ..flowsheet.solve.point import Point

OWN_OBJECTIVE = "objective"


@dataclass(frozen=True, eq=False, repr=False)
class Result(Displayed):
    """An unchanging snapshot of a checked optimum, in SI. `result["net_power"]` reads a value."""

    objective: str
    """The name of what was optimised."""
    values: Mapping[str, Any]
    """Every quantity by its dotted name; None where it has no meaning."""
    sensitivities: Mapping[str, float]
    """d(objective)/d(input) with everything re-optimised, for each fixed value and limit."""
    active_limits: tuple[str, ...]
    """The limits that bind, such as "condenser.pinch"."""
    warnings: tuple[str, ...]
    """Doubts about the answer, with its flags and its notes."""
    solver: str
    """What solved it: Ipopt with its route, or Newton steps from a warm start."""
    case: Case
    """What was solved."""
    plant: Case
    """The case with its hardware filled in."""
    profiles: Mapping[str, Profile] = field(default_factory=FrozenDict)
    """Both streams along each exchanger, on the grid on which its pinch was checked."""
    idle: tuple[str, ...] = ()
    """The components that were on offer, but are left out or bypassed."""
    sense: int = 1
    """+1 if the objective was maximised, and −1 if minimised."""
    status: str = "optimal"
    piping: Piping = None  # type: ignore[assignment]
    point: "Point" = None  # type: ignore[assignment]
    """Internal: the solved NLP, from which derivatives follow. A pickle leaves it out."""
    solve_again: NetPower | None = None
    """Internal: what finds the costs of its assumptions."""
    find_corrections: "Callable[[Result], tuple[Correction, ...]] | None" = None
    """Internal: what finds its correction curves."""
    shown_in: Units = Units.METRIC

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"point": None}

    @property
    def cycle(self) -> str:
        """The kind of cycle, which the case may have left to "auto". Of several, the first's."""
        return self.case[self.case.loop_entry(self.network.cycles[0], "cycle")]

    @property
    def network(self) -> Network:
        """The components and pipes through which something flows."""
        return self.piping.network

    @property
    def streams(self) -> "pd.DataFrame":
        """A row for each pipe, in SI. `to` is empty where a stream leaves the plant."""
        return self.piping.frame()

    def __getitem__(self, name: str) -> Any:
        if name not in self.values:
            raise KeyError(f"This result has no {name}.{suggestion(str(name), self.values)}")
        return self.values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.values)

    def __contains__(self, name: object) -> bool:
        return name in self.values

    @cached_property
    def units(self) -> Mapping[str, str]:
        """The SI unit of each value."""
        return FrozenDict({name: self.quantity(name).kind.si for name in self.values})

    @property
    def flags(self) -> list[Flag]:
        """What an experienced engineer would query. Each is among the warnings too."""
        return flags_of(self.case, self.values)

    @property
    def notes(self) -> list[str]:
        """Those of the warnings that only say what was done."""
        return mere_notes(self.warnings)

    @cached_property
    def assumptions(self) -> Assumptions:
        """The ideal defaults on which the answer rests, by the entries that would replace them."""
        defaults = ideal_defaults(self.case, self.values, self.piping)
        return Assumptions(defaults, self.case, self["net_power"], self.solve_again)

    @cached_property
    def corrections(self) -> tuple[Correction, ...]:
        """The built plant's net power in other air and at part load. The first use solves."""
        return self.find_corrections(self) if self.find_corrections else ()

    @property
    def states(self) -> "pd.DataFrame":
        """A row for each state of a working fluid, in SI. `number` is its label in the plots."""
        return state_frame(self.piping)

    @property
    def components(self) -> "pd.DataFrame":
        """A row for each component and a column for each of their quantities, in SI."""
        import pandas as pd

        flowing = self.network.types
        rows: dict[str, dict[str, float]] = {x: {} for x in self.case.components if x in flowing}
        si = {}
        for name, value in self.values.items():
            component, _, quantity = name.partition(".")
            if component in rows and value is not None:
                rows[component][quantity] = value
                si[quantity] = self.units[name]
        frame = pd.DataFrame(rows.values(), pd.Index(list(rows), name="component"))
        frame.attrs["units"] = si
        return frame

    def quantity(self, name: str) -> Quantity:
        """The declaration behind a value, a sensitivity or a limit."""
        if name == OWN_OBJECTIVE:
            return Quantity(NUMBER, "An objective written in Pyomo")
        return self.case.quantity(name)

    def kind(self, name: str) -> Kind:
        """With the unit in which it is shown."""
        return self.shown_in.of(self.quantity(name).kind, name)

    def to_dict(self) -> dict[str, Any]:
        """Plain data in SI, ready for JSON."""
        return {
            "status": self.status,
            "objective": self.objective,
            "cycle": self.cycle,
            "values": dict(self.values),
            "units": dict(self.units),
            "sensitivities": dict(self.sensitivities),
            "active_limits": list(self.active_limits),
            "warnings": list(self.warnings),
            "notes": self.notes,
            "flags": {flag.name: flag.topic for flag in self.flags},
            "cost_warnings": cost_warnings(self.values),
            "assumptions": self.assumptions.to_dict(with_costs=False),
            "solver": self.solver,
            "streams": self.piping.rows(),
        }

    def __repr__(self) -> str:
        best = self.kind(self.objective).show(self[self.objective])
        return f"<Result: {self.status}, {self.objective} = {best}>"


def in_declared_order(case: Case, values: Mapping[str, float]) -> FrozenDict:
    names = case.names.quantities
    return FrozenDict(zip(names, map(values.get, names), strict=True))
