"""The temperatures above which working fluids decompose too fast for a plant.

Air, water, oil and some metals lower each of them. Only those of MM and cyclopentane were read in
their sources, and the others are recalled.
"""

from collections.abc import Iterable

from ..cases.units import ZERO_CELSIUS

_CELSIUS = {
    "MM": 300,  # Preißinger and Brüggemann (2016)
    **dict.fromkeys(("MDM", "MD2M", "MD3M", "MD4M", "D4", "D5", "D6"), 300),  # taken to be as MM
    "Cyclopentane": 300,  # Ginosar et al. (2011)
    "Toluene": 400,  # Invernizzi et al. (2017)
    **{"n-Pentane": 280, "Isopentane": 280, "n-Hexane": 260},  # Dai et al. (2016)
    **{"n-Butane": 300, "IsoButane": 300},  # the same
    "R245fa": 300,  # Angelino and Invernizzi (2003)
    "R1336mzz(Z)": 250,  # Kontomaris (2014)
}


def stability_temperature(fluid: str) -> float | None:
    return _CELSIUS[fluid] + ZERO_CELSIUS if fluid in _CELSIUS else None


def lowest_stability_temperature(fluids: Iterable[str]) -> float | None:
    """Of the parts of a mixture. None unless each has one."""
    known = []
    for name in fluids:
        T = stability_temperature(name)
        if T is None:
            return None
        known.append(T)
    return min(known)
