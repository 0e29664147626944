"""Bytes to text: encodings, line ends and the debris of copying and pasting."""

import codecs
import io
import re
import unicodedata
from collections.abc import Iterator
from itertools import chain

from ... import _core
from .options import is_encoding

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
_AS_CP1252 = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
_WESTERN = re.compile("[À-ÿŠšŽžŒœ\u2018\u2019“”\u2013—°µ€·ºª§«»¡\xa0]+")
_CODE_PAGES = ("cp1250", "cp1251", "cp1252", "gbk", "cp932", "cp949")
_DEBRIS = re.compile(r"\ufeff|\u200b|\x1a|\x1b\[[0-9;]*m|^```[a-z0-9]{0,12} *$", re.MULTILINE)


class Decoder:
    """Decodes UTF-8 unless told or shown otherwise, and any other bytes as Windows-1252.

    That guess changes no edge, so it matters only where it would garble the name of a vertex.

    Attributes:
        guessed: Whether any byte was taken as Windows-1252.
        doubtful: The guesses that look like no Western text, with their bytes and line.
        line: The number of the line that decoding has reached.
    """

    def __init__(self, head: bytes, encoding: str | None) -> None:
        marked = next((name for mark, name in _MARKS if head.startswith(mark)), None)
        named = marked or encoding or _shown_encoding(head)
        self.encoding = named or "utf-8"
        self.guessed = False
        self.doubtful: dict[str, tuple[bytes, int]] = {}
        self.line = 1
        self._lenient = encoding is None and self.encoding == "utf-8"

    def decode(self, chunks: Iterator[bytes]) -> Iterator[str]:
        """Yield text with `\\n` for every line end. Bad bytes raise `UnicodeError`."""
        errors = "surrogateescape" if self._lenient else "strict"
        decoder = io.IncrementalNewlineDecoder(
            codecs.getincrementaldecoder(self.encoding)(errors), translate=True
        )
        for chunk in chain(filter(None, chunks), [b""]):
            yield decoder.decode(chunk, not chunk)

    def clean(self, block: str) -> str:
        """Tidy a block of whole lines."""
        if not block.isascii():
            try:
                block.encode()  # a quick way to look for stray bytes
            except UnicodeError:
                block = _STRAY_BYTES.sub(self._guess, block)
            block = unicodedata.normalize("NFC", block).replace("\xa0", " ")
        if any(mark in block for mark in "\ufeff\u200b\x1a\x1b") or (
            "`" in block and "```" in block
        ):
            block = _DEBRIS.sub("", block)
        self.line += _core.count_lines(block)
        return block

    def _guess(self, match: re.Match[str]) -> str:
        self.guessed = True
        block, (start, end) = match.string, match.span()
        text = match[0].translate(_AS_CP1252)
        in_a_word = block[start - 1 : start].isalpha() or block[end : end + 1].isalpha()
        western = _WESTERN.fullmatch(text) and len(text) <= (3 if in_a_word else 1)
        if not western and len(self.doubtful) < 1000 and text not in self.doubtful:
            word = re.sub(r"(?s)^.*[\s,;\"]", "", block[max(0, start - 20) : start])
            word += re.split(r"[\s,;\"]", block[start : start + 40])[0]
            raw = word.encode("utf-8", "surrogateescape")
            self.doubtful[text] = raw, self.line + block.count("\n", 0, start)
        return text


def _shown_encoding(head: bytes) -> str | None:
    """The encoding that a file without a byte-order mark gives away."""
    even, odd = head[0:400:2], head[1:400:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    if declared := _XML_DECLARATION.match(head):
        name = declared[1].decode()
        if is_encoding(name) and not codecs.lookup(name).name.startswith(("utf", "ascii")):
            return name
    return None


def readings(raw: bytes) -> str:
    """Show a word in each common code page, so that its owner can pick the right one."""
    found = ((name, raw.decode(name, "replace")) for name in _CODE_PAGES)
    return ", ".join(f"{text!r} in {name}" for name, text in found if "\ufffd" not in text)
