"""Fair division by donating items: the helper package of the fairnb lessons.

The lessons also use the modules `examples`, `theory`, `figures`, `widgets` and `exercises`.
"""

from fairnb.beyond.best_efx import all_allocations, best_efx
from fairnb.beyond.divide import divide
from fairnb.beyond.division import Division
from fairnb.beyond.envy_graph import complete_ef1
from fairnb.beyond.little_charity import little_charity
from fairnb.checks import Envy, is_ef, is_ef1, is_efx, verdicts, violations
from fairnb.files import read_instance
from fairnb.markup import table
from fairnb.model import Allocation, Instance
from fairnb.nash.approximation import approximate_nash_welfare, round_robin
from fairnb.nash.optimum import Solution, max_nash_welfare
from fairnb.paper.algorithm1 import algorithm1
from fairnb.paper.algorithm2 import algorithm2
from fairnb.paper.rounds import Round
from fairnb.paper.runs import Run
from fairnb.pareto import is_pareto_optimal, pareto_improvement
from fairnb.version import current as _current_version
from fairnb.version import edition as edition

__all__ = [
    "Allocation",
    "Division",
    "Envy",
    "Instance",
    "Round",
    "Run",
    "Solution",
    "algorithm1",
    "algorithm2",
    "all_allocations",
    "approximate_nash_welfare",
    "best_efx",
    "complete_ef1",
    "divide",
    "is_ef",
    "is_ef1",
    "is_efx",
    "is_pareto_optimal",
    "little_charity",
    "max_nash_welfare",
    "pareto_improvement",
    "read_instance",
    "round_robin",
    "table",
    "verdicts",
    "violations",
]


def __getattr__(name: str) -> str:
    """Work out `__version__` only when it is asked for, since that reads files."""
    if name == "__version__":
        return _current_version()
    raise AttributeError(f"module 'fairnb' has no attribute {name!r}")
