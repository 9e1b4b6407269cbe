"""Write JSON that is compact and that a person can read: one line for each list of numbers."""

import json
from pathlib import Path
from typing import Any


def write_json(path: Path, data: Any) -> None:
    path.write_text(_text(data, "") + "\n", encoding="utf-8", newline="\n")


def _text(data: Any, indent: str) -> str:
    inner = indent + " "
    if isinstance(data, dict) and data:
        lines = [f"{inner}{json.dumps(key)}: {_text(value, inner)}" for key, value in data.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(data, list) and data and isinstance(data[0], dict | list | tuple):
        lines = [inner + json.dumps(row, allow_nan=False) for row in data]
        return "[\n" + ",\n".join(lines) + f"\n{indent}]"
    return json.dumps(data, allow_nan=False)
