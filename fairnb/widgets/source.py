"""Show a function's own source in a lesson."""

from collections.abc import Callable
from inspect import getsource

from IPython.display import Markdown


class Listing(Markdown):
    """Code in Markdown, whose plain text is the code too."""

    def __repr__(self) -> str:
        return str(self.data)


def source(function: Callable[..., object]) -> Markdown:
    """Return the code that really runs, highlighted in the reader's theme."""
    return Listing(f"```python\n{getsource(function)}```")
