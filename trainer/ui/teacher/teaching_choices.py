"""The choices that a teacher makes for the school, and can make again for one learner."""

from collections.abc import Callable

from trainer.language import _, ngettext
from trainer.language.loading import load_messages
from trainer.progress.teaching import Who
from trainer.ui.screen import Screen
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.dialogs import Chooser, options

SITTINGS_MINUTES = (5, 10, 15, 20, 30)


def choose_language(
    class_data: ClassData, names: dict[str, str], chosen: str, save: Callable[[str], object]
) -> None:
    """A language whose messages cannot be read is reported, and not chosen."""

    def take(code: str) -> None:
        app.tasks.run(lambda: code and load_messages(code), lambda _messages: save(code))

    app = class_data.app
    app.push(Chooser(app, _("Which language?"), options(names), take, lambda code: code == chosen))


def sitting_name(minutes: int) -> str:
    return ngettext("{count} minute", "{count} minutes", minutes)


def open_schemes(class_data: ClassData, who: Who = None) -> Screen:
    # Imported on first use, since it brings the editor and the font readers with it.
    from trainer.ui.teacher.schemes.choosing import SchemesScreen

    screen = SchemesScreen(class_data, who)
    class_data.app.push(screen)
    return screen
