"""From bytes to text, as editors and spreadsheets save it: UTF-8, UTF-16 or a Windows code page."""

import codecs
import locale
import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

WESTERN = "cp1252"
LATIN = (WESTERN, "cp1250", "cp1254")
NOT_LATIN = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "cp949", "gb18030", "big5")
MOST_WORDS = 1000  # from which a code page is guessed

_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][@-~\x80-\xff]*")
_SIGN = re.compile(rb"[A-Za-z]*[\xa0\xb0\xb2\xb3\xb5\xba\xf8][A-Za-z\]]?\]?")  # as in °C and m²
_HARDLY_WESTERN = re.compile(rb"[\x80-\xbf\xd0\xdd\xde\xf0\xfd\xfe]")  # signs, and ð, ý and þ
_NOT_LATIN = re.compile(rb"[\x81-\x83]|[\x80-\xff]{3}")


def decode(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16")
    elif b"\0" in content[:2]:
        text = content.decode("utf-16-be" if content[0] == 0 else "utf-16-le")
    else:
        text = _from_bytes(content)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _from_bytes(content: bytes) -> str:
    """A code page leaves no mark. The machine's own is the likeliest, and any other is a guess."""
    own = locale.getencoding()
    for encoding in ("utf-8-sig", own) if own.startswith("cp") else ("utf-8-sig",):
        with suppress(UnicodeDecodeError):
            return content.decode(encoding)
    words = [word for word in islice(_words(content), MOST_WORDS) if not _SIGN.fullmatch(word)]
    foreign = [word for word in words if word.decode("utf-8", "ignore").encode() != word]
    if 2 * len(foreign) <= len(words) or b"\0" in content[:100]:  # UTF-8 with something pasted in
        return content.decode("utf-8-sig", "orc-western")
    page = _guess(b" ".join(foreign))
    example = max(foreign, key=len).decode(page, "replace")[:40]
    warnings.warn(
        f'A file is not UTF-8, and was read as {page}. If "{example}" is not what you wrote, '
        "save it as UTF-8. Numbers are not affected.",
        UnicodeWarning,
        stacklevel=1,
    )
    is_western = codecs.lookup(page).name == WESTERN  # which may have UTF-8 pasted into it
    return content.decode(*(("utf-8-sig", "orc-western") if is_western else (page, "replace")))


def _words(content: bytes) -> Iterator[bytes]:
    lines = (line for line in content.splitlines() if not line.isascii())
    return (word[0] for line in lines for word in _WORD.finditer(line))


def _guess(words: bytes) -> str:
    """From the words alone: the names and numbers around them would make any file look Western."""
    if not (_NOT_LATIN.search(words) or _HARDLY_WESTERN.search(words)):
        return WESTERN
    import chardet

    pages = LATIN + NOT_LATIN if _NOT_LATIN.search(words) else LATIN
    found = chardet.detect(words, include_encodings=pages, no_match_encoding=WESTERN)
    return found["encoding"] or WESTERN


def _as_western(error: Any) -> tuple[str, int]:
    return error.object[error.start : error.end].decode(WESTERN, "replace"), error.end


codecs.register_error("orc-western", _as_western)
