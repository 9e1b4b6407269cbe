"""Turn a peak of the scan into a value for every port of a preset plant, whose names are known."""

from ...cases.presets import LOW
from .scan import Branch, Scan

Stream = tuple[float, float, float]  # flow, pressure, and enthalpy or temperature


def port_values(scan: Scan, peak: tuple[int, int]) -> dict[str, float]:
    setup, high = scan.setup, scan.branch(peak)
    branches = {"": high}
    if "mixer" in setup.case.components:
        below = Scan(setup, LOW, high.source_outlet)
        branches[LOW] = below.branch(below.peaks[0])
    flow = sum(branch.flow for branch in branches.values())
    exhaust = sum(branch.flow * branch.exhaust_h for branch in branches.values()) / flow
    cooled = exhaust - high.flow * high.recovered / flow
    p, condensate = scan.cycles.p_low, scan.cycles.condensate.h

    working: dict[str, Stream] = {
        "mixer.outlet": (flow, p, exhaust),
        "recuperator.secondary_outlet": (flow, p, cooled),
        "recuperator.outlet": (high.flow, high.p, high.feed_h + high.recovered),
        "condenser.outlet": (flow, p, condensate),
    }
    secondary = _cooling(scan, flow * (cooled - condensate))
    secondary["source.outlet"] = scan.source_flow, scan.source.pressure, scan.source.temperature
    for level, branch in branches.items():
        working |= _branch(level, branch, p, condensate)
        leaving = scan.source_flow, scan.source.pressure, branch.source_outlet
        secondary[f"{level}evaporator.secondary_outlet"] = leaving

    initial_values = setup.initial_composition
    for component, ports in setup.layout.ports.items():
        for port, pipe in ports.items():
            outlet = f"{pipe.origin}.{setup.layout.port(pipe.start, 'outlet')}"
            third = "enth_mass" if outlet in working else "temperature"
            values = working.get(outlet) or secondary[outlet]
            for name, value in zip(("flow_mass", "pressure", third), values, strict=True):
                initial_values[f"{component}.{port}_state[0.0].{name}"] = float(value)
    return initial_values


def _branch(level: str, branch: Branch, p_low: float, condensate: float) -> dict[str, Stream]:
    return {
        f"splitter.{level}outlet": (branch.flow, p_low, condensate),
        f"{level}pump.outlet": (branch.flow, branch.p, branch.feed_h),
        f"{level}evaporator.outlet": (branch.flow, branch.p, branch.live_h),
        f"{level}expander.outlet": (branch.flow, p_low, branch.exhaust_h),
    }


def _cooling(scan: Scan, heat: float) -> dict[str, Stream]:
    sink, rise = scan.sink, scan.sink_rise
    specs = scan.setup.specs
    flow = specs.get("sink.flow") or specs.get("sink.design_flow") or heat / sink.cp / rise
    warmed = sink.temperature + min(rise, heat / sink.cp / flow)
    return {
        "sink.outlet": (flow, sink.pressure, sink.temperature),
        "condenser.secondary_outlet": (flow, sink.pressure, warmed),
    }
