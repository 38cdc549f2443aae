"""How well letters are recovered from fonts."""
