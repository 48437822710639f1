"""Read a picture back from its marks."""

from fairnb.drawing.marks import Text


def written(picture):
    return [mark.shape.words for mark in picture.marks if isinstance(mark.shape, Text)]


def parts(picture, *kinds):
    """Return the shapes of each part whose name begins with one of these words."""
    found = {}
    for mark in picture.marks:
        if mark.part.startswith(kinds):
            found.setdefault(mark.part, []).append(mark.shape)
    return found


def tiles(picture):
    """Return, for each item's name as written, the tray that it lies in and its value, if shown."""
    trays = {shapes[0].y: part for part, shapes in parts(picture, "bundle", "charity").items()}
    return {
        name.words: (
            trays[max(top for top in trays if top <= box.y)],
            "".join(v.words for v in value),
        )
        for box, name, *value in parts(picture, "item").values()
    }
