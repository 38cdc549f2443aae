"""The sentence that names a letter, a digit or a word."""

from trainer.language import _
from trainer.speech.wording import tidied


def introduce(text: str, word: str = "") -> str:
    """Names what is to be written. `word` is one that goes with a letter: "a, as in apple"."""
    text = tidied(text)
    if len(text) == 1 and text.isdigit() and word:
        # Translators: spoken, as in "3: three ducks."
        return _("{digit}: {things}.", digit=text, things=word)
    if len(text) != 1 or not text.isalpha():
        return text
    if text.isupper() and word:
        # Translators: spoken. {letter} is said by its name, and {word} begins with it or holds it.
        return _("Capital {letter}, as in {word}.", letter=text, word=word)
    if word:
        # Translators: spoken. {letter} is said by its name, and {word} begins with it or holds it.
        return _("{letter}, as in {word}.", letter=text, word=word)
    # Translators: spoken. {letter} is said by its name.
    return _("Capital {letter}.", letter=text) if text.isupper() else text
