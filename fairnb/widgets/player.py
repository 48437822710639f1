"""The player: a story, scene by scene. It is plain HTML, and steps with no kernel."""

import json
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from html import escape
from textwrap import fill

from IPython.display import display

from fairnb.beyond.division import Division
from fairnb.beyond.envy_graph import Step
from fairnb.drawing import svg
from fairnb.drawing.colours import INK, PAPER
from fairnb.drawing.sheet import WIDTH, Picture
from fairnb.markup import Html, Shown, block, folded, paragraph, table, text
from fairnb.paper.runs import Run, require_run
from fairnb.stories import algorithms, giving_back, replay, shift
from fairnb.stories.story import Chapter, Frame, Story, animation, still
from fairnb.theory.half import Improvement
from fairnb.widgets.exhibit import MODE, Exhibit, footnote
from fairnb.widgets.panel import Panel, asset, button, dropdown, row

Playable = Run | Improvement | Iterator[Step] | list[Step] | Division | Story


def player(run: Playable) -> "Screening":
    """Play, pause, step and scrub through a story. Arrow keys step too.

    It can be a run of either algorithm, what `theory.improvement` finds in one, the steps of
    `theory.charity_steps` or `theory.completion_steps`, or a `Division`.
    """
    return Screening(story_of(run))


def story_of(subject: Playable) -> Story:
    """Return the story that the player tells about something."""
    if isinstance(subject, Story):
        return subject
    if isinstance(subject, Improvement):
        return shift.story(subject)
    if isinstance(subject, Division):
        return replay.story(subject)
    if isinstance(subject, Iterator | list):
        return giving_back.story(subject)
    if subject is None:
        raise TypeError("Nothing to play: improvement(run) is None if every bundle kept half.")
    require_run(subject)
    return algorithms.story(subject)


@dataclass(frozen=True)
class Film(Shown):
    """A chapter as a player or as a GIF. `partial` says that its story has others."""

    chapter: Chapter
    partial: bool
    gif: bool = False

    @cached_property
    def frames(self) -> Sequence[Frame]:
        """Every scene of the chapter."""
        return self.chapter.frames()

    @cached_property
    def poster(self) -> Picture:
        """The scene for a page that can show only one."""
        return still(self.frames[self.chapter.poster])

    def _repr_html_(self) -> Html:
        name = self.chapter.name
        if self.gif:
            alt = f"An animation of {name}. The table below has it in words."
            note = f"This animation shows {name}. Run this cell to pause and step."
            return block(animation(self.frames, alt)._repr_html_(), footnote(note))
        # The script replaces the poster and the sentences, which are for pages that run none.
        # It is a load handler, which runs even inside a widget, where a script element would not.
        captions = Html("".join(paragraph(frame.caption) for frame in self.frames))
        return block(
            f'<div class="fairnb-player" role="group" aria-label="Player of {escape(name)}" '
            f'data-reel="{_attribute(_reel(self.frames, self.chapter.tabs))}" '
            f'style="max-width:800px;background:{PAPER};color:{INK}">',
            self.poster._repr_html_(),
            folded("Every scene in words (run this cell to see them move)", captions),
            f'<style onload="{_attribute(asset("motion.js", "player.js"))}">',
            f"{asset('player.css')}</style></div>",
            footnote(f"This player has {name}.") if self.partial else "",
        )

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        told = "\n".join(fill(frame.caption, 80) for frame in self.frames)
        forms = {"text/html": self._repr_html_(), "text/plain": told}
        return self.poster._repr_mimebundle_() | forms


def _attribute(value: str) -> str:
    """Escape for double quotes. Single ones are left alone, since SVG has thousands of them."""
    return escape(value, quote=False).replace('"', "&quot;")


def _reel(frames: Sequence[Frame], tabs: Sequence[str]) -> str:
    """Return what `player.js` plays, as JSON. A mark that is in many scenes is written once."""
    marks = dict.fromkeys(mark for frame in frames for mark in frame.picture.marks)
    places = {mark: place for place, mark in enumerate(marks)}
    scenes = [
        {
            "marks": [places[mark] for mark in frame.picture.marks],
            "alt": frame.picture.alt,
            "key": frame.picture.key,
            "title": frame.title,
            "sentence": text(frame.sentence),
            "stage": frame.stage,
            "sign": frame.sign,
            "pause": frame.pause,
        }
        for frame in frames
    ]
    height = max(frame.picture.height for frame in frames)
    reel = {
        "whole": svg.document((), (0, 0, WIDTH, height)),
        "panels": [svg.document((), panel) for panel in frames[0].picture.panels],
        "marks": list(map(svg.element, marks)),
        "scenes": scenes,
        "tabs": tabs,
    }
    return json.dumps(reel, ensure_ascii=False, separators=(",", ":"))


@dataclass(frozen=True)
class Screening:
    """A story to display. Only a long one needs a widget, to draw its later chapters."""

    story: Story

    def _ipython_display_(self) -> None:
        mode, (opening, *later) = os.environ.get(MODE), self.story.chapters
        film = Film(opening, partial=bool(later), gif=mode == "still")
        if later and mode not in ("still", "book"):
            display(Exhibit(lambda: Player(self.story, film), "see the rest", lambda: [film]))
        else:
            display(film)
        summary = self.story.table or table(
            ["scene", "what happens"], ((frame.title, frame.sentence) for frame in film.frames)
        )
        display(summary if film.gif else folded("The same as a table", summary))


class Player(Panel):
    """The player as a widget. A long story comes in chapters, each drawn when it is chosen."""

    def __init__(self, subject: Playable, opening: Film | None = None) -> None:
        chapters = story_of(subject).chapters
        several, last = len(chapters) > 1, len(chapters) - 1
        menu = dropdown("show", ((chapter.name, k) for k, chapter in enumerate(chapters)))

        def render() -> list[Film]:
            onward.disabled = menu.value == last
            if opening and menu.value == 0:
                return [opening]
            return [Film(chapters[menu.value], several)]

        def turn() -> None:
            menu.index = min(menu.index + 1, last)

        onward = button("Next chapter", turn)
        controls = row(menu, onward)
        controls.layout.display = None if several else "none"
        super().__init__([controls], render)
