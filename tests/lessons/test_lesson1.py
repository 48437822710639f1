"""Lesson 1: the code on the page and the claims of the prose, against brute force."""

import re
from fractions import Fraction
from functools import cache
from math import prod
from random import Random
from unittest.mock import patch

import pytest

from fairnb import Allocation, Instance, algorithm1, examples, figures
from fairnb.exercises import check
from tests.helpers import oracles
from tests.helpers.lessons import as_dicts, as_sets, cells, code, lesson, run, tables
from tests.helpers.prose import assert_every_number_has_a_source, assert_says


class TestLesson1:
    def test_the_three_tests_and_the_product_agree_with_the_definitions(self):
        page = lesson("01")
        for rows in tables(40):
            values = as_dicts(rows)
            for held in oracles.allocations(len(rows), range(len(rows[0])), partial=True):
                x = as_sets(held)
                assert (not page.envy(values, x)) == oracles.ef(rows, held)
                assert page.ef1(values, x) == oracles.ef1(rows, held)
                assert page.efx(values, x) == oracles.efx(rows, held)
                assert page.nash_product(values, x) == prod(oracles.utilities(rows, held))

    def test_the_search_misses_nothing_and_finds_an_optimum(self):
        page = lesson("01")
        for rows in tables(60):
            listed = oracles.allocations(len(rows), range(len(rows[0])))
            assert list(page.allocations(as_dicts(rows))) == list(map(as_sets, listed))
            assert page.nash_optimum(as_dicts(rows)) in map(as_sets, oracles.optima(rows))

    def test_every_optimum_is_ef1_and_pareto_optimal_and_keeps_half(self):
        for rows in tables(60):
            for held in oracles.optima(rows):
                assert oracles.ef1(rows, held)
                assert oracles.pareto_optimal(rows, held, range(len(rows[0])))
                start = Allocation.by_position(Instance(rows), held)
                kept = algorithm1(start).result.utilities
                assert all(2 * kept[i] >= whole for i, whole in start.utilities.items())

    def test_every_move_that_the_ef1_proof_allows_is_an_improvement(self):
        page, moves = lesson("01"), 0
        for rows in tables(60):
            values = as_dicts(rows)
            for x in page.allocations(values):
                for i, j in page.envy(values, x):
                    if page.forgives_one(values[i], x[i], x[j]):
                        continue
                    hers, his = (oracles.worth(rows[a], x[j]) for a in (i, j))
                    items = [
                        g for g in x[j] if rows[i][g] and rows[j][g] * hers <= rows[i][g] * his
                    ]
                    assert items
                    for g in items:
                        after = x | {i: x[i] | {g}, j: x[j] - {g}}
                        assert oracles.rank(rows, after.values()) > oracles.rank(rows, x.values())
                        moves += 1
        assert moves > 500

    def test_the_answers_to_try_it(self):
        rows = examples.inheritance().rows
        partial = list(oracles.allocations(3, range(4), partial=True))
        opening = Allocation(examples.inheritance(), lesson("01").so_far)
        assert oracles.ef(rows, opening.held) and opening.donated == ("car",)
        assert not any(oracles.ef(rows, x) for x in oracles.allocations(3, range(4)))
        assert not any(oracles.efx(rows, x) for x in partial if 0 in x[1] and len(x[1]) > 1)
        picture = figures.envy(
            Allocation(
                Instance(
                    lesson("01").values | {"Alice": lesson("01").values["Alice"] | {"ring": 10}}
                ),
                lesson("01").bundles,
            )
        )
        assert "Carol envies Bob even" in picture.alt and "Alice envies Bob even" not in picture.alt

    def test_in_dollars_the_sum_gives_bob_everything_and_the_product_does_not_move(self):
        alice, bob, carol = examples.inheritance().rows
        rows = [alice, [1000 * worth for worth in bob], carol]
        best = max(oracles.allocations(3, range(4)), key=lambda x: sum(oracles.utilities(rows, x)))
        assert best == [[], [0, 1, 2, 3], []]
        assert oracles.optima(rows) == oracles.optima([alice, bob, carol])


DAVE = '"Dave": {"car": 1, "ring": 2, "painting": 3, "necklace": 4},'


EDITS = {  # what a student does to a table, as a pattern and its replacement
    "a fourth heir": (r'"Carol": \{.*', rf"\g<0> {DAVE}"),
    "a fifth item": (r'"car": 10,', '"car": 10, "piano": 7,'),
    "a rename": (r'"Alice"', '"Zoë"'),
    "decimals": (r"10(.*)9(.*)4(.*)6\}", r"0.1\g<1>0.3\g<2>0.2\g<3>0.1}"),
}


def edited(source, edit):
    changed = re.sub(*EDITS[edit], source)
    assert changed != source
    return changed


def explored(page, instance):
    """The rows of the sandbox's table, as they are before they are laid out."""
    with patch.dict(page.explore.__globals__, table=lambda columns, rows: rows):
        return page.explore(instance)


def assert_explored_rightly(page, table):
    rows = [[Fraction(str(worth)) for worth in v.values()] for v in table.values()]
    items = list(next(iter(table.values())))
    best = oracles.best_rank(rows), oracles.best_efx_merit(rows, complete=True)[:2]
    for row, rank in zip(explored(page, Instance(table)), best, strict=True):
        _, *shares, product, ef, efx, ef1 = row
        held = [[items.index(g) for g in share] for share in shares]
        assert oracles.merit(rows, held) == (*rank, len(items))
        assert product == prod(oracles.utilities(rows, held))
        assert [ef, efx, ef1] == [f(rows, held) for f in (oracles.ef, oracles.efx, oracles.ef1)]
    assert efx


@cache
def unanswered():
    """Lesson 1 as Run All leaves it, with model answers in place of hers."""
    return run(code("01"))


class TestLesson1sSandbox:
    def test_it_runs_her_functions_once_they_are_right(self):
        for name in ("forgives_any", "rank"):
            assert getattr(lesson("01"), name).__code__.co_filename == "<cell>"
            assert getattr(unanswered(), name).__code__.co_filename != "<cell>"

    def test_an_answer_that_needs_whole_numbers_is_not_adopted(self):
        page = lesson("01")

        def rank(values, bundles):
            served = [u for u in page.utilities(values, bundles) if u >= 1]
            return len(served), prod(served)

        def forgives_any(v, own, other):
            return all(page.value(v, own) + 1 > page.value(v, other - {g}) for g in other)

        assert check("write-rank", rank).status == "wrong"
        assert check("write-forgives", forgives_any).status == "wrong"

    @pytest.mark.parametrize("page", [lambda: lesson("01"), unanswered], ids=["hers", "the models"])
    def test_it_is_exact_with_decimals_zeros_and_too_few_items(self, page):
        for seed in range(60):
            rng, worths = Random(seed), [0, 0, 0.1, 0.2, 0.3, 0.7, 1]
            heirs, items = "ABCD"[: rng.randint(1, 4)], "wxyz"[: rng.randint(1, 4)]
            table = {i: {g: rng.choice(worths) for g in items} for i in heirs}
            assert_explored_rightly(page(), table)

    def test_a_tenth_and_two_tenths_are_not_envied_from_three_tenths(self):
        table = {"A": {"x": 0.3, "y": 0.1, "z": 0.2}, "B": {"x": 0, "y": 1, "z": 1}}
        optimum, _ = explored(lesson("01"), Instance(table))
        assert optimum[1:] == (("x",), ("y", "z"), Fraction(3, 5), True, True, True)

    @pytest.mark.parametrize("edit", EDITS)
    def test_it_takes_a_students_first_edits(self, edit):
        typed = edited(code("01")[-1], edit)
        assert_explored_rightly(lesson("01"), run([typed]).mine)

    @pytest.mark.parametrize("edit", EDITS)
    def test_in_an_older_copy_an_edit_to_the_story_is_undone_with_a_word(self, edit, capsys):
        story, typed = examples.inheritance(), code("01")[-1]
        told = examples.as_told(run([typed]).mine, story)
        assert told == examples.as_dicts(story) and not capsys.readouterr().out
        assert examples.as_told(run([edited(typed, edit)]).mine, story) == told
        assert "Your own table" in capsys.readouterr().out

    @pytest.mark.parametrize(("n", "m"), [(3, 10), (2, 15), (100, 2), (10, 300)])
    def test_a_table_too_large_is_refused(self, n, m):
        with pytest.raises(ValueError, match=f"{n} heirs and {m} items are too many"):
            lesson("01").explore(Instance([[1] * m] * n))

    @pytest.mark.parametrize(("car", "efx"), [(9, True), (9.01, False)])
    def test_the_optimum_turns_efx_when_the_car_is_worth_9(self, car, efx):
        table = {i: v | {"car": car} for i, v in lesson("01").mine.items()}
        optimum, _ = explored(lesson("01"), Instance(table))
        assert optimum[-2] is efx


def test_she_has_her_hands_on_the_inheritance_before_she_meets_a_term():
    page = cells("01")
    first = next(k for k, cell in enumerate(page) if "widgets.allocator(" in cell.source)
    prose = " ".join(cell.source for cell in page[:first] if cell.cell_type == "markdown")
    assert len(prose.split()) <= 200 and not re.search("EF|Nash|agent|bundle", prose)


def test_the_numbers_in_the_prose():
    alice, bob, carol = rows = examples.inheritance().rows
    car, ring, painting, necklace = range(4)
    everything = list(oracles.allocations(3, range(4)))

    def told(held):
        return *oracles.utilities(rows, held), oracles.rank(rows, held)[1]

    first = told([[ring], [car, painting], [necklace]])
    second = told([[ring], [car], [painting, necklace]])
    unfair = told([[ring], [car, necklace], [painting]])
    donating = told([[ring], [car], [necklace]])
    assert first[-1] == oracles.best_rank(rows)[1]
    assert second[-1] == oracles.best_efx_merit(rows)[1]
    few = oracles.best_rank([list(v.values()) for v in lesson("01").few.values()])
    envied = alice[car] + alice[painting]
    assert_says("01", "hand-it-out-answer", max(alice[1:]), alice[car])
    assert_says("01", "lesson01-06", alice[ring], envied)
    gains = first[1], second[1], second[2], first[2]
    assert_says("01", "lesson01-19", len(oracles.optima(rows)), *first, *second, *gains)
    assert_says("01", "optimum-is-ef1", *unfair, *second)
    assert_says("01", "lesson01-22", *donating, second[-1], donating[1], first[1])
    assert_every_number_has_a_source(
        "01",
        {
            "executor-answer": [envied],
            "strongest-notion-solution": [oracles.robust_value(bob, [ring, necklace])],
            "lesson01-13": [1000, 5],  # our own illustrations
            "all-81": [first[-1] ** (1 / 3), len(carol), len(everything)],
            "lesson01-19": second,
            "zero-rule": few,
            "optimum-is-pareto": few,
            "optimum-is-ef1": [told([[ring], [necklace], [car, painting]])[-1], bob[necklace]],
            "virtue-of-donating": [30],  # items, an illustration
            "your-own-table": ["0.1", "0.2", "0.3"],
        },
    )
