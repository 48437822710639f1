import json
import math
import pickle
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import FrozenInstanceError
from fractions import Fraction
from importlib.metadata import version
from itertools import permutations
from random import Random

import pytest
from hypothesis import given, settings
from packaging.version import Version

from fairnb import Allocation, Instance
from fairnb.model import nash_rank
from fairnb.nash import clock, highs, optimum, search, tangent_program
from fairnb.nash.branch_and_bound import Tree
from fairnb.nash.clock import Clock
from fairnb.nash.fractional import product_bound, water_fill, water_fill_capped
from fairnb.nash.lagrangian import LagrangianBound
from fairnb.nash.local_search import Best
from fairnb.nash.optimum import Solution, is_nash_optimal, max_nash_welfare, welfare_gap
from fairnb.nash.subset_sum import SubsetSums
from tests.benchmark.inputs import correlated, independent, uniform
from tests.benchmark.secant import secant_program
from tests.helpers import oracles
from tests.helpers.strategies import allocations, plain, tables

INHERITANCE = [[10, 9, 4, 6], [10, 6, 9, 4], [10, 4, 6, 9]]
RUN_SOLVER = f"import runpy; runpy.run_path({tangent_program.__file__!r}, run_name='__main__')"


def awkward(seed):
    """A small positive table, often with identical agents, identical items or giant items."""
    random = Random(seed)
    n, m = random.choice([(2, 8), (3, 6), (4, 5)])
    pool = random.choice([[1, 2, 3], range(1, 100), range(90, 100), [1, 3, 7, 50, 10**20, 10**400]])
    rows = [[random.choice(pool) for _ in range(m)] for _ in range(n)]
    rows = [rows[0] if random.random() < 0.4 else row for row in rows]
    kinds = [random.randrange(g + 1) if random.random() < 0.4 else g for g in range(m)]
    return [[row[g] for g in kinds] for row in rows]


def poor_tree(rows, seed):
    """A tree with a bad start and careless weights, so that the search has all the work to do."""
    random = Random(seed)
    weights = [(max(map(sum, rows)) // sum(row)) * random.randint(4, 5) for row in rows]
    owners = [g % len(rows) for g in range(len(rows[0]))]
    return Tree(Best(rows, owners), weights, Clock())


def covers(gap, rows, bundles):
    """Whether `gap` is at least the optimal Nash welfare over that of `bundles`."""
    (served, product), (most, best) = oracles.rank(rows, bundles), oracles.best_rank(rows)
    return gap == math.inf or (served == most and Fraction(gap) ** served * product >= best)


@pytest.fixture
def straight_to_highs(monkeypatch):
    """Branch and bound gives up at once, except as the last resort, when it has no budget."""
    real = Tree.search
    monkeypatch.setattr(
        Tree,
        "search",
        lambda tree, budget, *floor: budget == math.inf and real(tree, budget, *floor),
    )


def stand_in(monkeypatch, code):
    """Run some Python in place of the solver, and return the processes that get started."""
    started = []

    def start(*args, **kwargs):
        started.append(subprocess.Popen(*args, **kwargs))
        return started[-1]

    monkeypatch.setattr(highs, "COMMAND", [sys.executable, "-c", code])
    monkeypatch.setattr(highs, "Popen", start)
    return started


@given(tables())
def test_the_optimum_agrees_with_brute_force(rows):
    found = max_nash_welfare(Instance(rows))
    assert oracles.rank(*plain(found)) == oracles.best_rank(rows)
    assert (found.status, found.gap, found.interrupted, found.donated) == ("exact", 1, False, ())


@pytest.mark.parametrize("extra", ["none", "lagrangian", "subset sums"])
def test_each_bound_keeps_the_optimum(extra):
    for seed in range(100):
        rows = awkward(seed)
        tree = poor_tree(rows, seed)
        if extra == "subset sums":
            tree.subset_sums = SubsetSums(tree.worth, tree.order)
        if extra == "lagrangian" and tree.order:
            tree.lagrangian = LagrangianBound(tree.worth, tree.start, tree.order, tree.takers)
            tree.lagrangian.tighten(5, 0.1, Clock())
        assert tree.search(math.inf)
        assert tree.best.product == oracles.best_rank(rows)[1], rows


def test_the_lagrangian_bounds_hold_for_every_allocation():
    for seed in range(30):
        rows = awkward(seed)
        n, items = len(rows), range(len(rows[0]))
        bound = LagrangianBound(rows, [0] * n, items, [range(n)] * len(items))
        bound.tighten(30, 0.1, Clock())
        for bundles in oracles.allocations(n, items):
            if all(bundles):
                value = math.log(oracles.rank(rows, bundles)[1])
                assert value <= bound.bound
                assert all(value <= bound.bound_if[g][i] for i in range(n) for g in bundles[i])


def test_the_later_stages_keep_the_optimum(monkeypatch):
    monkeypatch.setattr(search, "QUICK_NODES", -math.inf)
    monkeypatch.setattr(search, "local_search", lambda *_: None)
    monkeypatch.setattr(search, "STAGES", [(2, 0.01, 3), (5, 0.04, math.inf)])
    for seed in range(100, 200):
        monkeypatch.setattr(search, "MAX_VALUES", 1000 if seed % 5 else 0)
        found = max_nash_welfare(Instance(rows := awkward(seed)))
        assert (found.status, nash_rank(found)) == ("exact", oracles.best_rank(rows))


def test_water_filling():
    assert water_fill([1, 2, 9], 4) == 3 * 4 * 9
    assert water_fill_capped([1, 2, 9], [1, 9, 9], 4) == 2 * 5 * 9
    assert water_fill_capped([1, 2], [1, 1], 10) == 2 * 3
    assert product_bound([[90, 5, 5], [90, 5, 5]], [1, 1]) == 90 * 10


def test_the_inheritance():
    instance = Instance(INHERITANCE)
    found = max_nash_welfare(instance)
    assert found.nash_product == 1539
    same = Allocation(instance, found.bundles)
    assert found == same == max_nash_welfare(instance)
    assert hash(found) == hash(same)
    assert found.certificate in repr(found)
    assert found.certificate in found._repr_html_()
    assert pickle.loads(pickle.dumps(found)).status == "exact"
    with pytest.raises(FrozenInstanceError):
        found.status = "stopped"
    with pytest.raises(TypeError, match="status"):
        Solution(instance, {})


@pytest.mark.parametrize(("n", "k"), [(2, 1), (6, 1), (2, 150), (3, 100), (4, 75)])
def test_the_stretched_lower_bound(n, k):
    d = Fraction(1, 1000)
    rows = [
        [1] * (k * n - 1) + [1 - d if i == j else d / (2 * n) for j in range(n)] for i in range(n)
    ]
    found = max_nash_welfare(Instance(rows))
    assert (found.status, found.nash_product) == ("exact", (k + 1 - d) ** (n - 1) * (k - d))


@pytest.mark.parametrize(
    "rows",
    [uniform(3, 200, 0), uniform(1, 20, 0) * 4, correlated(10, 30, 1), independent(20, 60, 0)],
    ids=["large market", "identical agents", "correlated", "twenty agents"],
)
def test_larger_instances_are_exact_whatever_the_order_of_the_items(rows):
    found, mirrored = (max_nash_welfare(Instance([row[::way] for row in rows])) for way in (1, -1))
    assert found.status == mirrored.status == "exact"
    assert found.nash_product == mirrored.nash_product


def test_the_baseline_solves_the_same_problem():
    rows = independent(3, 6, 0)
    assert secant_program(rows) == (oracles.best_rank(rows)[1], True)


def test_who_is_served_depends_on_the_values_as_given():
    found = max_nash_welfare(Instance([[Fraction(1, 2), 0], [Fraction(2, 3), 0], [0, 0]]))
    assert found.bundles == {0: (1,), 1: (0,), 2: ()}


def test_more_agents_than_items_is_an_assignment():
    for seed in range(20):
        rows = [[v % 7 + 1 + 10 * g for g, v in enumerate(row)] for row in uniform(6, 5, seed)]
        best = max(
            math.prod(rows[i][g] for g, i in enumerate(p)) for p in permutations(range(6), 5)
        )
        assert nash_rank(max_nash_welfare(Instance(rows))) == (5, best)


@settings(max_examples=100)
@given(tables())
def test_a_search_with_no_time_still_has_a_true_gap(rows):
    found = max_nash_welfare(Instance(rows), time_limit=0)
    assert not found.donated
    assert 1 <= found.gap < math.inf
    assert covers(found.gap, *plain(found))
    assert found.status == ("exact" if found.gap == 1 else "stopped")


def test_an_interrupt_at_any_point_leaves_a_true_gap(monkeypatch):
    monkeypatch.setattr(clock, "REPORT_EVERY", 0)
    monkeypatch.setattr(search, "QUICK_NODES", -math.inf)
    instance, messages = Instance(correlated(6, 14, 3)), []
    best = max_nash_welfare(instance, progress=messages.append).nash_product
    assert {"Pricing whole items", "Branch and bound"} <= {m.split(",")[0] for m in messages}
    for stop in range(0, len(messages), len(messages) // 40):
        countdown = iter(range(stop))

        def progress(_, countdown=countdown):
            if next(countdown, None) is None:
                raise KeyboardInterrupt

        found = max_nash_welfare(instance, progress=progress)
        assert (found.status, found.interrupted) == ("stopped", True)
        assert Fraction(found.gap) ** 6 * found.nash_product >= best
        assert "not proved" in found.certificate.lower()
        assert "interrupted" in found.certificate


def test_progress_is_reported_twice_a_second_until_time_is_up(monkeypatch):
    ticks = (tick / 8 for tick in range(100))
    monkeypatch.setattr(clock, "monotonic", lambda: next(ticks))
    messages = []
    found = max_nash_welfare(Instance(correlated(6, 14, 3)), time_limit=3, progress=messages.append)
    assert (len(messages), found.status, found.interrupted) == (5, "stopped", False)


def test_the_certificate_rounds_the_gap_up():
    found = Solution(Instance([[1]]), ((0,),), "stopped", 1.01201, False)
    assert " 1.3%" in found.certificate
    assert "unknown" in Solution(found.instance, found.held, "stopped", math.inf, False).certificate


@pytest.mark.usefixtures("straight_to_highs")
class TestHighs:
    rows = correlated(3, 7, 0)

    def test_it_answers_silently_and_off_the_main_thread(self, capfd):
        with ThreadPoolExecutor() as pool:
            found = pool.submit(max_nash_welfare, Instance(self.rows)).result()
        recent = Version(version("scipy")) >= Version("1.17.1")
        assert nash_rank(found) == oracles.best_rank(self.rows)
        assert found.status == ("tolerance" if recent else "exact")
        assert (found.gap > 1) == ("tolerance" in found.certificate) == recent
        assert capfd.readouterr() == ("", "")

    @pytest.mark.parametrize(("scipy", "believed"), [("1.17.0", False), ("1.17.1", True)])
    def test_an_old_solver_gives_its_allocation_but_not_its_word(
        self, monkeypatch, scipy, believed
    ):
        stand_in(monkeypatch, f"import scipy; scipy.__version__ = {scipy!r}\n{RUN_SOLVER}")
        monkeypatch.setattr(highs, "local_search", lambda *_: None)
        tree = poor_tree(self.rows, 0)
        assert tree.best.product < oracles.best_rank(self.rows)[1]
        assert highs.highs(tree) is believed
        assert tree.best.product == oracles.best_rank(self.rows)[1]

    def test_nothing_reads_stdin_until_the_libraries_are_loaded(self, monkeypatch, tmp_path):
        """On Windows, loading them hangs while another thread waits on that pipe."""
        spy = f"""
import atexit, pathlib, sys, threading
late = []
def note(event, arguments):
    if event == "import" and threading.active_count() > 1:
        late.append(arguments[0])
sys.addaudithook(note)
atexit.register(lambda: pathlib.Path({str(tmp_path / "late")!r}).write_text(repr(late)))
"""
        stand_in(monkeypatch, spy + RUN_SOLVER)
        highs.highs(poor_tree(self.rows, 0))
        assert not re.search("numpy|scipy", (tmp_path / "late").read_text())

    def test_an_interrupt_ends_the_solver(self, monkeypatch):
        started = stand_in(monkeypatch, "import time; time.sleep(600)")
        monkeypatch.setattr(clock, "REPORT_EVERY", 0)

        def progress(_):
            if started:
                raise KeyboardInterrupt

        found = max_nash_welfare(Instance(self.rows), progress=progress)
        assert (found.status, found.interrupted) == ("stopped", True)
        assert started[0].wait(30) != 0

    def test_the_time_limit_ends_the_solver(self, monkeypatch):
        started = stand_in(monkeypatch, "import time; time.sleep(600)")
        monkeypatch.setattr(clock, "monotonic", lambda: 100 * len(started))
        found = max_nash_welfare(Instance(self.rows))
        assert (found.status, found.interrupted) == ("stopped", False)
        assert started[0].wait(30) != 0

    @pytest.mark.parametrize("ceiling", [None, -5, 5, math.inf])
    def test_a_crash_or_a_false_claim_is_not_believed(self, monkeypatch, ceiling):
        answer = json.dumps([[0] * 7, ceiling])
        write = f"import pathlib, sys; pathlib.Path(sys.argv[2]).write_text({answer!r})"
        stand_in(monkeypatch, "raise MemoryError" if ceiling is None else write)
        found = max_nash_welfare(Instance(self.rows))
        assert (found.status, nash_rank(found)) == ("exact", oracles.best_rank(self.rows))

    def test_the_search_goes_on_where_no_process_can_start(self, monkeypatch, tmp_path):
        monkeypatch.setattr(highs, "COMMAND", [str(tmp_path / "missing")])
        assert max_nash_welfare(Instance(self.rows)).status == "exact"


@pytest.mark.filterwarnings("ignore:Unrecognized options")
@pytest.mark.parametrize("seed", range(8))
def test_the_ceiling_of_the_integer_program_is_true_at_any_scale(seed):
    rows = awkward(seed)
    n, m, share = len(rows), len(rows[0]), math.log(sorted(rows[0])[2])
    offers = [(i, g, math.log(rows[i][g]) - share, i == g % n) for g in range(m) for i in range(n)]
    *_, (owners, ceiling) = tangent_program.solve(n, offers, 1e-5, time.time() + 60)
    assert len(owners) == m
    assert ceiling + n * share >= math.log(oracles.best_rank(rows)[1]) - 1e-5


@given(allocations(partial=True))
def test_judging_an_allocation_agrees_with_brute_force(allocation):
    rows, bundles = plain(allocation)
    assert is_nash_optimal(allocation) is (oracles.rank(rows, bundles) == oracles.best_rank(rows))
    assert covers(welfare_gap(allocation), rows, bundles)


def test_judging_a_large_allocation_needs_a_certificate():
    instance = Instance(uniform(2, 600, 0))
    found = max_nash_welfare(instance)
    assert is_nash_optimal(found) is True
    assert is_nash_optimal(Allocation(instance, found.bundles)) is None
    assert 1 <= welfare_gap(Allocation(instance, found.bundles)) < 1.001


def test_a_search_that_runs_out_of_steps_gives_no_verdict():
    found = max_nash_welfare(Instance(independent(20, 60, 0)))
    assert is_nash_optimal(Allocation(found.instance, found.bundles)) is None


@pytest.mark.parametrize("limit", [-1, math.nan, "60", None, True])
def test_a_bad_time_limit_is_refused(limit):
    with pytest.raises(ValueError, match="time_limit"):
        max_nash_welfare(Instance(INHERITANCE), time_limit=limit)


def test_other_arguments():
    instance = Instance(INHERITANCE)
    assert max_nash_welfare(instance, time_limit=math.inf).status == "exact"
    with pytest.raises(TypeError, match="progress"):
        max_nash_welfare(instance, progress=True)
    with pytest.raises(TypeError, match="Instance"):
        max_nash_welfare(INHERITANCE)


def test_heavy_libraries_load_late():
    code = (
        f"import sys, fairnb, {optimum.__name__} as optimum\n"
        "assert 'numpy' not in sys.modules\n"
        f"optimum.max_nash_welfare(fairnb.Instance({INHERITANCE}))\n"
        "assert 'scipy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
