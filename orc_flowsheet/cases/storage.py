"""Bytes to and from the disk. Every reader and writer of users' files goes through here."""

import codecs
import locale
import os
from contextlib import suppress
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


def decode(content: bytes) -> str:
    """Text as editors and spreadsheets save it: UTF-8, UTF-16 or a Windows code page."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16")
    elif b"\0" in content[:2]:
        text = content.decode("utf-16-be" if content[0] == 0 else "utf-16-le")
    else:
        text = _from_bytes(content)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _from_bytes(content: bytes) -> str:
    """A code page leaves no mark, and a few words cannot tell which it is.

    The machine's own is the likeliest, and where it has none, the Western one.
    """
    own = locale.getencoding()
    for encoding in ("utf-8-sig", own) if own.startswith("cp") else ():
        with suppress(UnicodeDecodeError):
            return content.decode(encoding)
    return content.decode("utf-8-sig", "orc-western")


def _as_western(error: Any) -> tuple[str, int]:
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("orc-western", _as_western)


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
