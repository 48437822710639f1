"""Lesson 5a: the code on the page and the claims of the prose, against brute force."""

from math import log1p


def test_robin_hoods_scores():
    lists = [9, 5, 4, 2, 0], [8, 5, 4, 2, 1], [9, 4, 4, 3, 0], [9, 4, 5, 2, 0], [4] * 5
    assert [round(sum(map(log1p, a)), 3) for a in lists] == [6.802, 7.390, 6.908, 6.802, 8.047]
