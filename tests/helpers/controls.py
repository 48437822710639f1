"""Work a widget: in Python, or in a browser by the names that a screen reader speaks."""

from playwright.sync_api import expect

# Nothing is in the hand or in mid-move: each thing is drawn just where Python put its button.
AT_REST = """(board) => [...board.querySelectorAll(".fairnb-frame [data-name]")]
    .filter((button) => button.offsetParent)
    .every((button) => {
        const frame = button.closest(".fairnb-frame");
        const mark = frame.querySelector(`rect[data-part="${button.dataset.name}"]`);
        if (!mark) return false;
        const [a, b] = [button, mark].map((part) => part.getBoundingClientRect());
        return Math.hypot(a.x - b.x, a.y - b.y) < 4 && !frame.querySelector("[style*=translate]");
    })"""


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


def button(board, words):
    return board.get_by_role("button", name=words)


def middle(part):
    box = part.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def click(board, *names):
    for words in names:
        button(board, words).first.click()


def lift(board, thing):
    """Begin to drag a thing."""
    button(board, thing).hover()
    x, y = middle(button(board, thing))
    board.page.mouse.down()
    board.page.mouse.move(x + 12, y, steps=2)


def drag(board, thing, place):
    """Drag a thing to the last place of this name, which is a person if she is drawn."""
    lift(board, thing)
    board.page.mouse.move(*middle(button(board, place).last), steps=3)
    button(board, place).last.hover()  # Cells above may have changed their heights meanwhile.
    board.page.mouse.up()


def at_rest(board):
    board.page.wait_for_function(AT_REST, arg=board.element_handle())
    return board


def alt(board):
    return board.get_by_role("img").first.get_attribute("aria-label")


def any_move(board):
    """Make the first move that the picture offers, and wait for the answer."""
    before = alt(board)
    thing = board.locator(".fairnb-frame [data-name]").filter(visible=True).first
    in_two_clicks = thing.get_attribute("aria-pressed")
    thing.click()
    if in_two_clicks:
        board.locator(".fairnb-held ~ button").filter(visible=True).first.click()
    expect(board.get_by_role("img").first).not_to_have_attribute("aria-label", before)
