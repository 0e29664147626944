"""Vertex names come from other people's files. These keep them text, wherever they are written."""

import html
import re
import unicodedata

# Controls, lone surrogates, line separators, marks that reverse the text after them, and the two
# code points that XML forbids.
_UNPRINTABLE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_NUMPY_SCALAR = re.compile(
    r"""\bnp\.(?:(True|False)_|(?:u?int\d+|float\d+|str_|bytes_)\((b?'.*?'|b?".*?"|[^()]*)\))"""
)
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")
_LATEX = str.maketrans(
    {
        **{sign: "\\" + sign for sign in "#$%&_{}"},
        # After the \\ that ends a row, [ and * would be read as its arguments.
        **{sign: "{" + sign + "}" for sign in "[]*"},
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "`": r"\textasciigrave{}",
        '"': r"\texttt{\char34}",
    }
)


def printable(name: object) -> str:
    """Spell out the characters that would act on a terminal, or break an XML or UTF-8 file."""
    text = without_numpy(str(name)) if isinstance(name, tuple | frozenset) else str(name)
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def without_numpy(text: str) -> str:
    """Write `np.int64(0)` as `0`. The `repr` of a name has that form even inside a tuple."""
    return _NUMPY_SCALAR.sub(lambda match: match[1] or match[2], text)


def for_list(name: object) -> str:
    """Quote a name, as CSV does, if a list with commas would hide where it ends."""
    text = printable(name)
    if isinstance(name, str) and (not text or text != text.strip() or "," in text or '"' in text):
        return '"' + text.replace('"', '""') + '"'
    return text


def for_cell(name: object) -> str:
    """Put an apostrophe before a name that a spreadsheet would run as a formula."""
    text = printable(name)
    starts_formula = unicodedata.normalize("NFKC", text).lstrip().startswith(("=", "+", "-", "@"))
    return "'" + text if starts_formula and not _NEGATIVE_NUMBER.fullmatch(text) else text


def for_latex(name: object) -> str:
    # The empty group keeps -- from becoming a dash.
    return re.sub("-(?=-)", "-{}", printable(name).translate(_LATEX))


def for_html(name: object) -> str:
    # Notebooks look for mathematics between dollar signs, but not across elements.
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(printable(name)))
