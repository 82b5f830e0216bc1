"""Class lists. All people here are sample data."""

import io

import openpyxl
import pytest

EXPECTED = [
    {"id": "0012345", "name": "Jörg Müller", "email": "jm@example.org"},
    {"id": "7654321", "name": "Ana de la Cruz", "email": "ac@example.org"},
]
LISTS = {
    "Moodle": (
        '"First name","Last name","ID number","Email address",Groups\n'
        'Jörg,Müller,0012345,jm@example.org,\nAna,"de la Cruz",7654321,ac@example.org,"A, B"\n'
    ),
    "Moodle in German": (
        "Vorname,Nachname,ID-Nummer,E-Mail-Adresse\n"
        "Jörg,Müller,0012345,jm@example.org\nAna,de la Cruz,7654321,ac@example.org\n"
    ),
    "Canvas": (
        "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (17)\n,,,,,Manual Posting\n"
        '    Points Possible,,,,,10.00\n"Müller, Jörg",51,0012345,jm@example.org,A,\n'
        '"de la Cruz, Ana",52,7654321,ac@example.org,A,9\n"Student, Test",99,,4f1c,A,\n'
    ),
    "ILIAS": (
        '"Benutzername";"Vorname";"Nachname";"E-Mail";"Matrikelnummer"\n'
        '"jm";"Jörg";"Müller";"jm@example.org";"0012345"\n'
        '"ac";"Ana";"de la Cruz";"ac@example.org";"7654321"\n'
    ),
    "German Excel": (
        "sep=;\nTeilnehmer, Baustatik II;;;\n;;;\nNAME;VORNAME;Matr.-Nr.;e-mail\n"
        'Müller ;Jörg;="0012345";jm@example.org\n;;;\n\nde la Cruz; Ana;7654321;ac@example.org\n'
    ),
    "tabs": (
        "Student ID\tFull name\tEmail\n0012345\tJörg Müller\tjm@example.org\n"
        "7654321\tde la Cruz, Ana\tac@example.org"
    ),
}


@pytest.fixture
def roster(run, tmp_path):
    def read(content):
        (tmp_path / "list").write_bytes(content.encode() if isinstance(content, str) else content)
        return run("roster", tmp_path / "list", "--json").lines

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("source", LISTS)
def test_each_platforms_list_gives_the_same_students(roster, source, encoding):
    assert roster(LISTS[source].replace("\n", "\r\n").encode(encoding)) == EXPECTED


def test_a_workbook_keeps_zeros_that_are_only_a_format(roster):
    workbook, file = openpyxl.Workbook(), io.BytesIO()
    workbook.active.append(["Notes"])
    sheet = workbook.create_sheet()
    for row in (
        ["Baustatik II"],
        [],
        [None, "Matrikelnummer", "Nachname", "Vorname", "E-Mail"],
        [None, 12345, "Müller", "Jörg", "jm@example.org"],
        [None, 7654321.0, "de la Cruz", "Ana", "ac@example.org"],
    ):
        sheet.append(row)
    sheet["B4"].number_format = "0000000"
    workbook.save(file)
    assert roster(file.getvalue()) == EXPECTED


def test_an_empty_id_column_gives_way_to_the_address(roster):
    (student,) = roster("First name,Surname,ID number,Email address\nAna,Cruz,,ac@example.org\n")
    assert student["id"] == "ac@example.org"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("1;Eva Roth", 'row 4: the id "1" is a duplicate: row 2 has it too'),
        (";Eva Roth", "row 4: Eva Roth has no id"),
        ("2;Pawe³ Roth", "row 4: the name is garbled"),
        ("2;", 'row 4: the student "2" has no name'),
        ("1,23457E+11;Eva Roth", "row 4: a spreadsheet has cut the id short"),
    ],
)
def test_a_bad_row_is_named_and_the_others_are_read(roster, row, message):
    first, bad, last = roster(f"ID;Name\n1;Ana Cruz\n\n{row}\n3;Li Wei\n")
    assert message in bad["error"]["message"]
    assert [first, last] == [
        {"id": "1", "name": "Ana Cruz", "email": None},
        {"id": "3", "name": "Li Wei", "email": None},
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no header row"),
        ("1,Ana Cruz\n2,Li Wei\n", "no header row"),
        ("ID,Name\n", "no students"),
        ('ID,Name\n1,"Ana Cruz\n2,Li Wei\n', "row 2: a quotation mark is not closed"),
        (b"PK\x03\x04broken", "no readable XLSX"),
        (b"\xd0\xcf\x11\xe0old", "Save it as XLSX or CSV"),
        ("ID,Name\n" + "1,A\n" * 20_001, "up to 20000 rows"),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_a_file_that_is_no_class_list_says_why(roster, content, message):
    (line,) = roster(content)
    assert message in line["error"]["message"]
