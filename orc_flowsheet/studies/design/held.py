"""The fixed results that a plant keeps. Each uses up a control, and there are only so many."""

from collections.abc import Mapping

from ...cases.case import Case
from ...cases.entries import FREE
from ...cases.registry import Role, split_limit
from ...errors import OrcError, OverspecifiedError
from ...flowsheet.setup import SETTLES_COOLING, prepare
from ...flowsheet.solve.cache import ONE_AT_A_TIME, compile_flowsheet
from ...flowsheet.solve.point import Point

SET_POINTS = (".superheat", ".subcooling")
"""What plants usually hold, and every one has the controls for."""


def held_note(plant: Case) -> list[str]:
    """What to say when it is saved, if anything."""
    of_liquid_loops = _pressures_of_liquid_loops(plant)
    held = [name for name in held_results(plant) if name not in of_liquid_loops]
    if not held:
        return []
    return [
        f"The plant holds {', '.join(held)} at every point, and each uses up a control. For a "
        'value of the design point alone, write { design = "..." } in the case.'
    ]


def _pressures_of_liquid_loops(plant: Case) -> list[str]:
    """They state a loop's pressure and what its pipes lose, and so take no control."""
    loops = [x for x in plant.network.circuits if not (x.is_cycle or x.boundaries)]
    names = ("inlet_pressure", "outlet_pressure", "pressure_rise")
    return [f"{pump}.{name}" for loop in loops for pump in loop.pumps for name in names]


def held_results(plant: Case) -> list[str]:
    """The results that a plant fixes, but for the usual set points."""
    return [name for name in plant.numbers if is_held(plant, name)]


def is_held(plant: Case, name: str) -> bool:
    if split_limit(name)[1] or name.endswith(SET_POINTS):
        return False
    declared = plant.quantity(name)
    return declared.role is Role.RESULT and not declared.design_only


def operable(
    plant: Case, design: Point, values: Mapping[str, float], had_design_values: bool
) -> tuple[Case, list[str]]:
    """The plant without the fixed results that it could not hold, and their names."""
    freed: list[str] = []
    if had_design_values:
        plant = _with_finite_cooling(plant, values)
    while (freed or held_results(plant)) and (surplus := _surplus(plant, design)):
        names = [name for name in surplus if not name.endswith(SET_POINTS)] or surplus[:1]
        plant = _with_finite_cooling(plant.changed(dict.fromkeys(names, FREE)), values)
        freed += names
    return plant, freed


def _surplus(plant: Case, design: Point) -> list[str]:
    """The fixed results among which there are too many."""
    try:
        setup = prepare(plant)
        is_alike = setup.layout is design.setup.layout
        with ONE_AT_A_TIME:
            compile_flowsheet(setup.in_phases(design.setup.pattern) if is_alike else setup)
    except OverspecifiedError as error:
        return [name for name in error.names if plant.quantity(name).role is Role.RESULT]
    except OrcError:  # for operation to explain
        pass
    return []


def _with_finite_cooling(plant: Case, values: Mapping[str, float]) -> Case:
    """A sink that costs nothing to move can move no more than it did at the design point."""
    return plant.changed(
        {
            f"{sink}.flow.max": values[f"{sink}.flow"]
            for sink in plant.network.of_type("sink")
            if values.get(f"{sink}.draught") is None
            and not any(plant.entries.get(f"{sink}.{name}") for name in SETTLES_COOLING)
        }
    )
