"""Small schemes, drawn for these tests."""

from trainer.authoring.schemes import parse_scheme

HILL_FILE = """format = 1
id = "hill"
title = "École de la Colline"
fallback = "continuous-print"

[lines]
style = "three-lines"

[glyphs]
l = { path = "M 0 0 V 84 C 0 95 6 100 14 100 C 20 100 25 96 28 90", tip = "Down, and flick." }
a = "M 46 75 A 23 25 0 0 0 0 75 A 23 25 0 0 0 46 75 M 46 50 V 100"
x = { path = "M 0 50 L 40 100 M 40 50 L 0 100", others = ["M 0 50 L 40 100 M 0 100 L 40 50"] }
"é" = { base = "e", path = "M 34 18 L 18 36", doubtful = "The accent is a guess." }
"""
HILL = parse_scheme(HILL_FILE, "hill.toml")

ARABIC = parse_scheme(
    """format = 1
id = "naskh"
title = "نسخ"
joined = true
direction = "right-to-left"
fallback = "continuous-print"

[order]
letters = "ا ب ل د لا"
words = "باب بلد لبلب"

[glyphs]
"ا" = { path = "M 12 0 V 100", advance = 30 }
"ا final" = { path = "M 30 100 C 16 100 12 94 12 80 V 0", advance = 30 }
"ب" = { path = "M 90 60 C 98 100 80 100 50 100 C 14 100 2 96 10 66 M 50 125", advance = 104 }
"ب initial" = { path = "M 30 62 C 38 100 24 100 0 100 M 22 125", advance = 44 }
"ب medial" = { path = "M 50 100 C 32 100 26 94 26 68 C 26 94 20 100 0 100 M 26 125", advance = 50 }
"ب final" = { path = "M 110 100 Q 92 100 90 68 Q 92 100 50 100 C 14 100 2 96 10 66 M 50 125", advance = 110 }
"ل" = { path = "M 60 0 V 105 C 60 145 0 145 8 96", advance = 74 }
"ل initial" = { path = "M 24 0 V 82 C 24 96 16 100 0 100", advance = 38 }
"ل medial" = { path = "M 46 100 C 30 100 24 96 24 82 V 0 V 82 C 24 96 16 100 0 100", advance = 46 }
"د" = { path = "M 26 52 C 60 90 52 100 6 100", advance = 60 }
"د final" = { path = "M 70 100 C 50 100 44 84 36 54 C 50 92 44 100 6 100", advance = 70 }
"لا" = { path = "M 58 0 C 58 70 50 100 8 100 M 8 10 L 40 90", advance = 70 }
""",
    "naskh.toml",
)

CYRILLIC = parse_scheme(
    """format = 1
id = "azbuka"
title = "Азбука"
fallback = "continuous-print"

[order]
letters = "г п т о и н"
capitals = "Н"
words = "топ нога нить"

[glyphs]
"г" = "M 0 50 V 100 M 0 50 H 32"
"п" = "M 0 50 V 100 M 0 50 H 38 V 100"
"т" = "M 20 50 V 100 M 0 50 H 40"
"о" = "M 23 50 A 23 25 0 0 0 23 100 A 23 25 0 0 0 23 50"
"и" = "M 0 50 V 100 L 40 50 V 100"
"н" = "M 0 50 V 100 M 38 50 V 100 M 0 75 H 38"
"а" = "M 46 75 A 23 25 0 0 0 0 75 A 23 25 0 0 0 46 75 M 46 50 V 100"
"ь" = "M 0 50 V 100 H 18 A 15 15 0 0 0 18 70 H 0"
"Н" = "M 0 0 V 100 M 64 0 V 100 M 0 50 H 64"
""",
    "azbuka.toml",
)
