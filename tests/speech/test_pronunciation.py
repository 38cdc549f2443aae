import re
import string

import pytest
from hypothesis import given
from hypothesis import strategies as st

from trainer.errors import UserError
from trainer.speech import introduce
from trainer.speech.pronunciation import as_spoken, pronunciation_of, words_of
from trainer.speech.recordings import file_name
from trainer.speech.wording import key_of, sentences_in


@pytest.mark.parametrize(
    ("code", "sentence", "letters"),
    [
        ("en", "a", "a"),
        ("en", "a, as in apple.", "a"),
        ("en", "Capital A, as in an apple.", "A"),
        ("en", "The “a” is missing.", "a"),
        ("en", "Both c and a start with the same curl.", "ca"),
        ("en", "Make an O, then give it a tail.", "O"),
        ("en", "A tall loop, a small loop, and a kick.", ""),
        ("en", "Round like c, and a kick.", "c"),
        ("en", "I can’t read this yet.", ""),
        ("en", "Make an A with a bar.", "A"),
        ("es", "Como en la g y la y.", "gy"),
        ("es", "y de yoyó", "y"),
        ("es", "Y ahora, baja y sube.", ""),
        ("fr", "Il y a un point à gauche.", ""),
        ("fr", "Il manque le « à » ici.", "à"),
        ("fr", "Y majuscule, comme l’avion.", "Y"),
        ("de", "Du hast 1 Stern und 2,5 mm.", ""),
        ("de", "Schreibe die 1.", "1"),
    ],
)
def test_a_lone_letter_is_told_from_a_short_word(code, sentence, letters):
    words = words_of(sentences_in(sentence)[0], pronunciation_of(code).lone)
    assert "".join(word.text for word in words if word.named) == letters


@pytest.mark.parametrize(
    ("code", "text", "spoken"),
    [
        ("en", "É", "E acute."),
        ("es", "Ñ", "eñe."),
        ("es", "ü", "u con diéresis."),
        ("es", "y", "i griega."),
        ("fr", "ç", "cé cédille."),
        ("fr", "à", "a accent grave."),
        ("de", "ß", "ess zett."),
        ("de", "1.", "eins."),
    ],
)
def test_letters_have_their_own_names(code, text, spoken):
    assert as_spoken(text, pronunciation_of(code), "pico") == spoken


@pytest.mark.parametrize("code", ["en", "es", "fr", "de"])
def test_each_language_names_every_letter_and_digit_differently(code):
    characters = string.ascii_lowercase + string.digits + "áéíóúüñàâçèêëîïôùûÿœäöß"
    assert len({pronunciation_of(code).name_of(one).lower() for one in characters}) == len(characters)


@given(st.text() | st.text('<>[]&;$`"-./\\ aé1\0\1\ud800'))
def test_an_engine_is_given_nothing_but_short_words_and_pauses(text):
    spoken = as_spoken(text, pronunciation_of("en"), "pico")
    assert not re.search(r"[<>\[\]&$`\"\\/\x00-\x1f]|^-|[.,!?]{2}|\S{33}", spoken)
    spoken.encode()


@given(st.text(max_size=300))
def test_a_phrase_is_found_again_by_its_file_name(text):
    if key := key_of(text):
        assert key_of(file_name(text).removesuffix(".wav")) == key


def test_long_phrases_that_begin_alike_have_different_files():
    assert file_name("round " * 40 + "up") != file_name("round " * 40 + "down")


def test_introductions():
    assert introduce("a", "apple") == "a, as in apple."
    assert introduce("E\u0301") == "Capital É."
    assert introduce("3", "three ducks") == "3: three ducks."
    assert introduce("cat", "cat") == "cat"


def test_an_added_language_names_its_own_voice_and_never_gets_the_english_one(home):
    for code in ("it", "nl", "de_AT", "xx"):
        (home / "languages" / code).mkdir(parents=True)
    (home / "languages/it/speech.toml").write_text('[voices]\r\npico = "it-IT"\r\n', "utf-16")
    (home / "languages/xx/speech.toml").write_text('[voices]\nespeak = "--help"\n')
    assert [pronunciation_of(code).voices.pico for code in ("it", "nl", "de_AT")] == ["it-IT", "", "de-DE"]
    with pytest.raises(UserError, match=r"speech\.toml has a mistake.*espeak"):
        pronunciation_of("xx")
