"""Whatever a release offered, answered and saved still holds."""

import json
import tomllib
from functools import reduce
from importlib.util import find_spec
from pathlib import Path

import pytest
from pytest import approx
from release import record

import orc_flowsheet as orc
from orc_flowsheet.report.reference import as_markdown

FROZEN, SECOND = (Path(__file__).parent / version for version in ("0.1.0", "0.2.0"))
CLOSE = 1e-4  # as a share of the value
each_case = pytest.mark.parametrize("name", record.CASES)
each_release = pytest.mark.parametrize("release", [FROZEN, SECOND], ids=lambda x: x.name)


def frozen(name, release=FROZEN):
    return json.loads((release / f"{name}.json").read_text("utf-8"))


def only(names, mapping):
    """A later release may have more."""
    return {name: mapping[name] for name in names}


def assert_close(now, then):
    for name, value in then.items():
        is_number = isinstance(value, float)
        assert now[name] == (approx(value, rel=CLOSE, abs=1e-4) if is_number else value), name


def assert_the_same(result, then):
    now = record.answer(result)
    for key in ("cycle", "objective", "active_limits", "idle", "states", "components"):
        assert now[key] == then[key], key
    assert only(then["units"], now["units"]) == then["units"]
    assert_close(now["values"], then["values"])
    best = abs(then["values"][then["objective"]])
    for name, slope in then["sensitivities"].items():
        negligible = 1e-6 * best / (abs(result.case.entries.get(name, 1.0)) or 1.0)
        assert now["sensitivities"][name] == approx(slope, rel=10 * CLOSE, abs=negligible), name


@each_case
def test_a_design_gives_the_released_answer_and_plant(name, tmp_path):
    best = orc.design(*record.CASES[name])
    assert_the_same(best, frozen(name)["design"])
    best.plant.save(tmp_path / "plant.toml")
    assert "format = 1\n" in (tmp_path / "plant.toml").read_text("utf-8")
    saved, released = orc.load(tmp_path / "plant.toml"), orc.load(FROZEN / f"{name}.toml")
    assert saved.entries.keys() == released.entries.keys()
    assert_close(saved.entries, released.entries)


@each_case
def test_a_released_plant_opens_and_runs_as_it_did(name):
    point = orc.operate(FROZEN / f"{name}.toml", record.conditions(name))
    assert_the_same(point, frozen(name)["operate"])


@pytest.mark.parametrize("name", record.PLANTS)
def test_a_plant_of_the_second_release_opens_whole_and_runs_as_it_did(name, tmp_path):
    plant = orc.load(SECOND / f"{name}.toml")
    plant.save(tmp_path / "again.toml")
    files = SECOND / f"{name}.toml", tmp_path / "again.toml"
    released, saved = (tomllib.loads(file.read_text("utf-8")) for file in files)
    assert saved == released
    assert_the_same(orc.operate(plant, record.PLANTS[name][2]), frozen(name, SECOND)["operate"])


def test_the_other_studies_give_the_released_answers():
    now = record.studies()
    for study, then in frozen("studies").items():
        assert_close(now[study], then)


@each_release
def test_the_released_functions_and_flags_are_there(release):
    then, now = frozen("interface", release), record.interface()
    for name in then["public"]:
        assert reduce(getattr, name.split("."), orc)
    for name, released in then["functions"].items():
        in_order = [x for x in released if x[1] != "KEYWORD_ONLY"]
        assert now["functions"][name][: len(in_order)] == in_order
        assert [x for x in released if x not in now["functions"][name]] == []
        assert all(x[2] is not None for x in now["functions"][name] if x not in released)
    for command, flags in then["commands"].items():
        assert set(flags) <= set(now["commands"][command])


@each_release
def test_what_the_released_manual_imports_and_runs_is_there(release):
    then = frozen("interface", release)
    for line in then["imports"]:
        exec(line, {})
    assert [module for module in then["modules"] if not find_spec(module)] == []


def test_a_built_model_has_the_released_ports_and_arcs():
    then, now = frozen("interface"), record.pyomo_names()
    assert set(then["ports"]) <= set(now["ports"])
    assert only(then["arcs"], now["arcs"]) == then["arcs"]


def declared(page):
    """Each section's names, with their models, units and defaults."""
    found, section = set(), ""
    for line in page.splitlines():
        if line.startswith("## "):
            section = line
        elif line.startswith("| `"):
            name, models, unit, default = (cell.strip() for cell in line.split("|")[1:5])
            found |= {(section, name, model, unit, default) for model in models.split(", ")}
    return found


@each_release
def test_every_released_name_keeps_its_unit_and_default(release):
    assert declared((release / "names.md").read_text("utf-8")) - declared(as_markdown()) == set()
