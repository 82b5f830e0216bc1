import codecs

import pytest

from engine.errors import InvalidError, LimitError
from generator.files import read_data

TOML = 'title = "Stäbe"\ntext = """\nzwei\nZeilen"""\n'
JSON = '{\n"title": "Stäbe",\n"text": "zwei\\nZeilen"\n}\n'
SAVED_AS = {
    "utf-8": str.encode,
    "byte-order mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf-16 big-endian unmarked": lambda text: text.encode("utf-16-be"),
    "windows-1252": lambda text: text.encode("cp1252"),
}


@pytest.mark.parametrize("encoding", SAVED_AS)
@pytest.mark.parametrize(("name", "text"), [("a.toml", TOML), ("a.json", JSON), ("a.txt", JSON)])
def test_any_usual_encoding_reads_the_same(tmp_path, encoding, name, text):
    (tmp_path / name).write_bytes(SAVED_AS[encoding](text))
    assert read_data(tmp_path / name) == {"title": "Stäbe", "text": "zwei\nZeilen"}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        ('a = "Stäbe über"\nb = "'.encode() + b'\xe4"', "line 2 has a letter in another encoding"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\0", "not a text file"),
        (b'{"a": 1, "a": 2}', "a: this key is given twice"),
        (b'{"a": 1,\n}', "line 2"),
        (b"a = 1\nb = \n", "line 2"),
        (b'{"a": ' + b"[" * 100_000, "nested too deeply"),
        (b"a = " + b"[" * 100_000, "nested too deeply"),
        (b"a." * 100_000 + b"a = 1", "nested too deeply"),
        (b'{"a": ' + b"9" * 5000 + b"}", "too many digits"),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_a_broken_file_gets_its_cause(tmp_path, content, cause):
    (tmp_path / "file").write_bytes(content)
    with pytest.raises(InvalidError, match=cause):
        read_data(tmp_path / "file")


def test_a_megabyte_is_read_and_no_more(tmp_path):
    file = tmp_path / "big.toml"
    file.write_text("a = 1".ljust(2**20))
    assert read_data(file) == {"a": 1}
    file.write_text("a = 1".ljust(2**20 + 1))
    with pytest.raises(LimitError, match="1 MB"):
        read_data(file)
