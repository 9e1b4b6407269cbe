"""What a release offers and answers, as plain data.

`python tests/release/record.py FOLDER` writes it down, with the release itself installed. The tests
ask today's code the same questions. A recorded folder is never edited.
"""

import inspect
import json
import re
import sys
from pathlib import Path

import click
from pyomo.network import Arc, Port

import orc_flowsheet as orc
from orc_flowsheet.cli import main

SIMPLE = {f"{name}.model": "simple" for name in ("evaporator", "expander", "condenser", "pump")}
RECUPERATOR = {"recuperator": True}
DUAL = {"layout": "dual-pressure", "source.outlet_temperature.min": "50 degC"}
BUNDLED = (
    *("air-cooled-fixed-nozzle", "air-cooled-screw", "air-cooled-variable-nozzle"),
    *("flue-gas", "flue-gas-cost", "geothermal-subcritical", "geothermal-subcritical-plant"),
    *("geothermal-transcritical", "geothermal-transcritical-plant", "scroll-rig"),
)
SUB, TRANS = "geothermal-subcritical", "geothermal-transcritical"
CASES = {name: (name, {}) for name in BUNDLED} | {
    "simple": (SUB, SIMPLE),
    "recuperator": (SUB, SIMPLE | RECUPERATOR),
    "recuperator-left-out": (SUB, SIMPLE | {"recuperator.pinch": "60 K"}),
    "recuperator-of-plates": (SUB, SIMPLE | {"recuperator.model": "plate"}),
    "dual-pressure": (SUB, SIMPLE | DUAL),
    "dual-pressure-recuperator": (SUB, SIMPLE | DUAL | RECUPERATOR),
    "transcritical-recuperator": (TRANS, SIMPLE | RECUPERATOR),
    "transcritical-dual-pressure": (TRANS, SIMPLE | DUAL | {"lp_pump.flow.min": "1 kg/s"}),
    "auto": (TRANS, SIMPLE | {"cycle": "auto"}),
}
COLD_DAY = {"sink.temperature": "12 degC"}
PLANTS = {  # of 0.2.0: a case, the changes to it, and the conditions at which its plant is run
    "gas-engine": ("gas-engine", {}, COLD_DAY),
    "biomass-chp": ("biomass-chp", {}, {}),
    "two-phase-well": ("two-phase-well", {}, COLD_DAY),
    "geothermal-10mw": ("geothermal-10mw", {}, COLD_DAY),
    "mixture": (SUB, SIMPLE | {"fluid": "Isobutane[0.8]&Isopentane[0.2]"}, COLD_DAY),
}
SCENARIO = {
    "duration": "60 s",
    "steps": [{"time": "10 s", "set": {"source.temperature": "145 degC"}}],
}


def answer(result):
    return {
        "cycle": result.cycle,
        "objective": result.objective,
        "values": dict(result.values),
        "units": dict(result.units),
        "sensitivities": dict(result.sensitivities),
        "active_limits": sorted(result.active_limits),
        "idle": sorted(result.idle),
        "states": result.states["number"].to_dict(),
        "components": list(result.components.index),
    }


def conditions(name):
    """A colder day, but for the plant whose fixed results leave it no control."""
    return {} if name == "flue-gas" else COLD_DAY


def studies():
    """One figure or more from each study that is neither a design nor an operating point."""
    day = {"sink.temperature": [273.15 + hour for hour in range(24)]}
    year = orc.annual("air-cooled-variable-nozzle", day, exact=True)
    run = orc.simulate("scroll-rig", SCENARIO)
    ranking = orc.screen("flue-gas", fluids=["Benzene", "Toluene"], cycles=["subcritical"])
    front = orc.pareto("flue-gas-cost", "thermal_efficiency", "specific_cost", count=3)
    measured = {"source.temperature": [403.15, 413.15], "expander.power": [4000.0, 4200.0]}
    fit = orc.calibrate("scroll-rig", measured, ["expander.peak_efficiency"])
    return {
        "annual": dict(year.values),
        "simulate": run.iloc[-1].to_dict(),
        "screen": dict(zip(ranking["fluid"], ranking["net_power"], strict=True)),
        "pareto": {"least": front["specific_cost"].min(), "most": front["specific_cost"].max()},
        "calibrate": dict(fit.values),
    }


def pyomo_names():
    """The blocks, ports and arcs of the largest layout, as `orc.build` gives them."""
    model = orc.build(*CASES["dual-pressure-recuperator"])
    arcs = model.fs.component_objects(Arc)
    return {
        "ports": [port.name for port in model.fs.component_objects(Port)],
        "arcs": {arc.name: [arc.source.name, arc.destination.name] for arc in arcs},
    }


def parameters(function):
    declared = inspect.signature(function).parameters.values()
    return [
        [x.name, x.kind.name, None if x.default is x.empty else repr(x.default)] for x in declared
    ]


def interface():
    public = {name: getattr(orc, name) for name in orc.__all__}
    public |= {f"plot.{name}": getattr(orc.plot, name) for name in orc.plot.__all__}
    return {
        "public": list(public),
        "functions": {n: parameters(x) for n, x in public.items() if inspect.isfunction(x)},
        "commands": {
            name: [flag for x in command.params if isinstance(x, click.Option) for flag in x.opts]
            for name, command in main.commands.items()
        },
    }


def shown_in_the_manual(root):
    """The imports that the pages and notebooks show, and the modules that they run."""
    pages = [root / "README.md", *root.glob("docs/**/*.md"), *root.glob("notebooks/*.ipynb")]
    text = "\n".join(page.read_text("utf-8") for page in pages)
    return {
        "imports": sorted(set(re.findall(r"from orc_flowsheet[\w.]* import [\w, ]+", text))),
        "modules": sorted(set(re.findall(r"python -m (orc_flowsheet[\w.]*)", text))),
    }


def write(path, content):
    path.write_text(json.dumps(content, indent=0, ensure_ascii=False) + "\n", "utf-8")


def record(folder):
    """What a release adds. 0.1.0 has the answers of `CASES` and `studies` in place of `PLANTS`."""
    root = Path(orc.__file__).parents[1]
    write(folder / "interface.json", interface() | shown_in_the_manual(root) | pyomo_names())
    (folder / "names.md").write_bytes((root / "docs" / "names.md").read_bytes())
    for name, (case, changes, conditions) in PLANTS.items():
        orc.design(case, changes).plant.save(folder / f"{name}.toml")
        point = orc.operate(folder / f"{name}.toml", conditions)
        write(folder / f"{name}.json", {"operate": answer(point)})


if __name__ == "__main__":
    record(Path(sys.argv[1]))
