"""The command line, in an empty folder."""

import shlex

import pytest
from click.testing import CliRunner

from orc_flowsheet.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(main, shlex.split(line), catch_exceptions=False)
