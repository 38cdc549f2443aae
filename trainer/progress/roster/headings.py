"""What schools call the columns of a class list."""

import re
import unicodedata
from collections.abc import Sequence

# "name" alone may be the whole name, the family name (beside Vorname) or the given name (beside Apellidos).
_HEADINGS = {
    "full": "full name, display name, nom complet, nombre completo, nome completo, "
    "vollständiger name, nombre y apellidos, nom et prénom, prénom et nom, nom prénom, "
    "imię i nazwisko, ad soyad, adı soyadı, first and last name, name and surname, "
    "фио, 姓名, 氏名, 성명, الاسم الكامل, שם מלא, ονοματεπώνυμο",
    "name": "name, names, nom, nombre, nome, naam, namn, navn, nimi, név, 名前, 名字, 이름, الاسم, שם, नाम",
    "first": "first, first name, given name, given names, forename, forenames, fname, christian name, "
    "vorname, prénom, voornaam, förnamn, fornavn, etunimi, imię, jméno, adı, "
    "имя, ім'я, 名, الاسم الأول, שם פרטי, όνομα",
    "last": "last, last name, surname, family name, lname, nachname, familienname, nom de famille, "
    "apellido, apellidos, cognome, sobrenome, apelido, achternaam, efternamn, etternavn, "
    "efternavn, sukunimi, nazwisko, příjmení, soyad, soyadı, фамилия, "
    "прізвище, 姓, 성, اسم العائلة, שם משפחה, επώνυμο",
    "child": "learner, learners, student, students, pupil, pupils, child, children, schüler, "
    "schülerin, élève, alumno, estudiante, alunno, aluno, leerling, elev, ученик, "
    "学生, 生徒",
    "infix": "tussenvoegsel",
    "class": "class, class name, classroom, form, group, homeroom, reg group, registration group, "
    "tutor group, klasse, classe, clase, grupo, turma, klas, groep, klass, luokka, klasa, "
    "třída, sınıf, класс, клас, 班级, 班級, クラス, 組, 반, الصف, כיתה, τάξη",
    "id": "id, student number, pupil number, admission number, admission no, upn, matricule, 学号, 学籍番号",
}
_OWNER = re.compile(r"^(student|pupil|learner|child|legal)s?|of(the)?(student|pupil|learner|child)$")
_LONGEST_HEADING = 80
NAME_ROLES = frozenset({"full", "name", "first", "last", "child"})


def _plain(heading: str) -> str:
    """Only the letters, in small case and without accents, so that First_Name is first name."""
    letters = unicodedata.normalize("NFKD", re.sub(r"\(.*?\)", "", heading).casefold().replace("ı", "i"))
    return "".join(character for character in letters if character.isalnum())


_ROLES = {_plain(heading): role for role, headings in _HEADINGS.items() for heading in headings.split(", ")}


def is_heading_to_the_letter(cell: str) -> bool:
    """With its accents too, since it serves as evidence of the file's encoding."""
    return any(cell.strip('" ').lower() in headings.split(", ") for headings in _HEADINGS.values())


def roles(row: Sequence[str]) -> dict[str, int]:
    """The first column of each role, if this row is a header: it must have a column of names."""
    found: dict[str, int] = {}
    for column, heading in enumerate(row):
        plain = _plain(heading[:_LONGEST_HEADING])
        if role := _ROLES.get(plain) or _ROLES.get(_OWNER.sub("", plain)):
            found.setdefault(role, column)
    return found if NAME_ROLES & found.keys() else {}
