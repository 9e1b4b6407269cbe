"""Bytes to and from the disk. Every reader and writer of users' files goes through here."""

import os
from pathlib import Path
from typing import Any

from ..errors import CaseError


def read_bytes(file: Any, largest: int) -> bytes:
    try:
        with file.open("rb") as stream:
            content = stream.read(largest + 1)
    except OSError as error:
        raise CaseError(f"{file} cannot be read: {error.strerror}.") from None
    if len(content) > largest:
        raise CaseError(f"{file} is too large: the limit is {largest / 1e6:g} MB.")
    return content


def write_atomically(path: Path, content: bytes) -> None:
    """Replace a file in one step, so that a failure leaves the old one whole."""
    target = path.resolve()
    temporary = target.with_name(f".{target.name}.{os.getpid()}.tmp")
    try:
        temporary.write_bytes(content)
        temporary.replace(target)
    except OSError as error:
        if temporary.exists():
            temporary.unlink()
        raise CaseError(f"{path} cannot be written: {error.strerror}.") from None
