"""Find the controls inside a widget, with no browser."""


def find(widget, kind):
    found = [widget] if isinstance(widget, kind) else []
    return found + [each for child in getattr(widget, "children", ()) for each in find(child, kind)]


def code_of(board, words):
    """Return the code of a board's first move that has these words in its name."""
    return next(move.code for move in board.moves if words in move.words)


def make(board, *moves):
    """Make moves on a board, one after another, as its script does."""
    for words in moves:
        board.wire.value += f" {code_of(board, words)}"
