"""Typer's commands, with their help translated and a mistake answered in one sentence."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import typer
from typer.core import TyperCommand, TyperGroup

from trainer.cli import mistakes
from trainer.errors import UserError
from trainer.language import _

# Older Typers raise Click's UsageError and newer ones a private copy of it. Neither is exported.
_UsageError: Any = typer.BadParameter.__base__
_Function = TypeVar("_Function", bound=Callable[..., Any])

if TYPE_CHECKING:  # so that `_Worded` is checked against the methods that it overrides
    _Base = TyperCommand
else:
    _Base = object


class _Worded(_Base):
    """What commands and groups of them share. They are built for each run, after the language is chosen."""

    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.help = self.help and _(self.help)
        for parameter in self.params:
            for field in ("help", "rich_help_panel"):
                if words := getattr(parameter, field):
                    setattr(parameter, field, _(words))

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        typed = list(args)  # the parser uses them up
        try:
            return super().parse_args(ctx, args)
        except _UsageError as error:
            raise UserError(mistakes.explain(error, ctx, typed)) from None

    def get_help_option(self, ctx: Any) -> Any:
        option = super().get_help_option(ctx)
        if option is not None:
            option.help = _("Show this message and exit.")
        return option

    def format_usage(self, ctx: Any, formatter: Any) -> None:
        pieces = " ".join(self.collect_usage_pieces(ctx))
        formatter.write_usage(ctx.command_path, pieces, prefix=_("Usage:") + " ")

    def format_help(self, ctx: Any, formatter: Any) -> None:
        from typer import rich_utils

        rich_utils.ARGUMENTS_PANEL_TITLE = _("Arguments")
        rich_utils.OPTIONS_PANEL_TITLE = _("Options")
        rich_utils.COMMANDS_PANEL_TITLE = _("Commands")
        rich_utils.DEFAULT_STRING = _("[default: {value}]", value="{}")
        rich_utils.REQUIRED_LONG_STRING = _("[required]")
        super().format_help(ctx, formatter)


class _Command(_Worded, TyperCommand):
    allow_extra_args = True  # so that they are refused here, by name

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        if spare := super().parse_args(ctx, args):
            raise UserError(mistakes.spare_word(ctx, spare[0]))
        return []


class _Group(_Worded, TyperGroup):
    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        if args[0] not in self.commands:
            raise UserError(mistakes.unknown_command(ctx, args[0]))
        return super().resolve_command(ctx, args)


class Commands(typer.Typer):
    """A group of commands. Mark each `help` with `N_`. Its callback also runs when no command is named."""

    def __init__(self) -> None:
        super().__init__(
            cls=_Group, invoke_without_command=True, add_completion=False, pretty_exceptions_enable=False
        )

    def command(self, name: str | None = None, **settings: Any) -> Callable[[_Function], _Function]:
        return super().command(name, cls=_Command, **settings)
