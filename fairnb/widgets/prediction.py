"""A prediction: the cells that give the answer stay hidden until the reader has made a guess.

It is plain HTML and CSS, so it needs no kernel. Wherever styles are stripped, as on GitHub or in an
untrusted copy, nothing is hidden.
"""

import os
from dataclasses import dataclass

from fairnb.exact import count
from fairnb.markup import Html, Shown, block, notice, plain, text, words
from fairnb.widgets.exhibit import MODE

_CHOICE = (
    '<label style="display:inline-block;margin:4px 18px 0 0;cursor:pointer;white-space:normal">'
    '<input type="radio" name="guess" style="margin:0 6px 0 0">{}</label>'
)
# A cell that failed stays in view, or Run All would seem to stop for no reason.
_SOUND = ':not(:has([data-mime-type$="jupyter.stderr"], [data-mime-type$="jupyter.error"]))'
_IN_ITS_PLACE = (
    'content: "The result is hidden here until you choose a guess."; display: block; '
    "margin: 4px 8px 4px 72px; padding: 18px; border: 1px dashed; border-radius: 6px; "
    "text-align: center; color: var(--jp-content-font-color2, gray)"
)


@dataclass(frozen=True)
class Prediction(Shown):
    """Guesses to choose from, and the number of cells that wait for the choice."""

    guesses: tuple[object, ...]
    covers: int

    def _repr_html_(self) -> Html:
        if os.environ.get(MODE) == "still":
            return self._listed()
        choices = "".join(_CHOICE.format(text(guess)) for guess in (*self.guesses, "Just show me"))
        form = Html(
            f'<form class="fairnb-predict" data-covers="{self.covers}" autocomplete="off" '
            f'aria-label="Your guess" style="margin:0">{choices}</form>'
        )
        return block(notice("Your guess:", form), f"<style>{self._veil()}</style>")

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return {"text/html": self._repr_html_(), "text/plain": plain(self._listed())}

    def _listed(self) -> Html:
        return block(notice("Choose before you read on:", "  ·  ".join(map(words, self.guesses))))

    def _veil(self) -> str:
        undecided = f'.jp-Cell:has([data-covers="{self.covers}"]):not(:has([name=guess]:checked))'
        covered = [undecided + " + .jp-Cell" * k + _SOUND for k in range(1, self.covers + 1)]
        contents = ", ".join(f"{cell} > *" for cell in covered)
        return (
            f"@media screen {{ {contents} {{ display: none !important }} "
            f"{covered[0]}::before {{ {_IN_ITS_PLACE} }} }}"
        )


def predict(*guesses: object, covers: int = 2) -> Prediction:
    """Offer some guesses, and hide the next `covers` cells until one is chosen."""
    if len(guesses) < 2:
        raise ValueError("Give at least two guesses, as in predict('yes', 'no').")
    return Prediction(guesses, count("covers", covers))
