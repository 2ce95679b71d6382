"""The one exception that reaches users as a message instead of a traceback."""


class YakugoError(Exception):
    """Something the user can mend. The message names the file or URL, the cause and the remedy."""
