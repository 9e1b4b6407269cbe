"""The headings that weather tables usually have."""

from ..case import Case
from ..tables import TEXT, kinds_in, misspelt
from ..tables.headings import KindOf
from ..units import Kind

TEMPERATURE, PRESSURE = "sink.temperature", "sink.pressure"
MINIMUM, MAXIMUM = f"{TEMPERATURE}.min", f"{TEMPERATURE}.max"
TIMES = ("timestamp", "datetime", "date", "time", "year", "month", "day", "hour", "minute")
UNKNOWN_HEADINGS = 'Say what a column holds, like --column "T1=sink.temperature [degC]".'

_WORDS = ("temperature", "temp", "t")
_PLACES = ("air", "ambient", "amb", "outdoor", "outside", "outdoor air", "dry bulb", "dry", "2m")
_MEANS = ("mean", "average", "avg")


def _qualified(qualifiers: tuple[str, ...]) -> list[str]:
    return [text for q in qualifiers for word in _WORDS for text in (q + word, word + q)]


_SYNONYMS = {
    TEMPERATURE: ("temperature", "temp", "dry bulb", "dbt", "tdb", *_qualified(_PLACES + _MEANS)),
    PRESSURE: (
        *("pressure", "pres", "press"),
        *(f"{word} pressure" for word in ("air", "atmospheric", "barometric", "station")),
        *(f"{word} pressure" for word in ("ambient", "surface", "atmospheric station")),
    ),
    "datetime": ("date/time", "date and time", "local time", "time (utc)"),
    "hour": ("hr", "hours", "hour of year", "hour of day", "hour ending"),
    "month": ("mo",),
    "day": ("dy",),
}
USUAL = {synonym: name for name, synonyms in _SYNONYMS.items() for synonym in synonyms}

_LOW, _HIGH = ("min", "minimum", "low"), ("max", "maximum", "high")
EXTREMES = dict.fromkeys((*_LOW, "minima", *_qualified(_LOW)), MINIMUM) | dict.fromkeys(
    (*_HIGH, "maxima", *_qualified(_HIGH)), MAXIMUM
)


def spaced(case: Case) -> dict[str, str]:
    """Headings such as "source temperature", for the source's and the sink's names."""
    return {n.replace(".", " "): n for n in case.names if n.startswith(("source.", "sink."))}


def weather_kinds(case: Case) -> KindOf:
    """The parts of a time, and the case's dotted quantities."""
    of_case = kinds_in(case)

    def kind_of(name: str) -> Kind | None:
        if name in TIMES:
            return TEXT
        return of_case(name) if "." in name and of_case(name) is not TEXT else None

    return kind_of


def misspelt_inputs(labels: list[str], case: Case) -> list[str]:
    """Only dotted headings are doubted: a weather file has many others, such as "Source"."""
    return misspelt([label for label in labels if "." in label.partition(" ")[0][:-1]], case)
