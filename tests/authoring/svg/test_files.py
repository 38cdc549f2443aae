"""Files as they are really saved, broken files, and the limits."""

# ruff: noqa: E501 - a drawing reads best on one line

import gzip

import pytest

from tests.authoring.svg.drawings import LINE, save, svg
from trainer.authoring import from_svg
from trainer.authoring.svg import limits
from trainer.errors import UserError

PLAIN = svg(f'<title>été 線</title><defs><g id="線">{LINE}</g></defs><use href="#線"/>')


def declared(encoding, text=PLAIN):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n{text}'


SAME = {
    "gzip": gzip.compress(PLAIN.encode()),
    "byte-order mark": declared("UTF-8").encode("utf-8-sig"),
    "UTF-16": declared("UTF-16").encode("utf-16"),
    "UTF-16 without a mark": declared("UTF-16").encode("utf-16-be"),
    "saved as UTF-16 by an editor": declared("UTF-8").encode("utf-16"),
    "UTF-8 that claims UTF-16": declared("UTF-16").encode(),
    "Shift_JIS": declared("Shift_JIS", PLAIN.replace("été", "表")).encode("shift_jis"),
    "an undeclared code page": svg(f"<title>Рисунок</title>{LINE}").encode("cp1251"),
    "an unknown encoding": declared("x-made-up").encode(),
    "blank lines first": f"\r\n\r\n{declared('UTF-8')}\r\n\x1a".encode(),
    "no namespace": PLAIN.replace(' xmlns="http://www.w3.org/2000/svg"', "").encode(),
    "a prefix": b'<s:svg xmlns:s="http://www.w3.org/2000/svg"><s:path stroke="red" d="M10 20L30 60"/></s:svg>',
    "entities": b'<!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg"><!ENTITY end "30 60">'
    b"""<!ENTITY line "<path stroke='red' d='M10 20L&end;'/>">]><svg xmlns="&ns;">&line;</svg>""",
    "HTML entities": svg(f"<desc>a&nbsp;b</desc>{LINE}").encode(),
}


@pytest.mark.parametrize("form", SAME)
def test_every_way_of_saving_reads_the_same(tmp_path, form):
    assert from_svg(save(tmp_path, SAME[form])).strokes == from_svg(save(tmp_path, PLAIN)).strokes


def doubling(kind, levels):
    if kind == "entity":
        rules = "".join(f'<!ENTITY e{n + 1} "&e{n};&e{n};">' for n in range(levels))
        return f'<!DOCTYPE svg [<!ENTITY e0 "x">{rules}]>' + svg(f"<desc>&e{levels};</desc>")
    copies = "".join(
        f'<g id="g{n + 1}"><use href="#g{n}"/><use href="#g{n}" x="1"/></g>' for n in range(levels)
    )
    return svg(f'<defs><g id="g0">{LINE}</g>{copies}</defs><use href="#g{levels}"/>')


REFUSED = {
    "empty": (lambda: b"", "is empty"),
    "cut short": (lambda: PLAIN[:-9], "damaged"),
    "broken gzip": (lambda: gzip.compress(PLAIN.encode())[:-12], "damaged compressed"),
    "a picture": (lambda: b"\x89PNG\r\n\x1a\n\0\0", "PNG picture"),
    "a web page": (lambda: "<html><body/></html>", "not an SVG"),
    "only text": (lambda: svg("<text>Hello</text>"), "only text"),
    "only an image": (lambda: svg('<image href="cat.png"/>'), "only a photo"),
    "all hidden": (lambda: svg(f'<g display="none">{LINE}</g>'), "no visible lines"),
    "unzips too far": (lambda: gzip.compress(b" " * 31_000_000, 1), "30 MB"),
    "entities that double": (lambda: doubling("entity", 40), "30 MB"),
    "one entity used often": (lambda: f'<!DOCTYPE svg [<!ENTITY e "{"x" * 9999}">]>' + svg("&e;" * 9999), "30 MB"),
    "copies that double": (lambda: doubling("use", 40), "20,000 shapes"),
    "deep groups": (lambda: svg("<g>" * 5000 + LINE + "</g>" * 5000), "120 deep"),
    "a long chain of copies": (lambda: svg("".join(f'<use id="u{n}" href="#u{n + 1}"/>' for n in range(999))), "120 deep"),
    "too many shapes": (lambda: svg(LINE * (limits.SHAPES + 1)), "20,000 shapes"),
    "too many strokes in one path": (lambda: svg(f'<path d="{"m1 0v1" * (limits.SHAPES + 1)}"/>', root=""), "20,000 shapes"),
    "a slow selector": (lambda: svg(f"<style>x {'g ' * 12}{{fill:red}}</style>" + "<g>" * 60 + LINE + "</g>" * 60), "style rules"),
}  # fmt: skip


@pytest.mark.parametrize("case", REFUSED)
def test_a_file_that_cannot_be_used_is_named_with_the_cause(tmp_path, case):
    content, cause = REFUSED[case]
    with pytest.raises(UserError, match=rf"^drawing\.svg .*{cause}"):
        from_svg(save(tmp_path, content()))


def test_files_that_a_drawing_names_are_not_read(tmp_path):
    other = save(tmp_path, svg('<circle id="c" r="9"/>'), "other.svg").as_uri()
    fragment = save(tmp_path, '<circle r="9"/>', "fragment.xml").as_uri()
    rules = save(tmp_path, "<!ENTITY late \"<circle r='9'/>\">", "rules.dtd").as_uri()
    sheet = save(tmp_path, "path { display: none }", "sheet.css").as_uri()
    body = (
        f'<style>@import "{sheet}";</style>{LINE}&part;&late;<use href="{other}#c"/><image href="{other}"/>'
    )
    lesson = from_svg(
        save(tmp_path, f'<!DOCTYPE svg SYSTEM "{rules}" [<!ENTITY part SYSTEM "{fragment}">]>{svg(body)}')
    )
    assert len(lesson.strokes) == 1
    assert [note.split(" were")[0] for note in lesson.notes] == [
        "Photos and other images",
        "Parts kept in other files",
    ]


def test_progress_rises_to_one_and_can_cancel(tmp_path):
    path = save(tmp_path, svg("".join(f'<circle cx="{n}" cy="9" r="5" fill="red"/>' for n in range(200))))
    shares = []
    from_svg(path, progress=shares.append)
    assert shares == sorted(shares) and shares[-1] == 1 and len(shares) > 100

    def cancel(share):
        if share > 0.1:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        from_svg(path, progress=cancel)


def test_the_title_comes_from_the_file_name(tmp_path):
    lesson = from_svg(str(save(tmp_path, PLAIN, "Zoë's_cat (2).SVGZ")))
    assert (lesson.title, lesson.id) == ("Zoë's cat (2)", "zoë-s-cat-2")
