"""A scenario: how long a transient runs, what changes in it, and what controls the plant."""

import os
from collections.abc import Callable, Collection, Container, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from ..errors import CaseError, suggestion
from . import units
from .case import Case
from .conversion import to_si
from .entries import flatten, is_free
from .files import Read, read_toml
from .registry import Quantity
from .schedule import Change, read_series

ScenarioLike: TypeAlias = Mapping[str, Any] | str | os.PathLike[str]
SETPOINT, FLOW = "setpoint", "mass_flow"
SWITCHES = ("feedforward", "preview")
METHODS = ("pid", "optimal", "nmpc")
ENTRIES = ("format", "duration", "interval", "tolerance", "control", "steps", "ramps", "series")
MOST_ROWS, MOST_SAMPLES = 1_000_000, 1000  # of a run, and of one optimal-control problem


class ControlLimits(NamedTuple):
    """How far a control may go, and how far in one second."""

    min: float | None = None
    max: float | None = None
    rate: float | None = None

    def allow(self, value: float) -> bool:
        return (self.min is None or value >= self.min) and (self.max is None or value <= self.max)


@dataclass(frozen=True)
class Control:
    """The section `[control]` of a scenario, in SI."""

    method: str = "pid"
    hold: str = FLOW
    setpoint: float | None = None
    guard: float | None = 5.0
    """The least superheat."""
    band: float | None = None
    integral_time: float | None = None
    derivative_time: float = 0.0
    feedforward: bool = True
    moves: Mapping[str, ControlLimits] = field(default_factory=dict)
    sample: float = 5.0
    horizon: float = 60.0
    preview: bool = True


@dataclass(frozen=True)
class Scenario:
    duration: float
    interval: float
    tolerance: float
    control: Control
    changes: tuple[Change, ...]
    start: Mapping[str, float]
    """Where recorded series begin."""
    notes: tuple[str, ...] = ()


def read_scenario(source: ScenarioLike, case: Case) -> Scenario:
    """From a TOML file, or a dict of its shape. Reports every error."""
    if isinstance(source, Mapping):
        return _Reader(case, Path(), bare_is_si=True).scenario(source)
    if not isinstance(source, str | os.PathLike):
        raise CaseError(f"A {type(source).__name__} is not a scenario. Give a path or a dict.")
    return read_toml(Path(source), _Reader(case, Path(source).parent, bare_is_si=False).scenario)


class _Reader:
    """Gathers every error. In place of a wrong entry it goes on with one that does no harm."""

    def __init__(self, case: Case, folder: Path, bare_is_si: bool) -> None:
        self.case, self.folder, self.bare_is_si = case, folder, bare_is_si
        self.errors: list[str] = []
        self.notes: list[str] = []

    def scenario(self, tree: Mapping[str, Any]) -> Scenario:
        tree = self.table("", tree, ENTRIES)
        control = self.control(tree.get("control", {}))
        changes, start = self.attempt(lambda: self.series(tree.get("series"), control)) or ([], {})
        for kind in ("steps", "ramps"):
            listed = tree.get(kind, [])
            is_ramp = kind == "ramps"
            for i, entry in enumerate(listed if isinstance(listed, list | tuple) else [listed], 1):
                changes += self.change(f"{kind}[{i}].", entry, is_ramp, control, start)
        recorded = max((change.end for change in changes if change.name in start), default=None)
        duration = self.positive("duration", tree.get("duration", recorded and f"{recorded} s"))
        interval = self.positive("interval", tree.get("interval", "1 s"))
        tolerance = self.positive("tolerance", tree.get("tolerance", 1e-7), units.NUMBER)
        if not self.errors:
            self.check_size(duration, interval, tolerance, control)
        if self.errors:
            raise CaseError("\n".join(self.errors))
        if late := {x.name for x in changes if x.start >= duration and x.name not in start}:
            self.notes.append(f"A change of {min(late)} comes after the end of the run.")
        return Scenario(
            duration, interval, tolerance, control, tuple(changes), start, tuple(self.notes)
        )

    def control(self, section: object) -> Control:
        tree = self.table("control.", section, Control.__dataclass_fields__)
        found: dict[str, Any] = {n: tree[n] for n in ("method", "hold", *SWITCHES) if n in tree}
        found["method"] = method = str(found.get("method", METHODS[0])).lower()
        if method not in METHODS:
            self.errors.append(f'control.method = "{method}" is not one of {", ".join(METHODS)}.')
        for name in (name for name in SWITCHES if not isinstance(found.get(name, True), bool)):
            self.errors.append(f"control.{name} must be true or false.")
        if method in METHODS[1:] and (unused := {"hold", "setpoint"} & tree.keys()):
            self.notes.append(f"control.{min(unused)} is for a PID, and a plan does not use it.")
        found["hold"] = _canonical(str(found.get("hold", FLOW)))
        kind = self.kind(found["hold"], "control.hold: ")
        if "setpoint" in tree and kind:
            found["setpoint"] = self.number("control.setpoint", tree["setpoint"], kind)
        kinds = dict.fromkeys(("integral_time", "derivative_time", "sample", "horizon"), units.TIME)
        kinds["guard"] = units.DIFFERENCE
        if kind:
            kinds["band"] = units.difference_of(kind)
        for name in kinds.keys() & tree.keys():
            given, may_be_zero = tree[name], name == "derivative_time"
            if name == "guard" and (given is False or is_free(given)):
                found[name] = None
            else:
                found[name] = self.positive(f"control.{name}", given, kinds[name], may_be_zero)
        return Control(**found, moves=self.moves(tree.get("moves", {})))

    def moves(self, given: object) -> dict[str, ControlLimits]:
        """A list of names, or a table of their limits."""
        given = {name: {} for name in given} if isinstance(given, list | tuple) else given
        limits: dict[str, dict[str, float]] = {}
        for key, value in _leaves(self.table("control.moves.", given)):
            name, _, side = key.rpartition(".")
            name, side = (name, side) if side in ControlLimits._fields else (key, "")
            kind, own = self.kind(name, "control.moves: "), limits.setdefault(_canonical(name), {})
            if kind and side:
                own[side] = self.positive(f"control.moves.{key}", value, kind)
            elif kind and value != {}:
                self.errors.append(f"control.moves.{key} takes a table of min, max and rate.")
            if own.get("min", 0) >= own.get("max", float("inf")):
                self.errors.append(f"control.moves.{name}.min is not below its max.")
        return {name: ControlLimits(**own) for name, own in limits.items()}

    def change(
        self, where: str, tree: object, is_ramp: bool, control: Control, recorded: Container[str]
    ) -> list[Change]:
        """One step or ramp, with a change for each name that it sets."""
        tree = self.table(where, tree, ("time", "set", "duration") if is_ramp else ("time", "set"))
        time = self.number(f"{where}time", tree.get("time"), units.TIME)
        end = time + (self.positive(f"{where}duration", tree.get("duration")) if is_ramp else 0)
        if time < 0 or not tree.get("set"):
            self.errors.append(f"{where[:-1]} needs a time of 0 s or later, and something to set.")
        found = []
        for key, given in flatten(self.table(f"{where}set.", tree.get("set", {}))):
            name = control.hold if key in (SETPOINT, f"control.{SETPOINT}") else _canonical(key)
            if not self.kind(name, f"{where}set: "):
                continue
            change = partial(self.case.changed, {name: given}, bare_is_si=self.bare_is_si)
            changed = self.attempt(change, f"{where}set: ")
            if changed and (name not in changed.entries or name in recorded):
                self.errors.append(f"{where}set: {key} needs one value, and no series beside it.")
            elif changed:
                target = SETPOINT if name == control.hold else name
                found.append(Change(time, end, target, changed[name]))
        return found

    def series(self, source: object, control: Control) -> tuple[list[Change], dict[str, float]]:
        if source is None:
            return [], {}
        source = self.folder / source if isinstance(source, str | os.PathLike) else source
        changes, start = read_series(source, self.case, self.notes)

        def renamed(name: str) -> str:
            return SETPOINT if _canonical(name) == control.hold else _canonical(name)

        changes = [change._replace(name=renamed(change.name)) for change in changes]
        return changes, {renamed(name): value for name, value in start.items()}

    def check_size(
        self, duration: float, interval: float, tolerance: float, control: Control
    ) -> None:
        span = {"pid": 0, "optimal": duration, "nmpc": control.horizon}[control.method]
        if duration / min(interval, control.sample if span else interval) > MOST_ROWS:
            self.errors.append(f"A run has at most {MOST_ROWS} rows. Give a longer interval.")
        if span / control.sample > MOST_SAMPLES:
            self.errors.append(
                f"A plan has at most {MOST_SAMPLES} samples. Give a longer control.sample."
            )
        if not 1e-10 <= tolerance <= 1e-3:
            self.errors.append("tolerance must lie from 1e-10 to 1e-3.")

    def table(self, where: str, tree: object, known: Collection[str] = ()) -> Mapping[str, Any]:
        if not isinstance(tree, Mapping):
            self.errors.append(f"{where[:-1]} must be a table.")
            return {}
        for name in tree.keys() - set(known) if known else ():
            self.errors.append(f"{where}{name} is not a known name.{suggestion(str(name), known)}")
        return tree

    def kind(self, name: str, where: str) -> units.Kind | None:
        declared = self.attempt(lambda: self.case.declared(name), where)
        if declared and not (isinstance(declared, Quantity) and name in self.case.names):
            self.errors.append(f"{where}{name} is not a quantity of this plant.")
            return None
        return declared.kind if isinstance(declared, Quantity) else None

    def number(self, name: str, given: object, kind: units.Kind) -> float:
        if given is None:
            self.errors.append(f"{name} is missing.")
            return 1.0
        shown = f'{name} = "{given}" ' if isinstance(given, str) else f"{name} = {given} "
        found = self.attempt(lambda: to_si(given, kind, bare_is_si=self.bare_is_si), shown)
        return 1.0 if found is None else found

    def positive(
        self, name: str, given: object, kind: units.Kind = units.TIME, may_be_zero: bool = False
    ) -> float:
        value = self.number(name, given, kind)
        if value < 0 or (value == 0 and not may_be_zero):
            self.errors.append(f"{name} must be above zero.")
        return value

    def attempt(self, read: Callable[[], Read], prefix: str = "") -> Read | None:
        try:
            return read()
        except CaseError as error:
            self.errors += [prefix + line for line in str(error).splitlines()]
            return None


def _canonical(name: str) -> str:
    """Only presets run in time, and a preset's pump has the whole flow."""
    return FLOW if name == "pump.flow" else name


def _leaves(tree: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, object]]:
    """Dotted names and their values. An empty table is a value."""
    for key, value in tree.items():
        if isinstance(value, Mapping) and value:
            yield from _leaves(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value
