"""Right and wrong answers, in a module for each lesson. This joins their tables."""

from importlib import import_module
from pkgutil import iter_modules

MODULES = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]


def listed(table):
    return [row for module in MODULES for row in getattr(module, table, [])]


def keyed(table):
    return {name: row for module in MODULES for name, row in getattr(module, table, {}).items()}


# For an exercise whose answer is a value:
MISTAKES = listed("MISTAKES")  # its name, a wrong answer, and a fact that the verdict must give
OTHER_SPELLINGS = listed("OTHER_SPELLINGS")  # its name, and a right answer

# For an exercise whose answer is a function, by its name:
ARGUMENTS = keyed("ARGUMENTS")
BRUTE_FORCE = keyed("BRUTE_FORCE")  # many inputs, and whether a result is right
MISCONCEPTIONS = keyed("MISCONCEPTIONS")  # wrong bodies, and a fact that the verdict must give
OTHER_STYLES = keyed("OTHER_STYLES")  # right bodies
RETIRED = keyed("RETIRED")  # the solution, if only older copies of the lessons set it
