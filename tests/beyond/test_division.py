"""`divide`: whichever route it takes and wherever it is stopped, what it claims is true."""

import re
from dataclasses import FrozenInstanceError, replace
from fractions import Fraction
from html import unescape
from itertools import count, permutations
from math import inf, isinf
from operator import ge
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fairnb import Allocation, Instance, best_efx, little_charity, max_nash_welfare
from fairnb.beyond import divide as module
from fairnb.beyond.divide import divide
from fairnb.beyond.division import Division
from fairnb.examples import inheritance, random_instance
from fairnb.nash import clock
from fairnb.nash.approximation import round_robin
from fairnb.nash.optimum import Solution
from fairnb.paper.algorithm2 import algorithm2
from tests.benchmark.inputs import correlated
from tests.helpers import oracles
from tests.helpers.strategies import plain, tables


def check(division):
    """Hold every claim of a division against brute force."""
    rows, bundles = plain(division)
    rows = oracles.shares(rows)
    (served, product), (most, best) = oracles.rank(rows, bundles), oracles.best_rank(rows)
    said = division.guarantee
    assert oracles.efx(rows, bundles, division.strict)
    assert ("older definition" in said) != division.strict
    assert served == most
    assert ("optimal Nash welfare is 0" in said) == (most < len(rows))
    assert ("stopped early" in said) == bool(division.stopped)
    assert ("Theorem" in said) == (not isinf(division.factor))
    for bound in (division.gap, division.factor):
        assert isinf(bound) or product * Fraction(bound) ** served >= best
    for percent in re.findall(r"at least ([\d.]+)%", said):
        assert product >= best * (Fraction(percent) / 100) ** served
    if "highest possible" in said:
        assert product == best
    start = plain(division.run.start)[1]
    halves = None
    if "at least half" in said:
        assert oracles.rank(rows, start) == (most, best)
        halves = [Fraction(had, 2) for had in oracles.utilities(rows, start)]
        assert all(map(ge, oracles.utilities(rows, bundles), halves))
    assert (halves is None) == (division.run.delta is not None or not served)
    if division.proved:
        best_merit = oracles.best_efx_merit(rows, halves, strict=division.strict)
        assert oracles.merit(rows, bundles) == best_merit
    assert division.proved or "proved it the best" not in said
    assert ("shares" in said) == (most < len(rows))
    if "2.9" in said:
        assert oracles.rank(rows, start)[1] * Fraction(145, 100) ** served >= best
    assert division.run.start.instance is division.instance
    assert oracles.rank(rows, bundles) >= oracles.rank(rows, division.run.result.held)
    if "charity, which did not finish" not in division.route:
        assert len(division.donated) < len(rows)
        assert all(
            oracles.worth(row, division.pool) <= oracles.worth(row, own)
            for row, own in zip(rows, bundles, strict=True)
        )
        won_back = little_charity(division.run.result).held
        assert oracles.merit(rows, bundles) >= oracles.merit(rows, won_back)
    for i, reason in enumerate(division.reasons.values()):
        envious = any(
            oracles.worth(rows[i], b) > oracles.worth(rows[i], bundles[i]) for b in bundles
        )
        assert ("rather have" in reason) == envious
    check_waste(division)
    return division


def check_waste(division):
    """Each wasted item has its sentence, and the objection in it is true."""
    rows, bundles = plain(division)
    wasted = [
        (i, g)
        for i, bundle in enumerate(bundles)
        for g in bundle
        if rows[i][g] == 0 and any(row[g] for row in rows)
    ]
    for (i, g), sentence in zip(wasted, division.waste, strict=True):
        j = int(re.match(rf"{i} gets {g}, which is worth 0 to them and \S+ to (\d)", sentence)[1])
        moved = [set(bundle) - {g} for bundle in bundles]
        moved[j].add(g)
        assert rows[j][g] > 0
        assert ("nobody could object" in sentence) == oracles.efx(rows, moved, division.strict)
        for k, h in re.findall(r"(\d) could object: even without (\d)", sentence):
            row, own = rows[int(k)], moved[int(k)]
            assert oracles.worth(row, moved[j] - {int(h)}) > oracles.worth(row, own)
            assert division.strict or row[int(h)] > 0


def unproved(status):
    def search(instance, **_):
        return Solution(instance, round_robin(instance).held, status, inf, False)

    return search


def stop_at(call):
    """Return a progress function that interrupts from its `call`-th call on."""
    calls = count()

    def progress(text):
        assert isinstance(text, str)
        if next(calls) >= call:
            raise KeyboardInterrupt

    return progress


@given(tables(max_items=5), st.booleans())
def test_small_instances_start_from_the_optimum(rows, strict):
    division = check(divide(Instance(rows), strict=strict))
    assert re.search("maximum Nash welfare.*Algorithm 1.*charity", division.route)
    assert division.proved and not division.stopped
    assert "half of her value" in division.run.guarantee


@pytest.mark.parametrize("rows", oracles.contested(25))
def test_the_search_proves_the_best_where_no_optimum_is_efx(rows):
    division = check(divide(Instance(rows)))
    assert division.proved
    assert re.search("best.*EFX.*half", division.guarantee)
    assert check(divide(Instance(rows), strict=False)).proved


@pytest.mark.parametrize(
    ("rows", "theorem", "search", "rise"),
    [([[5, 6, 2, 1], [4, 9, 5, 3]], 48, 84, "32.29%"), ([[9, 1, 7], [7, 4, 3]], 49, 63, "6.066%")],
)
def test_the_route_says_what_the_search_added(rows, theorem, search, rise):
    division = check(divide(Instance(rows)))
    assert (division.run.result.nash_product, division.nash_product) == (theorem, search)
    assert not division.donated
    assert f" {rise}" in division.route and division.proved


def test_a_tie_goes_to_the_division_without_envy():
    division = check(divide(Instance([[5, 6, 2, 1], [4, 9, 5, 3]])))
    assert list(division.utilities.values()) == [7, 12]  # (6, 14) has the same product
    division = check(divide(Instance([[6, 6, 0, 2], [5, 1, 1, 3]])))
    assert "envy" in division.route
    assert oracles.ef(*plain(division))


def tied_tables(count):
    """Tables with few different values, and so with many ties and zeros."""
    random = Random(0)
    for _ in range(count):
        n, m = random.choice([(2, 4), (2, 5), (3, 3), (3, 4)])
        scale = random.choice([[0, 1], [0, 1, 2, 2, 3, 4], [0, 0, 1, 4, 6]])
        common = random.choices(scale, k=m)
        yield [[random.choice([v, random.choice(scale)]) for v in common] for _ in range(n)]


@pytest.mark.parametrize("strict", [True, False])
def test_no_efx_optimum_and_no_envy_free_tie_is_missed_in_any_order(strict):
    known = [[6, 3, 8, 1], [1, 4, 1, 3], [6, 8, 1, 2]]
    beside_someone_unserved = [[0, 1, 1, 1], [0, 1, 1, 1], [0, 0, 0, 0], [1, 0, 1, 1]]
    for rows in map(oracles.shares, [known, beside_someone_unserved, *tied_tables(60)]):
        optima = oracles.optima(rows)
        has_efx = any(oracles.efx(rows, bundles, strict) for bundles in optima)
        has_ef = any(oracles.ef(rows, bundles) for bundles in optima)
        for reordered in permutations(rows):
            division = divide(Instance(reordered), strict=strict)
            optimal = oracles.rank(*plain(division)) == oracles.rank(rows, optima[0])
            assert optimal == has_efx
            if optimal:
                assert oracles.ef(*plain(division)) == has_ef


def test_without_an_efx_optimum_the_halves_come_from_the_first_optimum_found():
    rows = [[1, 6, 3, 6], [0, 1, 1, 5], [2, 4, 0, 0]]
    assert [check(divide(Instance(r))).nash_product for r in (rows, rows[::-1])] == [72, 80]


def test_waste_is_explained_and_the_older_definition_avoids_it():
    instance = Instance(
        [[60, 40, 0], [60, 0, 40]], agents=["Ann", "Bo"], items=["car", "ring", "painting"]
    )
    division, older = divide(instance), divide(instance, strict=False)
    (waste,) = division.waste
    assert facts(waste, instance) == "Bo ring 0 40 Ann Ann Bo ring Ann 60 40"
    for shown in repr(division), unescape(division._repr_html_()):
        assert waste in shown and "strict=False" in shown
    assert older.bundles == {"Ann": ("car", "ring"), "Bo": ("painting",)}
    assert older.waste == () and "Waste" not in older._repr_html_()
    assert facts(older.reasons["Bo"], instance) == "Bo 40 Ann 60 0 car 0"


def facts(sentence, instance):
    """The names and the numbers in a sentence, in order."""
    names = "|".join([*instance.agents, *instance.items])
    return " ".join(re.findall(rf"\b(?:{names}|\d+)\b", sentence))


def in_plain_sight(division):
    return unescape(re.sub(r"<details>.*</details>|<[^>]*>", " ", division._repr_html_()))


def test_people_come_first_and_the_theorems_are_folded():
    division = divide(inheritance())
    seen, markup = in_plain_sight(division), unescape(division._repr_html_())
    assert not re.search("Nash|Theorem|EFX|Algorithm|agent|bundle", seen)
    assert all(reason in seen for reason in division.reasons.values())
    assert (
        markup.index("<details>") < markup.index(division.guarantee) < markup.index(division.route)
    )


def test_warnings_are_never_folded():
    assert "Ben" in warnings_of(
        divide(Instance({"Ann": {"cup": 2, "pen": 0}, "Ben": {"cup": 0, "pen": 0}}))
    )
    division = divide(inheritance())
    assert warnings_of(division) == ""
    assert "early" in warnings_of(replace(division, stopped="interrupt"))


def warnings_of(division):
    return " ".join(re.findall(r"</?b>([^<]*)", division._repr_html_().split("<details>")[0]))


def test_an_item_that_is_left_over_comes_with_the_objection_to_handing_it_out():
    instance = Instance(
        [[9, 1, 7], [7, 4, 3]], agents=["Ann", "Bo"], items=["piano", "rug", "desk"]
    )
    division = replace(divide(instance), held=((2,), (0,)))
    assert facts(unescape(warnings_of(division)), instance) == "rug 4 Bo Bo Ann rug Bo 9 7"


@pytest.mark.parametrize("strict", [True, False])
def test_what_is_said_of_waste_is_true_of_any_efx_allocation(strict):
    said = []
    for rows in tied_tables(25):
        division = divide(Instance(rows), strict=strict)
        for bundles in oracles.allocations(len(rows), range(len(rows[0]))):
            if oracles.efx(rows, bundles, strict):
                other = replace(division, held=tuple(map(tuple, bundles)))
                check_waste(other)
                said += other.waste
    assert {"nobody could" in sentence for sentence in said} == {True, False}


def test_much_waste_is_counted_and_not_all_shown():
    division = divide(Instance([[60, *[1] * 7, 0], [60, *[0] * 7, 40]]))
    assert len(division.waste) == 7
    assert repr(division).count("could object") == 5 and re.search(r"\b7 \w+ items", repr(division))


def test_nobody_loses_her_half_to_a_larger_product():
    instance = Instance([[3, 7, 0, 0], [1, 13, 1, 4]])
    assert list(max_nash_welfare(instance).utilities.values()) == [3, 18]
    assert list(best_efx(instance).utilities.values()) == [7, 6]
    assert list(check(divide(instance)).utilities.values()) == [3, 13]


def test_the_search_works_beside_someone_who_cannot_be_served():
    rows = [[50, 5, 2, 50, 20], [50, 20, 5, 0, 0], [50, 5, 20, 50, 5], [0, 0, 0, 0, 0]]
    assert "raised" in check(divide(Instance(rows))).route


def test_a_search_out_of_steps_keeps_its_best_and_claims_no_proof(monkeypatch):
    instance, products = Instance([[5, 6, 2, 1], [4, 9, 5, 3]]), set()
    for steps in range(1500, 2500, 50):
        monkeypatch.setattr(module, "STEPS", steps)
        division = check(divide(instance))
        assert not division.stopped
        if not division.proved:
            assert re.search("search.*not finish", division.route)
            assert "not ruled out" in division.guarantee
            products.add(division.nash_product)
    assert {48, 84} <= products


def test_six_people_and_twenty_items_are_proved():
    instances = (Instance(correlated(6, 20, seed)) for seed in count())
    division = divide(next(x for x in instances if not oracles.efx(*plain(max_nash_welfare(x)))))
    assert division.proved and oracles.efx(*plain(division))


UNITS = st.sampled_from([1, 2, 7, 10**20, Fraction(1, 3), Fraction(11, 1000)])


@pytest.mark.parametrize("route", ["optimum", "market", "no time"])
@settings(max_examples=70)
@given(tables(max_agents=6, max_items=7), st.data())
def test_units_never_matter(route, rows, data):
    units = [data.draw(UNITS) for _ in rows]
    rescaled = [[value * unit for value in row] for row, unit in zip(rows, units, strict=True)]
    with pytest.MonkeyPatch.context() as patch:
        if route == "market":
            patch.setattr(module, "max_nash_welfare", unproved("stopped"))
            patch.setattr(module, "STEPS", 0)
        limit = 0 if route == "no time" else 60
        one, other = (divide(Instance(table), time_limit=limit) for table in (rows, rescaled))
    assert (one.held, one.route, one.guarantee) == (other.held, other.route, other.guarantee)


def test_bigger_numbers_win_nobody_an_item():
    division = check(divide(Instance([[60, 40], [550, 450], [50, 50]])))
    assert list(division.utilities.values()) == [60, 0, 50]
    assert "shares" in division.run.guarantee


@pytest.mark.parametrize("status", ["stopped", "tolerance"])
@settings(max_examples=70)
@given(tables(max_items=5))
def test_an_unproved_start_never_claims_theorem_2(status, rows):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(module, "max_nash_welfare", unproved(status))
        division = check(divide(Instance(rows)))
    assert "Theorem 2" not in division.guarantee
    assert ("2 × 1.45" in division.guarantee) == bool(division.nash_product)
    assert division.run == algorithm2(division.run.start)


@given(tables(max_items=5))
def test_no_time_still_gives_efx_and_promises_no_factor(rows):
    division = check(divide(Instance(rows), time_limit=0))
    assert (division.stopped, division.factor) == ("time limit", inf)


def test_an_interrupt_at_any_moment_gives_efx(monkeypatch):
    monkeypatch.setattr(clock, "REPORT_EVERY", 0)
    instance, texts = Instance([[5, 6, 2, 1], [4, 9, 5, 3]]), []
    divide(instance, progress=texts.append)
    divisions = [check(divide(instance, progress=stop_at(k))) for k in range(len(texts))]
    assert {division.stopped for division in divisions} == {"interrupt"}
    assert any("raised" in division.route and not division.proved for division in divisions)
    assert {division.factor for division in divisions} == {inf, 2.9, 2 ** (1 - 1 / 2)}


def test_with_no_time_to_donate_everyone_gets_one_item(monkeypatch):
    monkeypatch.setattr(clock, "GRACE", 0)
    division = check(divide(random_instance(3, 7, 0), time_limit=0))
    assert division.route.startswith("One item each")
    assert "not finish" in division.route


def test_a_class_takes_the_market_route(monkeypatch):
    monkeypatch.setattr(module, "max_nash_welfare", unproved("stopped"))
    division = divide(random_instance(30, 100, 0))
    assert oracles.efx(*plain(division))
    assert re.search(r"1\.45.*Algorithm 2", division.route)
    assert division.gap < 1.1


def test_a_very_large_instance_skips_the_search():
    texts = []
    division = divide(random_instance(80, 200, 0), progress=texts.append)
    assert "Looking for the optimum" not in texts
    assert (division.factor, division.stopped) == (2.9, None)


def test_reasons_give_the_numbers():
    values = {
        "Ann": {"cup": 6, "pen": 5, "hat": 0},
        "Ben": {"cup": 3, "pen": 2, "hat": 4},
    }
    instance = Instance(values)
    said = [facts(reason, instance) for reason in divide(instance).reasons.values()]
    assert said == ["Ann 11 0", "Ben 4 Ann 5 pen 3"]
    crowd = Instance({"Ann": {"cup": 2}, "Ben": {"cup": 1}})
    reason = divide(crowd).reasons["Ben"]
    assert "nothing" in reason and facts(reason, crowd) == "Ben Ann 1 cup"


def test_reasons_give_the_closest_call_when_it_is_not_the_most_envied():
    rows = [[8, 11, 9, 2], [3, 9, 7, 6], [8, 12, 1, 8]]
    instance = Instance(rows, agents=["Ann", "Ben", "Cy"], items=["cup", "pen", "hat", "map"])
    assert facts(divide(instance).reasons["Ann"], instance) == "Ann 9 Ben 11 pen Cy 10 map 8"


@pytest.mark.parametrize("big", [10**20, 10**400, Fraction(10**20, 3)])
def test_no_sentence_compares_numbers_that_print_alike(big):
    def first_reason(row, *bundles):
        division = divide(Instance([row, [1] * len(row)]))
        return replace(division, held=bundles).reasons[0]

    assert " 1 more " in first_reason([big, big + 1], (0,), (1,))
    assert " 1 less " in first_reason([big, big - 1, 5], (0,), (1, 2))
    (waste,) = divide(Instance([[3 * big, big, 0], [big + 1, 0, big]])).waste
    assert " 1 more " in waste


def test_a_division_is_an_immutable_allocation_and_repeats(capsys):
    division, again = divide(inheritance()), divide(inheritance())
    assert type(division.result) is Allocation
    assert division == division.result == again
    assert division._repr_html_() == again._repr_html_()
    assert capsys.readouterr() == ("", "")
    with pytest.raises(FrozenInstanceError):
        division.guarantee = ""
    with pytest.raises(TypeError):
        division.reasons["Alice"] = ""
    with pytest.raises(TypeError, match="route"):
        Division(inheritance(), {})


def test_names_stay_text():
    instance = Instance([[2], [1]], agents=["<i>", "$5 & $6"], items=["<script>"])
    html = divide(instance)._repr_html_()
    assert "&lt;script&gt;" in html
    assert not any(raw in html for raw in ("<i>", "<script>", "$5"))


@pytest.mark.parametrize("limit", [-1, "soon", None, float("nan"), True])
def test_a_bad_time_limit_is_refused(limit):
    with pytest.raises(ValueError, match="time_limit"):
        divide(inheritance(), time_limit=limit)


def test_other_bad_arguments_are_refused():
    with pytest.raises(TypeError, match="Expected an Instance"):
        divide([[1, 2]])
    with pytest.raises(TypeError, match="progress"):
        divide(inheritance(), progress=True)
    with pytest.raises(TypeError, match="strict"):
        divide(inheritance(), strict="no")
