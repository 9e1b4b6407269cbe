"""Everything in one fluid's file that describes its thermodynamics."""

from typing import Any

import CoolProp.CoolProp as CP

from ..fluid import Fluid
from .accuracy import measure_errors
from .curves import fit_saturation
from .equation import convert_equation, coolprop_record


def describe_fluid(name: str) -> dict[str, Any]:
    state, equation = CP.AbstractState("HEOS", name), coolprop_record(name)["EOS"][0]
    data = {
        "name": name,
        "source": {
            "coolprop": CP.get_global_param_string("version"),
            "equation_of_state": equation["BibTeX_EOS"],
        },
        "constants": {
            "critical_temperature": state.T_critical(),
            "critical_pressure": state.p_critical(),
            "critical_density": state.rhomass_critical(),
            "gas_constant": state.gas_constant() / state.molar_mass(),
        },
        "range": {
            "min_temperature": state.Tmin(),
            "max_temperature": state.Tmax(),
            "max_pressure": state.pmax(),
        },
        "helmholtz": convert_equation(name),
        "saturation": fit_saturation(name),
    }
    return data | {"errors": measure_errors(Fluid.from_data(data))}
