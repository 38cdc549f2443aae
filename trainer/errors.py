"""The one error that users are meant to read."""


class UserError(Exception):
    """Something the user can put right. The message is one plain sentence: the cause and the remedy."""


class BadValueError(UserError, ValueError):
    """A bad argument to a public function, which scripts may also catch as a `ValueError`."""
