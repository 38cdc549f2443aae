import datetime
import json
import re

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from trainer.errors import UserError
from trainer.progress.roster import Entry, enrol, read_roster

PLAIN = "First name,Last name,Class\nZoë,Müller,3B\nJosé,O'Neil,3B\nSam,Lee,4A\n"
CHILDREN = [("Zoë Müller", "3B"), ("José O'Neil", "3B"), ("Sam Lee", "4A")]


@pytest.fixture
def read(tmp_path):
    def run(text, saved_as="utf-8", **options):
        path = tmp_path / "list.csv"
        path.write_bytes(text.encode(saved_as))
        return [(entry.name, entry.class_name) for entry in read_roster(path, **options)]

    return run


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_roman", "cp850"]
)
@pytest.mark.parametrize(("separator", "newline"), [(",", "\n"), (";", "\r\n"), ("\t", "\r"), ("|", "\n")])
def test_usual_encodings_and_separators(read, encoding, separator, newline):
    assert read(PLAIN.replace(",", separator).replace("\n", newline), encoding) == CHILDREN


@pytest.mark.parametrize(
    "text",
    [
        "Class list, spring term,,\n,,\n" + PLAIN + ",,\n\nTotal,3,\n",
        "Students\nTeacher:,Ms A\n" + PLAIN,
        PLAIN.encode().decode("cp1252"),
        "sep=;\n" + PLAIN.replace(",", ";"),
        PLAIN.replace("Sam", "\n,,\nFirst name,Last name,Class\nSam"),
        PLAIN.replace(",", " , ").replace("Lee", '"Lee" ').replace("Zoë", "Zoe\u0308\u00a0"),
        ",No.,CLASS,Surname,Pupil's first_name\n,1,3B,Müller,Zoë\n,2,3B,O'Neil,José\n,3,4A,Lee,Sam\n,4,,,\n",
        "Name;Vorname;Klasse\nMüller;Zoë;3B\nO'Neil;José;3B\nLee;Sam;4A",
        "Nombre,Apellidos,Grupo\nZoë,Müller,3B\nJosé,O'Neil,3B\nSam,Lee,4A",
        "Name,First name,Form\nZoë Müller,Zoë,3B\nJosé O'Neil,José,3B\nSam Lee,Sam,4A",
        "Parent name,Student name,Homeroom\nA,Zoë Müller,3B\nB,José O'Neil,3B\nC,Sam Lee,4A",
    ],
)
def test_layouts_that_people_make(read, text):
    assert read(text) == CHILDREN


@pytest.mark.parametrize(
    ("text", "encoding", "names"),
    [
        ("Фамилия;Имя\nИванова;Анна", "cp1251", ["Анна Иванова"]),
        ("姓,名\n山田,太郎", "cp932", ["山田太郎"]),
        ("姓名,班级\n李明,一班", "gb18030", ["李明"]),
        ("Imię;Nazwisko\nŁucja;Wąs", "cp1250", ["Łucja Wąs"]),
        ("Zoë\nSam Lee\n\n", "utf-8", ["Zoë", "Sam Lee"]),
        ("Name\nLee, Sam\nZoë&nbsp;\n", "utf-8", ["Lee, Sam", "Zoë&nbsp;"]),
        ("Name\n<b>Zoë</b>\n=1+1\n'=2+2\n", "utf-8", ["<b>Zoë</b>", "=1+1", "=2+2"]),
    ],
)
def test_other_scripts_and_single_columns(read, text, encoding, names):
    assert [name for name, _ in read(text, encoding)] == names


def test_a_code_page_that_cannot_be_told_is_asked_for(read):
    with pytest.raises(UserError, match=r"Row 2 .*--encoding"):
        read("Name\nАнна Иванова\n", "cp1251")
    assert read("Name\nАнна Иванова\n", "cp1251", encoding="cp1251") == [("Анна Иванова", "")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN + ",,4A\n", "Row 5 .*empty"),
        (PLAIN + "#REF!,Lee,4A\n", "Row 5 .*error"),
        (PLAIN + "x" * 200 + ",Lee,4A\n", "Row 5 .*longer"),
        (PLAIN + "Zo\ufffd,Lee,4A\n", "Row 5 .*lost"),
        (PLAIN.replace("José", '"José'), "Row 3 .*quotation"),
        ("Name,Class\nLee,Sam,4A\n", "Row 2 .*more cells"),
        ("Name\n12345\n", "Row 2 .*not a name"),
        ("Colour,Size\nred,4\n", "no header"),
        ("Class 3B\nZoë\nSam\n", "no header"),
        ("Surname,Called\nLee,Sam\n", "Row 1 .*First name"),
        ("Name,Class\n", "nobody"),
        ("", "nobody"),
        ("Name\n" + "Sam\n" * 20_001, "20,000 rows"),
    ],
    ids=lambda value: value[-12:],
)
def test_a_bad_file_names_the_row_and_changes_nothing(magpen, local, tmp_path, text, message):
    (tmp_path / "list.csv").write_text(text, "utf-8")
    with pytest.raises(UserError, match=message):
        read_roster(tmp_path / "list.csv")
    assert magpen("learners", "import", tmp_path / "list.csv").status == 2
    assert (local.people.learners(), local.people.classes()) == ([], [])


@given(st.binary(max_size=80) | st.text('Name,;"\n\t =Zoë1', max_size=60).map(str.encode), st.booleans())
def test_any_bytes_give_children_or_a_sentence(tmp_path_factory, data, zipped):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_bytes(b"PK\x03\x04" * zipped + data)
    try:
        assert all(entry.name for entry in read_roster(path))
    except UserError as error:
        assert "any.csv" in str(error)


def test_a_bad_row_is_explained_in_the_language_in_use(read, pseudo_language):
    with pytest.raises(UserError) as refusal:
        read("Имя,Класс\nАнна,1\n,Б\n")
    assert not re.search("[A-Za-z]", str(refusal.value).replace("list.csv", ""))


def test_workbooks(tmp_path):
    rows = [["Spring list"], [], [None, "Name", "Class"], [None, "Zoë", 3.0], [], [None, "=1+1", "4A"]]
    path = workbook(tmp_path / "list.xlsx", Notes=[["Bring pencils", "and paper"]], Children=rows)
    assert read_roster(path) == [Entry(4, "Zoë", "3"), Entry(6, "=1+1", "4A")]
    workbook(path, Owls=rows, Larks=[["Name"], ["Sam"]])
    with pytest.raises(UserError, match="Owls, Larks"):
        read_roster(path)
    assert read_roster(path, sheet="larks") == [Entry(2, "Sam")]
    workbook(path, Owls=[["Name", "Class"], ["Sam", datetime.date(2026, 3, 1)]])
    with pytest.raises(UserError, match=r"Row 2 .*date"):
        read_roster(path)


def test_importing_twice_adds_nobody_even_with_namesakes(magpen, url, tmp_path):
    (tmp_path / "list.csv").write_text(PLAIN + "Sam,Lee,4A\nSam,Lee,3B\n", "utf-8")
    arguments = "learners", "import", tmp_path / "list.csv", "--db", url
    assert "Would add 5" in magpen(*arguments, "--dry-run").out
    assert "Added 5 learners; 0 already" in magpen(*arguments).out
    assert "Added 0 learners; 5 already" in magpen(*arguments).out
    listed = json.loads(magpen("learners", "--json", "--class", "4a", "--db", url).out)
    assert [(one["name"], one["label"]) for one in listed] == [
        ("Sam Lee", "Sam Lee (1)"),
        ("Sam Lee", "Sam Lee (2)"),
    ]


def test_a_teachers_changes_survive_the_same_list(local):
    entries = [Entry(2, "Samuel Lee", "3B"), Entry(3, "Zoë", "3B")]
    enrol(local.database, entries)
    sam, zoe = local.learners()
    local.people.rename(sam.id, "Sam")
    local.people.set_class(zoe.id, local.people.add_class("4A").id)
    local.people.set_archived(zoe.id, True)
    before = local.people.learners()
    assert enrol(local.database, entries).changes() == []
    assert local.people.learners() == before


def test_a_child_is_followed_by_their_school_id_and_a_self_added_child_joins_their_class(local):
    own = local.add_learner("zoë")
    enrol(local.database, [Entry(2, "Sam", "3B", "17"), Entry(3, "Zoë", "3B")])
    result = enrol(local.database, [Entry(2, "Sam", "3B", "99"), Entry(3, "Sam", "4B", "17")])
    assert [change for _, change in result.changes()] == ["new in 3B, shares a name", "moves to 4B"]
    assert [(one.label, one.class_name) for one in local.learners()] == [
        ("Sam (1)", "4B"),
        ("Sam (2)", "3B"),
        ("zoë", "3B"),
    ]
    assert local.find_learner("Zoë").id == own.id


@pytest.mark.parametrize("spelling", ["00{}", "{}.0", "{},00"])
def test_an_id_is_the_same_however_a_spreadsheet_spells_it(magpen, tmp_path, spelling):
    for form, expected in (("{}", "Added 2"), (spelling, "Added 0")):
        (path := tmp_path / "list.csv").write_text(f"Name;ID\nAl;{form.format(100)}\nBo;{form.format(205)}\n")
        assert expected in magpen("learners", "import", path).out


def test_the_class_may_be_named_before_the_command(magpen, local, tmp_path):
    (path := tmp_path / "list.csv").write_text("Name\nAl\n")
    magpen("learners", "--class", "3B", "import", path)
    magpen("learners", "--class", "4A", "add", "Bo")
    assert [one.class_name for one in local.learners()] == ["3B", "4A"]
