"""The toolkit that screens are drawn with. docs/screens.md shows how to use it."""
