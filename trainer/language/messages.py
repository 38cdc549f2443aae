"""Looks sentences up in the language in use. It is English until `use_language` is called."""

from gettext import NullTranslations
from numbers import Real
from string import Formatter
from typing import ClassVar

from trainer.language.folders import ENGLISH
from trainer.language.loading import load_messages


class _InUse:
    code = ENGLISH
    catalogue = NullTranslations()
    separators: ClassVar[dict[int, str]] = {}


def use_language(code: str) -> None:
    """For this whole process. `code` names a language's folder, or is "pseudo"."""
    _InUse.catalogue = load_messages(code)
    _InUse.code = code
    # Translators: the sign in 0.5
    point = pgettext("decimal separator", ".")
    # Translators: the sign in 10,000
    thousands = pgettext("thousands separator", ",")
    _InUse.separators = str.maketrans({".": point, ",": thousands})


def current_language() -> str:
    return _InUse.code


def _(message: str, /, **values: object) -> str:
    """The message, translated, with each `{name}` filled in. Values are never translated."""
    return _filled(_InUse.catalogue.gettext(message) if message else "", values)


def ngettext(one: str, many: str, count: int, /, **values: object) -> str:
    """The plural form that the language uses for `count`, which fills `{count}`."""
    return _filled(_InUse.catalogue.ngettext(one, many, count), {"count": count, **values})


def pgettext(context: str, message: str, /, **values: object) -> str:
    """For an English word with two meanings, which `context` tells apart for the translator."""
    return _filled(_InUse.catalogue.pgettext(context, message), values)


def N_(message: str) -> str:
    """Marks a constant for translation and leaves it as it is. Pass it to `_` where it is shown."""
    return message


def number(value: float, form: str = "g") -> str:
    """A number that stands alone, with the language's separators. `form` is as in `format`."""
    return format(value, form).translate(_InUse.separators)


class _Filler(Formatter):
    def format_field(self, value: object, format_spec: str) -> str:
        text = format(value, format_spec)
        return text.translate(_InUse.separators) if isinstance(value, Real) else text


def _filled(template: str, values: dict[str, object]) -> str:
    return _Filler().vformat(template, (), values) if values else template
