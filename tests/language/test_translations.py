"""The languages that ship are complete."""

from datetime import date
from functools import cache

import pytest

from trainer.folders import shipped
from trainer.language import _, dates, ngettext, use_language
from trainer.language.catalogues import placeholders, read_as_written
from trainer.language.template import collect_messages

CODES = ("es", "fr", "de")
messages = cache(collect_messages)


def forms(message):
    return [message.string] if isinstance(message.string, str) else message.string


@pytest.mark.parametrize("code", CODES)
def test_every_message_is_translated_with_its_own_placeholders(code):
    catalogue = read_as_written(shipped("assets") / "languages" / code / "messages.po")
    wanted = [
        (message.id, catalogue.get(message.id, message.context)) for message in messages() if message.id
    ]
    assert [english for english, ours in wanted if not (ours and all(forms(ours))) or ours.fuzzy] == []
    assert [english for english, ours in wanted if placeholders(ours.string) != placeholders(english)] == []
    assert len(catalogue) == len(wanted), "run python -m trainer.language.starting"


@pytest.mark.parametrize(
    ("code", "number", "month", "none"),
    [("es", "1,5", "dic", "0 dibujos"), ("fr", "1,5", "déc", "0 dessin"), ("de", "1,5", "Dez", "0 Bilder")],
)
def test_decimals_dates_and_plurals_are_the_languages_own(code, number, month, none):
    use_language(code)
    assert _("{distance:.1f} mm", distance=1.5).startswith(number)
    assert month in dates.day_and_year(date(2025, 12, 24))
    assert ngettext("{count:,} drawing", "{count:,} drawings", 0).replace("\N{NO-BREAK SPACE}", " ") == none
