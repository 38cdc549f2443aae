"""The CSS cascade: which declared value of each property an element has."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element

import cssselect2
import tinycss2

from trainer.authoring.svg import limits
from trainer.authoring.svg.limits import Allowance, LimitError
from trainer.authoring.svg.values import font_size_px, is_paint

Style = Mapping[str, str]
_Declaration = tuple[str, str, bool]  # name, value, important

INITIAL: Style = {  # the properties that children inherit
    "fill": "black",
    "fill-opacity": "1",
    "fill-rule": "nonzero",
    "clip-rule": "nonzero",
    "stroke": "none",
    "stroke-opacity": "1",
    "stroke-width": "1",
    "stroke-linecap": "butt",
    "color": "black",
    "visibility": "visible",
    "font-size": "16",
    "marker-start": "none",
    "marker-mid": "none",
    "marker-end": "none",
}
_ATTRIBUTES = {
    *INITIAL,
    *("display", "opacity", "overflow", "clip-path", "mask", "transform", "transform-origin"),
    *("stop-color", "stop-opacity"),
}
_GEOMETRY = {"d", "x", "y", "width", "height", "cx", "cy", "r", "rx", "ry"}
_PROPERTIES = _ATTRIBUTES | _GEOMETRY | {"transform-box", "marker", "mask-type"}
_LONGEST_VARIABLE = 200  # characters; variables that name each other could double without end
_KEEP_THEIR_CASE = {"d", "transform"}
_NEEDS_A_TOKENISER = re.compile(r"""["'\\!{@]|/\*|data:""")
_LOOKS_AT_RELATIVES = re.compile(r"of-type|:has|\bof\b")
_VARIABLE = re.compile(r"var\(\s*(--[\w-]+)\s*(?:,((?:[^()]|\([^()]*\))*))?\)")


def declared_styles(root: Element) -> dict[Element, Style]:
    """For each element: its attributes, then the style sheets, then `style`, then what is `!important`."""
    styles: dict[Element, Style] = {}
    for element, rules in _matching_rules(root):
        style = {
            name: _tidy(name, value)
            for name, value in element.items()
            if name in _ATTRIBUTES and value.strip()
        }
        declarations = [*rules, *_declarations(element.get("style", ""))]
        for name, value, _ in sorted(declarations, key=lambda declaration: declaration[2]):
            if name not in ("fill", "stroke") or "var(" in value or is_paint(value):
                style[name] = value
        styles[element] = style
    return styles


def computed_style(declared: Style, parent: Style) -> Style:
    """The declared values on top of those that are inherited, with `inherit` and `var()` resolved."""
    style = {name: value for name, value in parent.items() if name in INITIAL or name.startswith("--")}
    for name, value in sorted(declared.items(), key=lambda item: not item[0].startswith("--")):
        if "var(" in value:
            value = _VARIABLE.sub(
                lambda use: style.get(use[1], use[2] or "").strip()[:_LONGEST_VARIABLE], value
            )
        if value == "inherit" and name in parent:
            style[name] = parent[name]
        elif value == "initial" and name in INITIAL:
            style[name] = INITIAL[name]
        elif name == "font-size":
            style[name] = repr(font_size_px(value, float(parent[name])))
        elif name == "marker":
            style["marker-end"] = value
        elif name in ("fill", "stroke") and not is_paint(value):
            continue
        elif value not in ("", "inherit", "initial", "unset"):
            style[name] = value
    return style


def _tidy(name: str, value: str) -> str:
    value = value.strip()
    return value if name in _KEEP_THEIR_CASE or "(" in value else value.lower()


@lru_cache(maxsize=256)  # editors repeat the same long style on every path
def _declarations(text: str) -> tuple[_Declaration, ...]:
    if _NEEDS_A_TOKENISER.search(text):
        found = [
            (item.name, tinycss2.serialize(t for t in item.value if t.type != "comment"), item.important)
            for item in tinycss2.parse_blocks_contents(text, skip_comments=True)
            if item.type == "declaration"
        ]
    else:
        found = [
            (name.strip(), value, False) for name, _, value in (p.partition(":") for p in text.split(";"))
        ]
    named = ((name if name.startswith("--") else name.lower(), *rest) for name, *rest in found)
    return tuple(
        (name, _tidy(name, value), important)
        for name, value, important in named
        if (name in _PROPERTIES or name.startswith("--")) and value.strip()
    )


def _rules(sheet: list[Any]) -> Iterator[Any]:
    """The rules that apply on an ordinary screen. `@import` is never followed."""
    for rule in sheet:
        if rule.type == "qualified-rule":
            yield rule
        elif rule.type == "at-rule" and rule.lower_at_keyword == "media" and rule.content:
            media = {medium.strip() for medium in tinycss2.serialize(rule.prelude).lower().split(",")}
            if media & {"all", "screen", "only screen"}:
                yield from _rules(tinycss2.parse_rule_list(rule.content, skip_comments=True))


def _matching_rules(root: Element) -> Iterator[tuple[Element, list[_Declaration]]]:
    sheets = [
        "".join(sheet.itertext())
        for sheet in root.iter("style")
        if sheet.get("type", "").strip() in ("", "text/css") and sheet.get("media") != "print"
    ]
    if not sheets:
        yield from ((element, []) for element in root.iter())
        return
    # Embedded fonts are most of many sheets, and say nothing about shapes.
    sheets = [re.sub(r"base64,[\w+/=\s]+", "", sheet) for sheet in sheets]
    if sum(map(len, sheets)) > limits.STYLE_SHEET_MB * limits.BYTES_IN_A_MB:
        raise LimitError(limits.TOO_MUCH_STYLE)
    steps = Allowance(limits.SELECTOR_STEPS, limits.TOO_SLOW_STYLE)
    matcher = cssselect2.Matcher()
    for sheet in sheets:
        for rule in _rules(tinycss2.parse_stylesheet(sheet, skip_comments=True)):
            _add_rule(matcher, rule, steps)

    class Metered(cssselect2.ElementWrapper):  # type: ignore[misc]
        """Counts each look at a relative, since a short selector can ask for billions of them."""

        def _chain(self, link: str) -> Iterator[Any]:
            relative = self
            while (relative := getattr(relative, link)) is not None:
                steps.spend()
                yield relative

        ancestors = property(lambda self: self._chain("parent"))
        previous_siblings = property(lambda self: self._chain("previous"))

        def iter_children(self) -> Iterator[Any]:
            steps.spend(len(self.etree_element))
            yield from super().iter_children()

    for wrapper in Metered.from_xml_root(root).iter_subtree():
        matches = [found for _, _, pseudo, found in matcher.match(wrapper) if pseudo is None]
        yield wrapper.etree_element, [declaration for found in matches for declaration in found]


def _add_rule(matcher: Any, rule: Any, steps: Allowance) -> None:
    declarations = _declarations(tinycss2.serialize(rule.content))
    if not declarations:
        return
    try:
        selectors = cssselect2.compile_selector_list(rule.prelude)
    except (cssselect2.SelectorError, SyntaxError, MemoryError):  # the last two: a huge selector
        return
    costly = bool(_LOOKS_AT_RELATIVES.search(tinycss2.serialize(rule.prelude)))
    for selector in selectors:

        def metered(wrapper: Any, test: Any = selector.test) -> bool:
            steps.spend(len(wrapper.etree_siblings) if costly else 1)
            return bool(test(wrapper))

        selector.test = metered
        matcher.add_selector(selector, declarations)
