"""Bytes to and from the disk. Every reader and writer of users' files goes through here."""

import os
import stat
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import CaseError

PACKAGE = Path(__file__).resolve().parents[1]
ANY_WRITER = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
_replacing = threading.Lock()  # Windows refuses to replace a file that is being replaced


def data_folder(name: str) -> Path:
    """The flowsheets or the properties: inside the installed package, and beside it in a clone."""
    inside = PACKAGE / name
    return inside if inside.is_dir() else PACKAGE.parent / name


def read_bytes(file: Path, largest: int) -> bytes:
    try:
        with file.open("rb") as stream:
            content = stream.read(largest + 1)
    except OSError as error:
        raise CaseError(f"{file} cannot be read: {error.strerror}.") from None
    if len(content) > largest:
        raise CaseError(f"{file} is too large: the limit is {largest / 1e6:g} MB.")
    return content


def check_writable(path: Path) -> None:
    """Refuse now what `write_atomically` would refuse later."""
    with _writing(path):
        if not _is_stream(path):
            with _draft_of(Path(os.path.realpath(path))):
                pass


def write_atomically(path: Path, content: bytes) -> None:
    """Replace a file in one step, so that a failure leaves the old one whole.

    The file keeps its permissions, and a symbolic link to it stays a link.
    """
    with _writing(path):
        if _is_stream(path):
            path.write_bytes(content)
            return
        target = Path(os.path.realpath(path))
        with _draft_of(target) as draft:
            draft.write_bytes(content)
            with _replacing:
                draft.replace(target)


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    """Refuses what is not to be written, and words the system's own refusals."""
    try:
        if why := _obstacle(path):
            raise CaseError(f"{path} cannot be written: {why}.")
        yield
    except OSError as error:
        raise CaseError(f"{path} cannot be written: {error.strerror}.") from None


def _obstacle(path: Path) -> str:
    if not path.parent.is_dir():
        return f"there is no folder {path.parent}"
    try:
        mode = path.stat().st_mode
    except FileNotFoundError:
        return ""
    if stat.S_ISDIR(mode):
        return "it is a folder"
    # The system would let an administrator write it, and anyone replace it.
    if not (mode & ANY_WRITER and os.access(path, os.W_OK)):
        return "it is read-only. Choose another name, or make it writable"
    return ""


def _is_stream(path: Path) -> bool:
    """A pipe or a device is written to, and never replaced."""
    return path.exists() and not path.is_file()


@contextmanager
def _draft_of(target: Path) -> Iterator[Path]:
    """A new, empty file beside the target, with its permissions and if possible its owners."""
    draft = target.with_name(f".orc-{uuid.uuid4().hex}.tmp")
    old = target.stat() if target.exists() else None
    draft.touch(0o600 if old else 0o666, exist_ok=False)
    try:
        if old and hasattr(os, "chown"):
            with suppress(OSError):  # a member of the group may set it, but not the owner
                os.chown(draft, -1, old.st_gid)
                os.chown(draft, old.st_uid, -1)
        if old:
            with suppress(OSError):  # some file systems have no permissions
                draft.chmod(stat.S_IMODE(old.st_mode))
        yield draft
    finally:
        draft.unlink(missing_ok=True)
