"""The sentence that names a letter, a digit or a word."""

from trainer.language import _


def introduce(text: str, word: str = "") -> str:
    """Names what is to be written. `word` is one that goes with a letter: "a, as in apple"."""
    if not word or len(text) != 1 or not text.isalpha():
        return text
    if text.isupper():
        # Translators: spoken. {letter} is said by its name, and {word} begins with it or holds it.
        return _("Capital {letter}, as in {word}.", letter=text, word=word)
    # Translators: spoken. {letter} is said by its name, and {word} begins with it or holds it.
    return _("{letter}, as in {word}.", letter=text, word=word)
