"""The table of a plant's cash flow."""

from ...cases.units import MONEY
from ...results.cash_flow import cash_flow
from ...results.result import Result
from ...results.year import Year
from ..text.grid import Grid
from ..text.numbers import fixed, number, titled
from ..text.wording import heading
from .parts import Table

DIGITS = 5  # of the largest sum, which is more than it is worth
CASH_COLUMNS = {
    **{name: heading(name) for name in ("capital", "electricity", "heat", "upkeep", "net")},
    "discounted": "Discounted",
    "cumulative": "Discounted, to date",
}
CASH_NOTE = (
    "The plant is paid for in year 0, and earns at the end of each year. Money is constant, and "
    "before tax and financing. The last figure is the net present value."
)


def cash_flow_tables(subject: Result | Year) -> list[Table]:
    years = cash_flow(subject)
    if not years:
        return []
    names = [name for name in CASH_COLUMNS if any(getattr(year, name) for year in years)]
    largest = max(abs(getattr(year, name)) for year in years for name in names)
    places = min(0, DIGITS - len(f"{largest:.0f}"))

    def cell(money: float) -> str:
        return number(money, f"{round(money, places):z.0f}") if money else ""

    rows = [[fixed(year.year, 0), *(cell(getattr(year, x)) for x in names)] for year in years]
    headers = ["Year", *(titled(CASH_COLUMNS[name], MONEY) for name in names)]
    return [Table("Cash flow", Grid(headers, rows), CASH_NOTE)]
