"""The slopes of an optimum, and how far they hold."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import suggestion
from .result import Result

if TYPE_CHECKING:
    import pandas as pd


class LimitChange(NamedTuple):
    """By the linear forecast, `limit` becomes "active" or "slack" when `input` reaches `at`."""

    input: str
    at: float
    limit: str
    becomes: str


@dataclass(frozen=True, eq=False)
class Derivatives:
    """`derivatives[result_name, input_name]` is a slope in SI."""

    result: Result
    by_input: Mapping[str, Mapping[str, float]]
    limit_changes: tuple[LimitChange, ...]
    """The nearest change on each side of each input, if it is within 30 K or 50 %."""

    def __getitem__(self, names: tuple[str, str]) -> float:
        result_name, input_name = names
        if input_name not in self.by_input:
            raise _no_derivative(input_name, self.by_input)
        slopes = self.by_input[input_name]
        if result_name not in slopes:
            raise _no_derivative(result_name, slopes)
        return slopes[result_name]

    @property
    def table(self) -> "pd.DataFrame":
        """A row for each result, and a column for each input."""
        import pandas as pd

        table = pd.DataFrame(dict(self.by_input))
        table.attrs["holds_slopes"] = True
        return table

    def to_dict(self) -> dict[str, Any]:
        changes = [change._asdict() for change in self.limit_changes]
        return {"derivatives": self.by_input, "limit_changes": changes}

    def forecasts(self) -> list[str]:
        return [
            f"{limit} becomes {becomes} near {name} = {self.result.kind(name).show(at, 4)}."
            for name, at, limit, becomes in self.limit_changes
        ]

    def __repr__(self) -> str:
        return f"<Derivatives with respect to {', '.join(self.by_input)}>"


def _no_derivative(name: str, known: Iterable[str]) -> KeyError:
    return KeyError(f"There is no derivative for {name}.{suggestion(name, known)}")
