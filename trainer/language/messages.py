"""Looks sentences up in the language in use. It is English until `use_language` is called."""

from gettext import NullTranslations

from trainer.language.folders import ENGLISH


class _InUse:
    code = ENGLISH
    catalogue = NullTranslations()


def use_language(code: str) -> None:
    """For this whole process. `code` names a language's folder, or is "pseudo"."""
    if code == ENGLISH:
        _InUse.catalogue = NullTranslations()
    else:
        from trainer.language.catalogues import load_catalogue  # English starts without Babel

        _InUse.catalogue = load_catalogue(code)
    _InUse.code = code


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


def _filled(template: str, values: dict[str, object]) -> str:
    return template.format(**values) if values else template
