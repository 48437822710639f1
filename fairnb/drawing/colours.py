"""The course's colours. An agent's depends only on her position, so Alice is always blue."""

from functools import cache

INK, GREY, FAINT, PAPER = "#1f2933", "#66707a", "#c9ced4", "#ffffff"
ACCENT, ALERT, GOLD = "#5e3c99", "#b2182b", "#e3c84b"

# Okabe and Ito's colour-blind-safe palette, with its yellow and black changed to show on white.
AGENTS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#999933", "#66707a")


def colour_of(i: int) -> str:
    """Return agent i's colour."""
    return AGENTS[i % len(AGENTS)]


def mix(colour: str, other: str, share: float) -> str:
    """Return `share` of one colour, and the rest of another."""
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(share * a + (1 - share) * b) for a, b in pairs).hex()


def tint(colour: str, share: float = 0.2) -> str:
    """Return a paler colour, on which ink is easy to read."""
    return mix(colour, PAPER, share)


@cache
def palette() -> bytes:
    """Return the colours that pictures are reduced to, which makes them a third of the size."""
    hues = (*AGENTS[:-1], ACCENT, ALERT, GOLD, GREY)
    shades = [tint(hue, step / 10) for hue in hues for step in (1, 2, 3, 4, 6, 8, 10)]
    shades += [tint(INK, step / 7) for step in range(8)]
    shades += [mix(INK, tint(hue, 0.3), step / 3) for hue in hues for step in (1, 2)]
    return b"".join(bytes.fromhex(shade[1:]) for shade in shades)
