"""Hand what branch and bound cannot finish to the integer-programming solver HiGHS.

HiGHS cannot be interrupted and may print, so it runs in a process of its own. Allocations and a
claimed ceiling come back, and every allocation is valued again exactly.
"""

import json
import sys
import time
from contextlib import suppress
from math import inf, log
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen
from tempfile import TemporaryDirectory

from fairnb.nash.branch_and_bound import Tree
from fairnb.nash.fractional import fair_share
from fairnb.nash.local_search import local_search

COMMAND = [sys.executable, "-P", str(Path(__file__).with_name("tangent_program.py"))]
TOLERANCE = 1e-5  # On the logarithm of the Nash welfare.


def highs(tree: Tree) -> bool:
    """Improve `tree.best`, and return whether HiGHS holds it to be optimal within TOLERANCE."""
    best, clock, n = tree.best, tree.clock, len(tree.worth)
    share = log(fair_share(tree.worth))
    floor, bounds = log(tree.target), tree.lagrangian.bound_if if tree.lagrangian else {}
    offers = []  # The pairs in the best allocation, and those that a better one might have.
    for g, (takers, owner) in enumerate(zip(tree.takers, best.owners, strict=True)):
        clock.check("Solving with HiGHS")
        hopeful = {i for i in takers if g not in bounds or bounds[g][i] >= floor} | {owner}
        column = tree.columns[g]
        offers += [(i, g, log(column[i]) - share, i == owner) for i in sorted(hopeful) if column[i]]
    deadline = time.time() + 0.95 * clock.left - 0.3  # Leaves time to hear the answer.
    ceiling = inf
    # Where no process can be started, the caller goes on without HiGHS.
    with suppress(OSError), TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        question, answer = Path(folder, "question.json"), Path(folder, "answer.json")
        question.write_text(json.dumps([n, offers, n * TOLERANCE / 2, deadline]))
        with Popen([*COMMAND, question, answer], stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL) as job:
            try:
                while job.poll() is None:
                    clock.check("Solving with HiGHS")
                    time.sleep(0.02)
            finally:
                job.kill()
                job.wait()
                with suppress(OSError):
                    owners, ceiling = json.loads(answer.read_text())
                    best.offer(owners)
    local_search(best, best.owners, clock)
    # A ceiling well below an allocation in hand shows that HiGHS went wrong.
    return abs(ceiling - (log(tree.target) - n * share)) <= n * TOLERANCE
