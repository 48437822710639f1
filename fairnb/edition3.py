"""The self-checks, under a name that a fairnb older than the third edition does not have.

Each notebook begins by importing from the module of its edition, so a package that is too old
stops it at once. A new edition adds a module like this one, and keeps those before it.
"""

from fairnb.exercises import adopt, check

__all__ = ["adopt", "check"]
