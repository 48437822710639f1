"""The exercises' self-checks: `check(name, answer)`."""

from fairnb.exercises import markers  # noqa: F401 (they register themselves)
from fairnb.exercises.adopt import adopt
from fairnb.exercises.grading import unaided
from fairnb.exercises.marking import check

__all__ = ["adopt", "check", "unaided"]
