"""The plant that a design leaves."""

from dataclasses import replace
from functools import cache

from ...cases.case import Case
from ...cases.entries import FREE, forms
from ...cases.frozen import FrozenDict
from ...cases.registry import COUNT_INCOME, DESIGN, Model, Quantity, Role
from ...flowsheet.astolfi_purchases import ratings_of
from ...flowsheet.composition import as_charged
from ...results.result import Result
from .held import operable


def with_plant(result: Result, built: Case) -> Result:
    """`built` is the result's case, without the parts that the design has turned down."""
    plant, freed = _plant_of(built, result), list[str]()
    if result.case.unsized:
        plant, freed = operable(plant, result.point, result.values, bool(built.design_values))
    warnings = list(result.warnings)
    if freed:
        warnings.append(
            f"The plant has too few controls to hold {', '.join(freed)}, so they are free in "
            'operation. To say so yourself, write { design = "..." } for each of them.'
        )
    return replace(result, plant=plant, warnings=tuple(warnings))


def _plant_of(case: Case, result: Result) -> Case:
    """The case with its hardware filled in, and without the assumptions that led to it."""
    entries = dict(case.entries)
    if result.case.unsized:  # a plant states what its second branch only followed
        followers = result.point.setup.followers
        entries |= {key: result.point.setup.specs[key] for key in followers}
        ratings = [f"{x}.{name}" for x in case.types for name in ratings_of(case, x)]
        entries |= {name: max(result[name], 0.0) for name in ratings if result[name] is not None}
    for component in case.unsized:
        for local, declared in _settled_by_design(case.model(component)).items():
            name = f"{component}.{local}"
            keeps_limits = declared.role is Role.SETTING and case.mentions(name)
            is_hardware = declared.role is not Role.RESULT and not keeps_limits
            if declared.design_only or not keeps_limits:
                for key in forms(name):
                    entries.pop(key, None)
            is_absent = result[name] is None or (declared.is_loss and not result[name])
            if is_hardware and not (declared.design_only or is_absent):
                entries[name] = result[name]
    plant = Case(FrozenDict(entries)).changed(as_charged(case, result.point.setup.fluids))
    if not result.case.unsized:
        return plant
    # What the hardware alone settles is no longer open. It pays best with the most sales.
    settled = dict.fromkeys(plant.costs_weighed, FREE)
    objective = result.quantity(result.objective)
    settled |= {f"{name}.{DESIGN}": FREE for name in plant.design_values}
    if plant.customers and result.objective in COUNT_INCOME:
        settled["objective"] = "income"
    elif objective.is_cost or objective.design_only:
        settled["objective"] = FREE
    return plant.changed(settled)


@cache
def _settled_by_design(model: Model) -> dict[str, Quantity]:
    """Its hardware and settings, and the results that only led to them."""
    assumed = {what.assumes for what in model.quantities().values()}
    return {
        name: declared
        for name, declared in model.quantities().items()
        if declared.role is not Role.RESULT or declared.design_only or name in assumed
    }
