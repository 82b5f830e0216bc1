from itertools import combinations

import pytest

from engine.errors import InvalidError
from grader.paper.codes import Payload, derived_code, new_code, read_code, read_payload

SIGNS = "0123456789ABCDEFGHJKMNPQRSTVWXZ"


def test_the_payload_stays_as_it_is_on_sheets_already_printed():
    # K7QM4XP is 19, 7, 23, 20, 4, 29, 22. Weighted 1 to 7 that is 530, which is 3 modulo 31.
    assert Payload("K7QM-4XP3", 3, 12, 2).text == "LC1K7QM4XP3P3N12E2"
    assert read_payload("LC1K7QM4XP3P3N12E2") == ("K7QM-4XP3", 3, 12, 2)


@pytest.mark.parametrize(
    "text",
    [
        "https://example.org",
        "K7QM-4XP3",
        "LC2K7QM4XP3P1N2E0",
        "LC1K7QM4XP4P1N2E0",
        "LC1K7QM4XP3P3N2E0",
        "LC1K7QM4XP3P0N2E0",
    ],
)
def test_another_qr_code_is_not_taken_for_ours(text):
    assert read_payload(text) is None


# Z01V000 is 30, 0, 1, 27, 0, 0, 0, which gives 141, or 17 modulo 31: H.
@pytest.mark.parametrize(
    "text",
    [
        "Z01V-000H",
        " z01v000h\r\n",
        "ZOIV OOOH",
        "zolu–oooh",
        "Ｚ０１Ｖ－０００Ｈ",
        "Y01Vß000H",
        "Y01V/000H",
        "LC1Z01V000HP3N8E0\n",
        "]Q1lc1y01v000hp3n8e12\t",
        "lc!y=!v===hp§n(e=",
    ],
)
def test_a_code_is_read_however_it_is_typed_or_scanned(text):
    assert read_code(text) == "Z01V-000H"


def test_any_one_wrong_character_and_any_two_exchanged_are_noticed():
    code = "K7QM4XP3"
    slips = {code[:n] + sign + code[n + 1 :] for n in range(8) for sign in SIGNS} - {code}
    for i, j in combinations(range(8), 2):
        slips.add(code[:i] + code[j] + code[i + 1 : j] + code[i] + code[j + 1 :])
    assert len(slips) == 8 * 30 + 28
    for slip in slips:
        with pytest.raises(InvalidError, match="mistyped"):
            read_code(slip)


@pytest.mark.parametrize("text", ["", "K7QM-4XP", "K7QM-4XP33", "K7QM-4XÄ3", "<b>12345", "9" * 999])
def test_what_is_no_code_gets_an_example(text):
    with pytest.raises(InvalidError, match="8 letters and digits, as in K7QM-4XP3"):
        read_code(text)


def test_codes_are_valid_and_spread_over_the_alphabet():
    for codes in [new_code() for _ in range(200)], [derived_code(n) for n in range(200)]:
        assert list(map(read_code, codes)) == codes
        assert len(set(codes)) == 200
        assert set("".join(codes)) == {*SIGNS, "-"}
