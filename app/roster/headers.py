"""Which column holds what, by its English or German heading."""

import re
import unicodedata

# Each list runs from the most to the least telling heading.
_HEADINGS = {
    "id": (
        "sisuserid matrikelnummer matrikelnr matrnr matnr mtknr matrikel matriculationnumber "
        "matriculationno matriculation studentid studentidnumber studentnumber studentno "
        "studierendennummer idnumber idnummer id userid"
    ),
    "login": "sisloginid loginid login username benutzername anmeldename nutzername kennung",
    "first": "firstname firstnames givenname givennames forename first vorname vornamen",
    "last": "lastname surname familyname last nachname familienname zuname",
    "full": (
        "fullname vollstandigername studentname student name studierende studierender studentin "
        "teilnehmer teilnehmerin namevorname nachnamevorname lastnamefirstname vornamenachname "
        "firstnamelastname firstnamesurname"
    ),
    "email": "emailaddress emailadresse email mailadresse mail",
}

Columns = dict[str, list[int]]


def bare(heading: str) -> str:
    """
    >>> bare("E-Mail-Adresse"), bare("Vollständiger Name"), bare("Matr.-Nr.")
    ('emailadresse', 'vollstandigername', 'matrnr')
    """
    return re.sub(r"[^a-z]", "", unicodedata.normalize("NFKD", heading).casefold())


def columns_of(cells: list[str]) -> Columns | None:
    """None unless this row names a column of names, and one that tells students apart."""
    headings = [bare(cell) for cell in cells]
    columns = {
        role: [n for name in names.split() for n, heading in enumerate(headings) if heading == name]
        for role, names in _HEADINGS.items()
    }
    # Canvas's own "ID" is known nowhere else, so it never stands in for a missing SIS User ID.
    if "sisuserid" in headings:
        columns["id"] = columns["id"][:1]
    # Beside "Vorname", "Name" is the last name.
    if columns["first"] and not columns["last"]:
        columns["last"] = [n for n in columns["full"] if headings[n] == "name"]
    has_name = columns["full"] or columns["last"]
    return columns if has_name and (columns["id"] or columns["login"] or columns["email"]) else None
