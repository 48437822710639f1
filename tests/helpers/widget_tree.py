"""Find the controls inside a widget, with no browser."""


def find(widget, kind):
    found = [widget] if isinstance(widget, kind) else []
    return found + [each for child in getattr(widget, "children", ()) for each in find(child, kind)]
