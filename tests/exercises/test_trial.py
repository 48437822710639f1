"""Which failing case a check shows, how it shows it, and what `adopt` hands to a lesson."""

import pytest

from fairnb import Allocation, Instance
from fairnb.exercises import adopt
from fairnb.exercises.marking import Wrong
from fairnb.exercises.trial import trial


def first_failure(cases):
    with pytest.raises(Wrong) as caught:
        trial(lambda *_: 1, cases, lambda *_: "it is wrong.", "a number")
    return caught.value


@pytest.mark.parametrize("odd", [[], [7], [0, 1], [1, 1], {"a": 0, "b": 1}, {"a": set()}])
def test_an_ordinary_case_is_shown_before_a_shorter_degenerate_one(odd):
    cases = [(odd,), ([10, 20, 30, 40, 50, 60, 70],), ([10, 20, 30, 40, 50, 60],)]
    assert "([10, 20, 30, 40, 50, 60])" in str(first_failure(cases))


def test_an_allocation_is_shown_as_the_lessons_show_one():
    instance = Instance({"Ann": {"car": 3, "pen": 4}, "Bo": {"car": 5, "pen": 6}})
    x = Allocation(instance, {"Ann": "pen"})
    failure = first_failure([(x,)])
    assert "Instance(" not in str(failure)
    assert failure.tables == instance._repr_html_() + x._repr_html_()


def tidy(v, own, other):
    return all(sum(map(v.get, own)) >= sum(map(v.get, other - {g})) for g in other)


def emptying(v, own, other):
    result = tidy(v, own, other)
    other.clear()
    return result


def chatty(v, own, other):
    print(own)
    return tidy(v, own, other)


@pytest.mark.parametrize("answer", [tidy, emptying, chatty])
def test_an_adopted_answer_leaves_the_lesson_as_it_was(answer, monkeypatch, capsys):
    verdicts = []
    monkeypatch.setitem(adopt.__globals__, "display", verdicts.append)
    adopted, other = adopt("write-forgives", answer), {"car", "pen"}
    assert verdicts[0].status == "right" and (adopted is answer) == (answer is tidy)
    assert ("copy" in verdicts[0].message) == (answer is emptying)
    assert adopted({"hat": 2, "car": 3, "pen": 1}, {"hat"}, other=other) is False
    assert other == {"car", "pen"} and capsys.readouterr().out == ""
