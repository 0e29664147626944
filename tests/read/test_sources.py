"""A file reads the same however it was saved, packed or handed over."""

import bz2
import gzip
import io
import itertools
import lzma
import sys
import tarfile
import unicodedata
import zipfile

import metricdim as md
import pytest
from metricdim._read.api import open_source, read_records
from reading import file, read, refusal, sketch


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return out.getvalue()


def tarred(data):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w:bz2") as archive:
        for name, content in (("net/README.net", b"about"), ("net/out.net-a", data)):
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return out.getvalue()


SAVINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16, unmarked": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "separate accents": lambda text: unicodedata.normalize("NFD", text),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no last line end": lambda text: text.rstrip("\n"),
    "blank lines around": lambda text: f"\n{text}\n \n",
    "Ctrl-Z": lambda text: text + "\x1a",
    "code fence": lambda text: f"```text\n{text}```\n",
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz of UTF-16": lambda text: lzma.compress(text.encode("utf-16"), preset=0),
    "zip": lambda text: zipped({"graph": text, "__MACOSX/._graph": "x"}),
    "tar.bz2": lambda text: tarred(text.encode()),
}


class Trickle(io.RawIOBase):
    """A pipe that gives a byte at a time."""

    def __init__(self, data):
        self.data = io.BytesIO(data)

    def read(self, size):
        return self.data.read(1)


def test_savings(sample):
    _, text, expected = sample
    for saving, save in SAVINGS.items():
        data = file(save(text)).read()
        assert sketch(read(data)) == expected, saving
        assert sketch(md.read_graph(Trickle(data))) == expected, saving


def test_paths_text_files_and_standard_input(tmp_path, monkeypatch):
    path = tmp_path / "a b (é).ADJLIST.GZ"
    path.write_bytes(gzip.compress(b"1 2 3\n"))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(file("1 2\n1 3\n")))
    text = io.StringIO("1 2\n1 3\n")
    for source in (path, str(path), text, "-"):
        assert sketch(md.read_graph(source)) == "1-2 1-3"
    assert not text.closed


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1251", "Москва"),
        ("gbk", "北京"),
        ("cp932", "東京"),
        ("cp949", "서울"),
        ("cp1250", "Łódź"),
    ],
)
def test_other_code_pages_are_asked_about(encoding, name):
    data = f"a b\nb {name}\n".encode(encoding)
    message = refusal(data)
    assert "line 2" in message
    assert f"'{name}' in {encoding}" in message
    assert sketch(read(data, encoding=encoding)) == f"a-b b-{name}"
    assert sketch(read(f"# {name}\na b\n".encode(encoding))) == "a-b"


def test_xml_names_its_own_encoding():
    text = '<?xml version="1.0" encoding="koi8-r"?><gexf><graph><node id="Уфа"/></graph></gexf>'
    assert read(text.encode("koi8-r")).vertices == ["Уфа"]


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (gzip.compress(b"1 2\n" * 50, mtime=0)[:-9], {}, "cut short"),
        (b"PK\x03\x04 broken", {}, "damaged"),
        (zipped({"a.txt": "1 2", "b.txt": "1 2"}), {}, "a.txt, b.txt"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\x02", {}, "binary"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", {}, "save it as .xlsx"),
        (b"a b\nb \xff\n", {"encoding": "utf-8"}, "line 2"),
        (b"a b", {"encoding": "zlib"}, "not a known encoding"),
        (b"a b", {"format": "pdf"}, "the formats are"),
        (b"a b", {"delimiter": "::"}, "one ASCII character"),
        (b"a b", {"columns": (0, 1)}, "numbered 1 to 2"),
        (b"a b", {"columns": [1]}, "two headings"),
        (b"a b", {"header": "yes"}, "True, False or None"),
        (b"a b", {"limits": {"edges": 1}}, "must be a Limits"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_sources_and_options(data, options, cause):
    assert cause in refusal(data, **options)


def test_what_is_no_file(tmp_path):
    for source, cause in (
        (tmp_path / "x", "No such"),
        (tmp_path, ""),
        (3, "path"),
        ("1 2\n", "StringIO"),
    ):
        with pytest.raises(md.InvalidInput, match=cause or tmp_path.name):
            md.read_graph(source)


class Endless(io.RawIOBase):
    def __init__(self):
        self.reads = 0

    def read(self, size):
        self.reads += 1
        return b"DQc\n"


def test_graph6_is_read_as_it_arrives():
    pipe = Endless()
    assert len(list(itertools.islice(md.read_graphs(pipe), 5))) == 5
    assert pipe.reads <= 6


def test_a_bad_record_does_not_end_the_stream():
    first, bad, last = read_records(file("DQc\nDQ\nBw\n"))
    assert (len(first.vertices), len(last.vertices)) == (5, 3)
    assert isinstance(bad, md.InvalidInput)


def test_open_source_gives_clean_graph6_lines():
    data = gzip.compress(">A geng\r\nDQc\r\nBw".encode("utf-16"))
    with open_source(file(data)) as (format, stream):
        assert (format, stream.read()) == ("graph6", b"\nDQc\nBw\n")


def test_open_source_hands_other_formats_on(sample):
    with open_source(file(gzip.compress(sample[1].encode("utf-16")))) as (format, stream):
        assert [sketch(graph) for graph in read_records(stream, format=format)] == [sample[2]]


def workbook(**sheets):
    book = pytest.importorskip("openpyxl").Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def test_workbooks():
    rows = [
        ["Pipes"],
        [],
        [None, "From", "To", "m"],
        [None, 1.0, "007", 0.1 + 0.2],
        [None, "#7", 1],
    ]
    data = workbook(About=[["Made in 2020"]], Pipes=rows)
    graph = read(data)
    assert (sketch(graph), graph.edge_attributes) == ("1-007 #7-1", {"m": ["0.3", None]})
    with open_source(file(data)) as (format, stream):
        assert sketch(md.read_graph(stream, format=format)) == sketch(graph)


def test_one_of_several_sheets_must_be_chosen():
    data = workbook(North=[[1, 2]], South=[[3, 4]])
    assert "--sheet" in refusal(data)
    assert "'North', 'South'" in refusal(data, sheet="East")
    assert [sketch(read(data, sheet=sheet)) for sheet in ("south", 1, "2")] == ["3-4", "1-2", "3-4"]


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "rdkit.Chem", None)
    with pytest.raises(md.MissingExtra, match="chemistry"):
        read("CCO\n", "a.smi")
