"""One plain sentence for each way of mistyping a command.

Typer's private classes differ from version to version. So its errors are told apart by name, and what a
value should have been is read from the command's own annotations.
"""

from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from enum import EnumMeta
from pathlib import Path
from typing import Any, Literal, get_args, get_origin, get_type_hints

from trainer.language import _


def unknown_command(context: Any, word: str) -> str:
    command = context.command_path
    if similar := _most_like(word, context.command.commands):
        return _(
            '{command} has no command "{word}"; did you mean {similar}?',
            command=command,
            word=word,
            similar=similar,
        )
    return _('{command} has no command "{word}"; `{command} --help` lists them.', command=command, word=word)


def spare_word(context: Any, word: str) -> str:
    return _(
        '{command} has no use for "{word}"; leave it out, or put quotes round a value that has spaces.',
        command=context.command_path,
        word=word,
    )


def explain(error: Any, context: Any, typed: Sequence[str]) -> str:
    """For an error that Typer raised while it read the words in `typed`."""
    match type(error).__name__:
        case "NoSuchOption":
            return _unknown_option(context, error.option_name)
        case "BadOptionUsage":
            return _misused_option(context, error.option_name)
        case "MissingParameter":
            return _(
                "{command} needs {name}; add it, or see `{command} --help`.",
                command=context.command_path,
                name=_shown_name(error.param),
            )
        case "BadParameter":
            values = context.command.make_parser(context).parse_args(list(typed))[0]
            return _bad_value(context, error.param, values[error.param.name])
    return _("{command} cannot be used like that; see `{command} --help`.", command=context.command_path)


def _unknown_option(context: Any, option: str) -> str:
    command = context.command_path
    known = [name for one in context.command.get_params(context) for name in one.opts if name.startswith("-")]
    if similar := _most_like(option, known):
        return _(
            "{command} has no option {option}; did you mean {similar}?",
            command=command,
            option=option,
            similar=similar,
        )
    return _(
        "{command} has no option {option}; `{command} --help` lists them.", command=command, option=option
    )


def _misused_option(context: Any, option: str) -> str:
    if any(option in one.opts and one.is_flag for one in context.command.get_params(context)):
        return _("{option} takes no value; give it alone.", option=option)
    return _("{option} needs a value; put one after it.", option=option)


def _bad_value(context: Any, parameter: Any, given: str | Sequence[str]) -> str:
    annotation = get_type_hints(context.command.callback, include_extras=True)[parameter.name]
    held, declaration = get_args(annotation)
    kinds, choices = list(_kinds_in(held)), _choices_in(held)
    values = [given] if isinstance(given, str) else given
    name, value = _shown_name(parameter), " ".join(one for one in values if one not in choices)
    if choices:
        return _(
            '{name} cannot be "{value}"; choose from {choices}.',
            name=name,
            value=value,
            choices=", ".join(choices),
        )
    if Path in kinds:
        return _("{path} cannot be read; check its permissions.", path=value)
    if declaration.min is not None and declaration.max is not None:
        return _(
            '{name} cannot be "{value}"; give a number from {least} to {most}.',
            name=name,
            value=value,
            least=declaration.min,
            most=declaration.max,
        )
    if int in kinds and declaration.min is not None:
        return _(
            '{name} cannot be "{value}"; give a whole number, {least} or more.',
            name=name,
            value=value,
            least=declaration.min,
        )
    if int in kinds:
        return _('{name} cannot be "{value}"; give a whole number.', name=name, value=value)
    return _('{name} cannot be "{value}"; give a number, such as 2.5.', name=name, value=value)


def _kinds_in(annotation: Any) -> Iterator[Any]:
    """`list[int] | None` holds `int`, among others."""
    yield annotation
    for inner in get_args(annotation):
        yield from _kinds_in(inner)


def _choices_in(annotation: Any) -> list[str]:
    for kind in _kinds_in(annotation):
        if get_origin(kind) is Literal:
            return list(get_args(kind))
        if isinstance(kind, EnumMeta):
            return list(map(str, kind))
    return []


def _shown_name(parameter: Any) -> str:
    if parameter.param_type_name == "option":
        return str(parameter.opts[0])
    return str(parameter.metavar or parameter.name.upper())


def _most_like(word: str, known: Iterable[str]) -> str | None:
    """Leading hyphens are ignored, or every option would look like every other."""
    by_letters = {name.lstrip("-"): name for name in known}
    similar = get_close_matches(word.lstrip("-"), by_letters, n=1)
    return by_letters[similar[0]] if similar else None
