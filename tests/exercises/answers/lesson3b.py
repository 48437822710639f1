"""Right and wrong answers to lesson 3b's exercises."""


def weights_are_right(weights, n):
    counts = [(size, own) for size in range(n + 1) for own in range(size + 1)]
    totals = [(size - own) * weights[0] + own * weights[1] for size, own in counts]
    return totals == sorted(set(totals))


MISTAKES = [
    ("next-donation", "painting", "Bob's values that count"),
    ("next-donation", "car", "alone in its bundle"),
    ("sturdy-promise", 8, "two items or more"),
    ("sturdy-promise", 5, "covers more"),
    ("favourite-fails", [[1, 2, 3], [3, 2, 1]], "EFX already: agent 0 has item .*counting from 0"),
    ("favourite-fails", {"Ann": {"a": 1, "b": 2}, "Bo": {"a": 2, "b": 1}}, "Ann has b; Bo has a.$"),
]


OTHER_SPELLINGS = [
    ("next-donation", "The necklace"),
]


BRUTE_FORCE = {
    "write-weights": (lambda: ([n] for n in range(2, 40)), weights_are_right),
}


ARGUMENTS = {
    "write-weights": "n",
}


MISCONCEPTIONS = {
    "write-weights": {
        "1, n + 1": "no more than",
        "1, 2": "",
        "n, n": "",
        "0, 0": "",
        "-2, -1": "",
        "n + 1, n": "",
        "1000, 1001": "",
        "1, 1.001": "",
        "1, 1 + 1 / (n - 1)": "",
        "n": "asks for a pair",
        "n, n + 1, n + 2": "two weights",
    },
}


OTHER_STYLES = {
    "write-weights": [
        "1, 1 + 1 / n",
        "[n**2, n**2 + 1]",
        "1, Fraction(n + 2, n + 1)",
        "2**n, 2**n + 1",
    ],
}
