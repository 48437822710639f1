"""Right and wrong answers to lesson 8's exercises."""

from tests.helpers.small_inputs import allocations, seen_by, without_one


def margin_is_right(result, x, i):
    seen = seen_by(x, i)
    own = sum(seen.pop(i))
    return result == min(own - rest for bundle in seen for rest in without_one(bundle))


SEEN = "[[x.instance.value(agent, g) for g in b] for j, b in x.bundles.items() if j != agent]"


MISTAKES = [
    ("settle-the-file", {"blank": "zero", "decimal": ","}, "piano and stool"),
    ("settle-the-file", {"blank": "zero", "decimal": ".", "transpose": True}, "1.2"),
    ("settle-the-file", {"transposed": True}, "'transpose'"),
    ("equal-points", {"Alice": ["sofa"], "Bob": ["bike"], "Carol": ["desk", "lamp"]}, "object"),
    ("equal-points", {"Alice": ["bike"], "Bob": ["desk"], "Carol": ["sofa", "lamp"]}, "45"),
    ("equal-points", {"Alice": ["sofa"], "Bob": ["bike"], "Carol": ["desk"]}, "40, 40 and 30"),
    ("profitable-lie", [60, 30, 10], "6"),
    ("profitable-lie", [4, 1], "2 values for 3 items"),
]


BRUTE_FORCE = {
    "write-margin": (
        lambda: ((x, i) for x in allocations() for i in x.bundles if len(x.bundles) > 1),
        margin_is_right,
    ),
}


ARGUMENTS = {
    "write-margin": "x, agent",
}


MISCONCEPTIONS = {
    "write-margin": {
        "x.utilities[agent]": "margin",
        f"x.utilities[agent] - max(map(sum, {SEEN}))": "",
        f"x.utilities[agent] - max(sum(sorted(b)[:-1]) for b in {SEEN})": "",
        f"x.utilities[agent] - max(sum(b) - min(b) for b in {SEEN})": "raised ValueError",
        f"x.utilities[agent] - sum(sorted(max({SEEN}, key=sum))[1:])": "",
        f"x.utilities[agent] - max(sum(sorted(set(b))[1:]) for b in {SEEN})": "",
        f"x.utilities[agent] - max(sum(sorted(filter(None, b))[1:]) for b in {SEEN})": "",
        "max(0, solution(x, agent))": "",
        "abs(solution(x, agent))": "",
        "solution(x, agent) >= 0": "",
    },
}


OTHER_STYLES = {
    "write-margin": [
        f"min(x.utilities[agent] - sum(b) + min(b or [0]) for b in {SEEN})",
        "float(solution(x, agent))",
        "sympy.Integer(solution(x, agent))",
    ],
}
