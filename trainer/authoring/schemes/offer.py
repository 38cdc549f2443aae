"""The schemes on offer: those that ship, and those that teachers have added."""

from collections.abc import Iterable, Iterator
from functools import cache, lru_cache

from trainer.authoring.schemes.copies import read_copies
from trainer.authoring.schemes.inheriting import inherited
from trainer.authoring.schemes.scheme import Scheme
from trainer.authoring.schemes.schemetext import parse_text
from trainer.errors import BadValueError
from trainer.folders import home, shipped
from trainer.language import _

STYLES = ("print", "cursive")
DEFAULTS = {"print": "continuous-print", "cursive": "looped-cursive"}  # ids, by style


class Schemes:
    """The shipped schemes and then `added`. A shipped one is read only when it is needed."""

    def __init__(self, added: Iterable[Scheme] = (), problems: Iterable[str] = ()) -> None:
        self.problems = list(problems)  # why a stored scheme had to be skipped
        self._added = {scheme.id: scheme for scheme in added if scheme.id not in shipped_ids()}

    def __iter__(self) -> Iterator[Scheme]:
        return iter([*shipped_schemes(), *self._added.values()])

    def __contains__(self, scheme_id: object) -> bool:
        return scheme_id in self._added or scheme_id in shipped_ids()

    def get(self, scheme_id: str) -> Scheme:
        """An empty id gives the default."""
        if scheme_id in self._added:
            return self._added[scheme_id]
        if scheme_id and scheme_id not in self:
            raise BadValueError(
                _(
                    'There is no scheme "{id}"; choose one of {choices}.',
                    id=scheme_id,
                    choices=", ".join([*shipped_ids(), *self._added]),
                )
            )
        return _shipped(scheme_id or DEFAULTS["print"])

    def partner_of(self, scheme: Scheme) -> Scheme:
        """The scheme of the other style: the one that it names, or else the default."""
        if scheme.partner in self and (partner := self.get(scheme.partner)).joined != scheme.joined:
            return partner
        return _shipped(DEFAULTS["print" if scheme.joined else "cursive"])

    def in_style(self, scheme: Scheme | str | None, style: str | None) -> Scheme:
        """The scheme itself, or its partner if `style` asks for the other one."""
        if style is not None and style not in STYLES:
            raise BadValueError(
                _(
                    'There is no writing style "{style}"; choose {one} or {other}.',
                    style=style,
                    one=STYLES[0],
                    other=STYLES[1],
                )
            )
        found = scheme if isinstance(scheme, Scheme) else self.get(scheme or "")
        return found if style in (None, found.style) else self.partner_of(found)


def find_scheme(scheme: Scheme | str | None = None, style: str | None = None) -> Scheme:
    """An id may also be that of a teacher's scheme, in the database that this computer last read."""
    if isinstance(scheme, Scheme):
        ours = style in (None, scheme.style) or scheme.partner in ("", *shipped_ids())
    else:
        ours = not scheme or scheme in shipped_ids()
    return Schemes(() if ours else read_copies(home())).in_style(scheme, style)


@cache
def shipped_ids() -> tuple[str, ...]:
    """The defaults first. A file is named after its id."""
    ids = sorted(path.stem for path in (shipped("assets") / "schemes").glob("*.toml"))
    return tuple(dict.fromkeys([*DEFAULTS.values(), *ids]))


def shipped_schemes() -> list[Scheme]:
    """Print before joined, and each default before its kind."""
    return sorted(map(_shipped, shipped_ids()), key=lambda scheme: scheme.joined)


@cache
def _shipped(scheme_id: str) -> Scheme:
    path = shipped("assets") / "schemes" / f"{scheme_id}.toml"
    return parse_text(path.read_text("utf-8"), path.name)


@lru_cache(maxsize=32)
def complete(scheme: Scheme) -> Scheme:
    """With all that it takes from its fallback, and so with no fallback."""
    return inherited(scheme, complete(_shipped(scheme.fallback))) if scheme.fallback else scheme
