"""A stream of tokens, for the formats that ignore line ends."""

import re

from ..._model import InvalidInput
from ..builder import shown
from ..source.file import Source


class Tokens:
    """Holds the next token of a text.

    Each alternative of the pattern is a named group, which gives the token its `kind`. Tokens of
    the kind `skip` are passed over, and the kind is `end` at the end of the text.
    """

    def __init__(self, source: Source, pattern: re.Pattern[str]) -> None:
        self.source = source
        self._text = source.text()
        self._match = pattern.match
        self.kind = self.value = ""
        self._start = self._end = 0
        self._counted = 0, 1
        self.take()

    @property
    def line(self) -> int:
        start, line = self._counted
        self._counted = self._start, line + self._text.count("\n", start, self._start)
        return self._counted[1]

    def take(self) -> str:
        """Return this token, and move to the next."""
        value = self.value
        while match := self._match(self._text, self._end):
            self._start, self._end = match.span()
            if match.lastgroup != "skip":
                self.kind, self.value = match.lastgroup or "", match[0]
                return value
        if self._end < len(self._text):
            self._start = self._end
            found = self._text[self._end]
            cause = "a quotation mark is never closed" if found == '"' else f"unexpected {found!r}"
            raise self.source.error(cause, self.line)
        self.kind, self.value = "end", ""
        return value

    def take_if(self, value: str) -> bool:
        if self.value != value:
            return False
        self.take()
        return True

    def take_nested(self, brackets: re.Pattern[str]) -> str:
        """Return the text between this opening bracket and its partner, and move past it."""
        depth, start = 1, self._end
        for match in brackets.finditer(self._text, start):
            depth += 1 if match[0] == self.value else -1
            if not depth:
                self._end = match.end()
                self.take()
                return self._text[start : match.start()]
        raise self.source.error(f"{self.value!r} is never closed", self.line)

    def expected(self, what: str) -> InvalidInput:
        found = "the end of the file" if self.kind == "end" else shown(self.value)
        return self.source.error(f"expected {what}, but found {found}", self.line)
