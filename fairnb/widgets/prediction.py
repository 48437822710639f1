"""A prediction: its result stays hidden until the reader has made a guess.

It is plain HTML and CSS, so it needs no kernel once it is shown. docs/display.md says what a
lesson does for it: it tags the cells `prediction` and `result`, and folds the answer.
"""

import os
from dataclasses import dataclass
from typing import Any
from zlib import crc32

from IPython.core.getipython import get_ipython
from IPython.display import display

from fairnb.exact import count
from fairnb.markup import Html, Shown, block, notice, plain, text, words
from fairnb.widgets.exhibit import MODE

_CHOICE = (
    '<label style="display:inline-block;margin:4px 18px 0 0;cursor:pointer;white-space:normal">'
    '<input type="radio" name="guess" value="{}-{}" style="margin:0 6px 0 0">{}</label>'
)
# The guess is kept on the cell, which outlives its output. The form lies on a light ground in
# either theme, where a dark theme's empty buttons would look filled.
_FORM = (
    '<form class="fairnb-predict" data-covers="{}" data-question="{}" autocomplete="off" '
    'aria-label="Your guess" style="margin:0;color-scheme:light" '
    "onchange=\"this.closest('.jp-Cell')?.setAttribute('data-guess', guess.value)\" "
    "onreset=\"this.closest('.jp-Cell')?.removeAttribute('data-guess')\">"
    '{}<input type="reset" value="Take it back">'
    '<style onload="this.parentNode.guess.value = '
    "this.closest('.jp-Cell')?.dataset.guess\">{}</style></form>"
)
# A cell that failed stays in view, or Run All would seem to stop for no reason.
_SOUND = ':not(:has([data-mime-type$="jupyter.stderr"], [data-mime-type$="jupyter.error"]))'
_STYLE = """
.fairnb-predict:not(:has(:checked)) [type=reset] {{ visibility: hidden }}
.jp-OutputArea-child:has(.fairnb-result) {{ display: none }}
@media screen {{
  :is({hidden}) > * {{ display: none !important }}
  {sign}::before {{
    content: "The result is hidden here until you choose a guess."; display: block;
    margin: 4px 8px 4px 72px; padding: 18px; border: 1px dashed; border-radius: 6px;
    text-align: center; color: var(--jp-content-font-color2, gray);
  }}
}}
@supports selector(::details-content) {{
  {answer}::details-content {{ content-visibility: visible }}
  {answer} > summary {{ display: none !important }}
}}"""


@dataclass(frozen=True)
class Prediction(Shown):
    """Guesses to choose from, and the number of cells that wait for the choice."""

    guesses: tuple[object, ...]
    covers: int

    def _repr_html_(self) -> Html:
        if os.environ.get(MODE) == "still":
            return self._listed()
        question = crc32(repr((self, _running_cell().get("cellId"))).encode())
        choices = "".join(
            _CHOICE.format(question, k, text(guess))
            for k, guess in enumerate([*self.guesses, "Just show me"])
        )
        form = _FORM.format(self.covers, question, choices, self._veil(question))
        return block(notice("Your guess:", Html(form)))

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return {"text/html": self._repr_html_(), "text/plain": plain(self._listed())}

    def _listed(self) -> Html:
        return block(notice("Choose before you read on:", "  ·  ".join(map(words, self.guesses))))

    def _veil(self, question: int) -> str:
        """Return a style that hides the result before the guess, and unfolds the answer after."""
        asking, chosen = (
            f'.jp-Cell:has([data-question="{question}"])',
            f'[data-guess^="{question}-"]',
        )
        own = f" ~ .jp-Cell:not({asking} ~ :has(.fairnb-predict, .fairnb-answer) ~ *)"
        waiting = f"{asking}:not({chosen})"
        if _is_tagged("prediction"):
            hidden = [f"{waiting}{own}{_SOUND} .jp-OutputArea:has(.fairnb-result)"]
        else:  # Earlier editions have no tags, and go by position.
            hidden = [waiting + " + .jp-Cell" * k + _SOUND for k in range(1, self.covers + 1)]
        answer = f"{asking}{chosen}{own} .fairnb-answer"
        return _STYLE.format(hidden=", ".join(hidden), sign=hidden[0], answer=answer)


def predict(*guesses: object, covers: int = 2) -> Prediction:
    """Offer some guesses, and hide the result, in the next `covers` cells, until one is chosen."""
    if len(guesses) < 2:
        raise ValueError("Give at least two guesses, as in predict('yes', 'no').")
    if (shell := get_ipython()) and _is_tagged("prediction"):
        shell.events.register("pre_run_cell", _mark_result)
    return Prediction(guesses, count("covers", covers))


def _running_cell() -> Any:
    """Return the id and the tags that JupyterLab sent with the code that is running."""
    return getattr(get_ipython(), "parent_header", {}).get("metadata", {})


def _is_tagged(tag: str) -> bool:
    return tag in _running_cell().get("tags", ())


def _mark_result(_: object) -> None:
    """A style cannot see a cell's tags, so put a mark into the output of a result."""
    if _is_tagged("result"):
        display({"text/html": '<span class="fairnb-result"></span>', "text/plain": ""}, raw=True)
