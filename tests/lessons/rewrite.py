"""Redraws the letter and word lessons from the alphabets: `python -m tests.lessons.rewrite`."""

import re
from pathlib import Path

import msgspec

from trainer.authoring.school import school_lesson
from trainer.files import write_text
from trainer.folders import shipped
from trainer.library.lessonfile import format_needed, parse_document

STYLE_BY_PREFIX = {
    "print": "print",
    "digit": "print",
    "word": "print",
    "accent": "print",
    "cursive": "cursive",
}
LINE_LENGTH = 104


def rewritten(path: Path) -> str | None:
    """The file's heading with fresh rulings and strokes, or None if it is not written in an alphabet."""
    heading = re.split(r"^\[\[", path.read_text("utf-8"), maxsplit=1, flags=re.MULTILINE)[0].rstrip()
    fields = parse_document(heading, path.name)
    style = STYLE_BY_PREFIX.get(fields.get("id", "").partition("-")[0])
    if style is None:
        return None
    lesson = school_lesson(fields["text"], style=style)
    tables = [f"[[rulings]]\n{msgspec.toml.encode(ruling).decode().strip()}" for ruling in lesson.rulings]
    for stroke in lesson.strokes:
        page = f"\npage = {stroke.page}" if stroke.page else ""
        tables.append(f"[[strokes]]\npath = {quoted(stroke.path)}{page}")
    tables += (f'[[others]]\ntext = "{one.text}"\npath = {quoted(one.path)}' for one in lesson.others)
    heading = re.sub(r"format = \d+", f"format = {format_needed(lesson)}", heading)
    return "\n\n".join([heading, *tables]) + "\n"


def quoted(path: str) -> str:
    lines = [""]
    for command in re.findall(r"[A-Z][^A-Z]*", path):
        if len(lines[-1] + command) > LINE_LENGTH:
            lines.append("")
        lines[-1] += command
    return f'"{path}"' if len(lines) == 1 else '"""\n' + "\n".join(map(str.strip, lines)) + '"""'


if __name__ == "__main__":
    for file in sorted(shipped("lessons").glob("*/*.toml")):
        if (text := rewritten(file)) and text != file.read_text("utf-8"):
            write_text(file, text)
            print(file.name)
