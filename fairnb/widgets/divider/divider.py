"""Divide your own things: values in, an explained division out."""

from html import escape
from threading import Event, RLock, Thread
from time import monotonic

import ipywidgets as w

from fairnb import figures
from fairnb.beyond.divide import divide
from fairnb.beyond.division import Division
from fairnb.drawing.tiles import at_most
from fairnb.files import allocation_csv
from fairnb.markup import Shown, paragraph
from fairnb.model import Instance, require
from fairnb.widgets.divider.confirmation import Confirmation, liking, refill, show_if
from fairnb.widgets.divider.downloads import download, keep_values
from fairnb.widgets.divider.table_sources import Picking, Uploading
from fairnb.widgets.divider.typed_table import MAX_LINES, Typing
from fairnb.widgets.exhibit import Exhibit
from fairnb.widgets.panel import asset, button, complaint, live, row
from fairnb.widgets.player import Player

_AGAIN = "Start again"


def divider(start: Instance) -> Exhibit:
    """Type, paste, pick or upload values; confirm them; divide; read the reasons; replay.

    `start` is what the grid holds at first.
    """
    require(start, Instance)
    at_most(len(start.agents), MAX_LINES, "people")
    at_most(len(start.items), MAX_LINES, "items")

    def opening() -> list[Shown]:
        division = divide(start, time_limit=5)
        favourites = paragraph(". ".join(liking(start, agent) for agent in start.agents) + ".")
        return [start, favourites, division, figures.envy(division)]

    invitation = "type, paste or upload values of your own"
    return Exhibit(lambda: Divider(start), invitation, opening, subject=start)


class Divider(w.VBox):
    """The division runs on a thread of its own, where it can, so that Stop can be heard."""

    def __init__(self, start: Instance) -> None:
        super().__init__(layout={"max_width": "820px"})
        self.add_class("fairnb-divider")
        self._first, self._lock, self._halt, self._began = start, RLock(), Event(), 0.0
        self._instance: Instance | None = None
        self.worker: Thread | None = None
        self._build()

    def _build(self) -> None:
        self.grid = Typing(self._first, self.refresh)
        self.sources = [self.grid, Picking(self.refresh), Uploading(self.refresh)]
        # A Tab would ignore all clicks if its cell ran before JupyterLab had drawn it.
        self.tabs = w.ToggleButtons(options=["Type or paste", "Pick an example", "Upload a file"])
        self.again = button("", self._start_again).add_class("fairnb-again")
        entry = w.VBox([row(self.tabs, self.again), *self.sources]).add_class("fairnb-entry")
        self.confirmation = Confirmation(self.refresh)
        self.go = button("Divide", self._start, button_style="primary")
        self.stop = button("Stop", self._halt.set, disabled=True)
        self.replay = button("Replay", self._replay)
        self.older = button("Avoid waste: use the older EFX", lambda: self._start(strict=False))
        self.back = button("Back to strict EFX", self._start)
        self.status, self.download, self.saved = w.HTML(), w.HTML(), w.HTML()
        self.stage, self.result, self.table = w.VBox(), w.HTML(), w.HTML()
        actions = row(
            self.go, self.stop, self.replay, self.older, self.back, self.download, self.status
        )
        # A load handler runs even inside a widget, where a script element would not.
        script, css = escape(asset("divider/divider.js")), asset("divider/divider.css")
        style = w.HTML(f'<style onload="{script}">{css}</style>', layout={"display": "none"})
        views = [self.saved, self.stage, self.result, self.table]
        refill(self, [style, entry, self.confirmation, actions, *views])
        self.tabs.observe(self.refresh, "index")
        self.refresh()

    def refresh(self, _: object = None) -> None:
        """Read the values again, and take away any result that belongs to the old ones."""
        with self._lock:
            self._halt.set()
            self._show(None)
            self.grid.mark_changes()
            chosen = self.sources[self.tabs.index]
            for source in self.sources:
                show_if(source is chosen, source)
            self._instance = instance = self.confirmation.review(chosen)
            self.status.value = self.saved.value = self.table.value = ""
            if instance:
                self.saved.value = keep_values(instance)
                self.table.value = (
                    f"{paragraph('The values, as they were understood:')}"
                    f'<div style="max-height:320px;overflow:auto">{instance._repr_html_()}</div>'
                )

    def _start_again(self) -> None:
        """Ask first, since nothing brings a typed table back."""
        if self.again.description == _AGAIN:
            self.again.description = "Press again to discard your table"
        else:
            self._build()

    def _start(self, strict: bool = True) -> None:
        with self._lock:
            # Divide stays enabled: the click that leaves a mended field must find it so.
            if self._instance is None:
                self.status.value = paragraph("There is no table to divide yet. See above.")
            elif self.stop.disabled:
                self._halt.clear()
                self._began = monotonic()
                self._show(None)
                self.go.disabled, self.stop.disabled = True, False
                self.worker = Thread(target=self._work, args=[self._instance, strict], daemon=True)
                try:
                    self.worker.start()
                except RuntimeError:  # There are no threads here, or no more are allowed.
                    self._work(self._instance, strict)

    def _report(self, words: str) -> None:
        if self._halt.is_set():
            raise KeyboardInterrupt
        if monotonic() - self._began > 0.1:  # Quick work would only flicker.
            self.status.value = paragraph(f"{words}…")

    def _work(self, instance: Instance, strict: bool) -> None:
        try:
            division = divide(instance, strict=strict, progress=self._report)
            with self._lock:
                if instance is self._instance:
                    self._show(division)
        except Exception as error:
            self.result.value = complaint(error)
        finally:
            with self._lock:
                self.status.value = ""
                self.stop.disabled, self.go.disabled = True, False

    def _show(self, division: Division | None) -> None:
        self._division, self.again.description = division, _AGAIN
        refill(self.stage, [])
        show_if(division, self.replay)
        show_if(division and division.strict and division.waste, self.older)
        show_if(division and not division.strict, self.back)
        if division:
            self.result.value = live([division, figures.envy(division)])
            data = allocation_csv(division)
            self.download.value = download(data, "division.csv", "Download the result as CSV")
        else:
            self.result.value = self.download.value = ""

    def _replay(self) -> None:
        with self._lock:
            if self._division and not self.stage.children:
                self.stage.children = [Player(self._division)]
