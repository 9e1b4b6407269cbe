"""What a case must say before it defines a plant."""

from collections.abc import Collection, Mapping
from functools import lru_cache
from itertools import combinations

from ..errors import CaseError, suggestion
from .network import Network
from .registry import BOUNDARIES, Declaration, Quantity

SENSES = {"maximise": 1, "maximize": 1, "max": 1, "minimise": -1, "minimize": -1, "min": -1}
FLOWS = ("flow", "volume_flow", "normal_volume_flow")
"""The ways to say how much a source gives."""
LIQUID_LIKE_CP = 2000.0  # J/(kg K): above this, a nameless stream is taken for water
NEEDED = {
    "source": (("fluid", "heat_capacity", "composition"), ("temperature",), FLOWS),
    "sink": (("fluid", "heat_capacity"), ("temperature",)),
}
"""For each type, one name of each group."""
TOWER_AIR = ("ambient.temperature", "ambient.relative_humidity")


def missing(given: Collection[str], network: Network, towers: Collection[str] = ()) -> list[str]:
    """A message, if a case that has values or limits for these names lacks others."""
    sources = network.of_type("source")
    saturated = [x for x in sources if f"{x}.quality" in given and f"{x}.pressure" in given]
    given = {*given, *(f"{name}.temperature" for name in saturated)}
    given |= {f"{name}.{what}" for name in towers for what in ("fluid", "temperature")}
    lacking = [
        first + (f" (or {others[0]})" if others and "." in first else "")
        for first, *others in _needed(network)
        if first not in given and not any(name in given for name in others)
    ]
    lacking += [name for name in TOWER_AIR if towers and name not in given]
    return [f"The case must give {', '.join(dict.fromkeys(lacking))}."] if lacking else []


@lru_cache(maxsize=64)
def _needed(network: Network) -> list[list[str]]:
    """Groups of dotted names. A case must give one name of each."""
    loops = [circuit for circuit in network.circuits if not circuit.boundaries]
    groups = [["fluid", *(f"{pump}.fluid" for pump in loop.pumps)] for loop in loops]
    for component in network.of_type(*BOUNDARIES):
        for names in NEEDED[network.types[component]]:
            groups.append([f"{component}.{name}" for name in names])
    return groups


def clashes(entries: Mapping[str, object], network: Network) -> list[str]:
    """A message for each entry that does not go with another, or with its place in the plant."""
    found = []
    for name in network.of_type(*BOUNDARIES):
        for constant in (f"{name}.pressure", f"{name}.heat_capacity"):
            if f"{constant}.min" in entries or f"{constant}.max" in entries:
                found.append(f"{constant} must be one value: it cannot be optimised within limits.")
    for circuit in (circuit for circuit in network.circuits if not circuit.is_cycle):
        for name in (f"{pump}.cycle" for pump in circuit.pumps if f"{pump}.cycle" in entries):
            found.append(f"{name} is for a closed loop with an expander. Take it out.")
        for name in (f"{pump}.fluid" for pump in circuit.pumps if circuit.boundaries):
            if name in entries:
                found.append(f"{name} is for a closed loop. Give {circuit.name}.fluid instead.")
    for source in network.of_type("source"):
        if f"{source}.quality.min" in entries or f"{source}.quality.max" in entries:
            found.append(f"{source}.quality must be one value: it cannot be optimised.")
        fluids = [f"{source}.fluid", f"{source}.composition"]
        flows = [f"{source}.{flow}" for flow in FLOWS]
        found += [
            f"Give {a} or {b}, and not both. To drop one, set it to free."
            for a, b in (fluids, *combinations(flows, 2))
            if a in entries and b in entries
        ]
        if entries.keys().isdisjoint(fluids):
            volumes = [x for x in flows[1:] if any(key.startswith(x) for key in entries)]
            found += [f"{volume} needs {source}.fluid, for its density." for volume in volumes]
    return found


def read_objective(text: str, known: Mapping[str, Declaration]) -> tuple[str, int]:
    """The name to optimise, and +1 to maximise it or −1 to minimise it."""
    *words, name = text.split() or [""]
    declared = known.get(name)
    if not isinstance(declared, Quantity) or declared.is_minimum:
        names = [
            n for n, what in known.items() if isinstance(what, Quantity) and not what.is_minimum
        ]
        raise CaseError(
            f'objective = "{text}" is not a result to optimise.{suggestion(name, names)}'
        )
    sense = SENSES.get(" ".join(words).lower()) if words else declared.better
    if not sense:
        raise CaseError(f'objective = "{text}": write "maximise {name}" or "minimise {name}".')
    return name, sense
