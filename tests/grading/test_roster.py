import pytest

from dsplab.grading.lms import Student
from dsplab.grading.roster import Roster

CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Quiz (4),Lab 4: Sampling (5),Current Score
    Points Possible,,,,,10,20.00,(read only)
"Doe, Jane",11,s1,jdoe,A,7,,70
"Doe, Jane",12,s2,jdoe2,A,8,,80
"Student, Test",99,,x,A,,,
"""
WORKSHEET = """ID;Vollständiger Name;E-Mail-Adresse;Status;Bewertung;Bestwertung;Zuletzt geändert (Bewertung)
Teilnehmer/in7;Zoë Müller;z@example.org;Abgegeben;;100,00;-
Teilnehmer/in8;Ann Lee;a@example.org;Keine Abgabe;;100,00;-
"""


@pytest.fixture
def roster(tmp_path):
    def roster(text, encoding="utf-8"):
        (tmp_path / "roster.csv").write_bytes(text.replace("\n", "\r\n").encode(encoding))
        return Roster(tmp_path / "roster.csv")

    return roster


def test_canvas_matches_by_id_and_fills_only_the_labs_own_column(roster):
    canvas = roster(CANVAS, "utf-8-sig")
    assert canvas.matches(Student("doejane", "canvas", "12")) == [1]
    assert canvas.matches(Student("doejane", "canvas", "13")) == []
    assert canvas.matches(Student("Jane Doe")) == [0, 1]
    assert canvas.with_marks(
        {(1, "sampling"): (5.5, 11), (1, "dtft"): (3, 9)}, {"sampling": 11, "dtft": 9}
    ) == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Lab 4: Sampling (5)", "dtft"],
        ["Points Possible", "", "", "", "", 20, 9],
        ["Doe, Jane", "11", "s1", "jdoe", "A", None, None],
        ["Doe, Jane", "12", "s2", "jdoe2", "A", 10, 3],
    ]


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_a_moodle_worksheet_in_another_language_is_filled_in(roster, encoding):
    worksheet = roster(WORKSHEET, encoding)
    assert worksheet.matches(Student("Participant 7", "moodle", "7")) == [0]
    _, zoe, ann = worksheet.with_marks({(0, "sampling"): (5.5, 11)}, {"sampling": 11})
    assert (zoe[1], zoe[4], ann[4]) == ("Zoë Müller", 50, "")


def test_blackboard(roster):
    board = roster(
        '"Last Name"\t"First Name"\t"Username"\t"sampling [Total Pts: 50 Score] |77"\nDoe\tJ\tj_doe\t\n',
        "utf-16",
    )
    assert board.matches(Student("j_doe", "blackboard", "j_doe")) == [0]
    assert board.with_marks({(0, "sampling"): (11, 11)}, {"sampling": 11})[1] == ["Doe", "J", "j_doe", 50]


@pytest.mark.parametrize(
    "text",
    [
        "Ann Lee\nZoë Müller\n",
        "Lee, Ann\nMüller, Zoë\n",
        "Signals, spring term\n\nFirst name;Surname;Email\nAnn;Lee;a@example.org\nZoë;Müller;z@example.org\n;;\n",
        "sep=;\nName;Group\nAnn Lee;1\nZoë Müller;2\n",
    ],
)
def test_class_lists(roster, text):
    listed = roster(text, "cp1252")
    for student in (
        Student("zoe_muller"),
        Student("mullerzoe", "canvas", "5"),
        Student("Zoë Müller", "moodle", "1"),
    ):
        assert listed.matches(student) == [1]


@pytest.mark.parametrize(
    ("text", "words"), [("", "no students"), ("a,b,c\n1,2,3\n", "no column"), ("PK\x03\x04", "workbook")]
)
def test_refusals(roster, text, words):
    with pytest.raises(ValueError, match=words):
        roster(text)
