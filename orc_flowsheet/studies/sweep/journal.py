"""The rows of a sweep, kept on disk as they finish, so that a stopped run can go on."""

import hashlib
import json
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

import numpy as np

from ...cases.case import Case
from ...cases.storage import check_writable
from ...errors import CaseError
from .jobs import Row, Study, shared


class Journal:
    """A line of JSON for each row, below a first line that identifies the sweep."""

    def __init__(self, path: Path, study: Study, case: Case, points: list[dict[str, Any]]) -> None:
        what = [getattr(study, "__name__", ""), sorted(case.entries.items()), points]
        # To nine digits: a plant that is designed again may differ in its last ones.
        what = json.loads(json.dumps(what), parse_float=lambda number: f"{float(number):.9g}")
        self.path = path
        self.heading = f"orc-flowsheet sweep {hashlib.sha256(repr(what).encode()).hexdigest()}"

    def finished(self) -> dict[int, Row]:
        """The rows that need no second try: all but the failed ones."""
        if not (self.path.is_file() and self.path.stat().st_size):
            return {}
        rows = {}
        with self.path.open(encoding="utf-8-sig", errors="replace") as lines:
            if next(lines, "").strip() != self.heading:
                raise CaseError(f"{self.path} is not from a sweep of this case and these points.")
            for line in lines:
                # The point of a line that is cut short or damaged is run again.
                with suppress(ValueError, TypeError, AttributeError):
                    index, status, reason, cycle, limits, warnings, values = json.loads(line)
                    names, numbers = shared(tuple(values)), np.array([*values.values()], float)
                    if isinstance(warnings, str):  # as version 0.1 joined them
                        warnings = [warnings] if warnings else []
                    warnings = tuple(warnings)
                    rows[index] = Row(status, reason, cycle, limits, warnings, names, numbers)
        return {index: row for index, row in rows.items() if row.status != "failed"}

    def add(self, index: int, row: Row) -> None:
        values = dict(zip(row.names, row.values, strict=True))
        words = {**row.words, "warnings": row.warnings}
        print(json.dumps([index, *words.values(), values]), file=self.file, flush=True)

    def __enter__(self) -> Self:
        if self.path.exists():
            check_writable(self.path)
        try:
            self.file = self.path.open("a", encoding="utf-8")
        except OSError as error:
            raise CaseError(f"{self.path} cannot be written: {error.strerror}.") from None
        print("" if self.file.tell() else self.heading, file=self.file, flush=True)
        return self

    def __exit__(self, *exception: object) -> None:
        self.file.close()
