"""What holds for any input to the parsers. The examples are the same in every run."""

import math
from contextlib import suppress

import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from plants import built

import orc_flowsheet as orc
from orc_flowsheet.cases import units
from orc_flowsheet.cases.conversion import to_si
from orc_flowsheet.cases.files import bundled
from orc_flowsheet.cases.registry import Quantity

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)
KINDS = st.sampled_from([kind for kind in vars(units).values() if isinstance(kind, units.Kind)])
PIECES = [*"019 .,-+e*^/()°%$'\n", "K", "degC", "bar", "kg", "h", "m", "**", "inf", "__import__"]
NEARLY_VALUES = st.lists(st.sampled_from(PIECES), max_size=12).map("".join)
PLANT = built()
NAMES = st.sampled_from([name + side for name in PLANT.names for side in ("", ".min", ".max")])
KEYS = NAMES | st.sampled_from(["source", "recuperator", "format", "min", "model"]) | st.text()
LEAVES = st.none() | st.booleans() | st.integers() | st.floats() | st.text() | NEARLY_VALUES
TREES = st.recursive(LEAVES, lambda x: st.lists(x) | st.dictionaries(KEYS, x), max_leaves=6)


@seeded
@given(NEARLY_VALUES | st.text(), KINDS)
def test_any_text_is_a_finite_number_or_a_case_error(text, kind):
    with suppress(orc.CaseError):
        assert math.isfinite(to_si(text, kind, bare_is_si=False))


@seeded
@given(
    st.floats(1e-3, 1e6),
    st.sampled_from(
        [
            *((units.TEMPERATURE, unit) for unit in ("degC", "degF", "degR", "K")),
            *((units.PRESSURE, unit) for unit in ("bar", "psi", "MPa", "hPa", "atm")),
            *((units.MASS_FLOW, unit) for unit in ("t/h", "kg/h", "lb/min", "g/s")),
            *((units.POWER, unit) for unit in ("kW", "MW", "hp", "Btu/h")),
        ]
    ),
    st.sampled_from([(",", "."), (".", ","), (" ", ","), ("'", "."), ("", ","), ("", ".")]),
)
def test_a_number_in_any_style_means_what_pint_says(number, kind_and_unit, marks):
    (kind, unit), written = kind_and_unit, f"{number:,.4f}"
    text = written.translate({ord(","): marks[0], ord("."): marks[1]})
    expected = pint.Quantity(float(f"{number:.4f}"), unit).to(kind.si).magnitude
    assert to_si(f"{text} {unit}", kind, bare_is_si=False) == pytest.approx(expected)


@seeded
@given(st.dictionaries(KEYS, TREES, max_size=4))
def test_any_tree_is_a_case_or_a_case_error(tree):
    with suppress(orc.CaseError):
        assert orc.load(tree).entries.keys() <= {
            name + side for name in orc.load(tree).names for side in ("", ".min", ".max")
        }


@seeded
@given(st.integers(0, 900), st.integers(0, 9), st.binary(max_size=6))
@pytest.mark.filterwarnings("ignore::UnicodeWarning")
def test_a_damaged_file_is_a_case_or_a_case_error_that_names_it(tmp_path_factory, at, lost, new):
    whole = bundled()["geothermal-subcritical"].read_bytes()
    file = tmp_path_factory.getbasetemp() / "damaged.toml"
    file.write_bytes(whole[:at] + new + whole[at + lost :])
    try:
        assert isinstance(orc.load(file), orc.Case)
    except orc.CaseError as error:
        assert str(error).startswith(str(file))


@seeded
@given(st.sampled_from(list(bundled())), st.text(), st.data())
def test_any_case_reads_back_as_it_was_saved(tmp_path_factory, name, title, data):
    case = orc.load(name).changed({"title": title})
    quantities = [n for n, what in case.names.items() if isinstance(what, Quantity)]
    for quantity in data.draw(st.lists(st.sampled_from(quantities), max_size=5)):
        low, high = case.names[quantity].valid
        value = data.draw(st.floats(max(low, -1e9), min(high, 1e9)))
        with suppress(orc.CaseError):
            case = case.changed(
                {quantity + data.draw(st.sampled_from(["", ".min", ".max"])): value}
            )
    case.save(file := tmp_path_factory.getbasetemp() / "saved.toml")
    assert orc.load(file).entries == {
        n: pytest.approx(x, rel=1e-11) if isinstance(x, float) else x
        for n, x in case.entries.items()
    }
