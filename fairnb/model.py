"""The problem's nouns: an instance, and an allocation of its items.

People use names. Inside the package, agent i and item g are positions that count from 0:

    instance.agent_position(name)            from a name to i
    instance.item_names(bundle)              from positions to names
    instance.worth(i, bundle)                an exact value
    instance.whole_rows[i][g]                the values, with each row scaled to whole numbers
    allocation.held[i], allocation.pool      her items, and those that nobody has
    Allocation.by_position(instance, held)   a new allocation
    Allocation.by_owner(instance, {g: i})    the same, from the owner of each item
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import lcm, prod
from typing import Any, Literal, NoReturn, TypeVar

from fairnb.exact import Number, geometric_mean, show, tidy
from fairnb.markup import Shown, block, paragraph, series, table, unknown, words
from fairnb.valuations import Name, Names, ValueRows, valuations

Bundle = tuple[int, ...]
Matrix = Sequence[Sequence[int]]  # of whole numbers, such as `whole_rows`
V = TypeVar("V")


class ByName(dict[Name, V]):
    """A dict that cannot be changed."""

    def _refuse(self, *args: object, **kwargs: object) -> NoReturn:
        raise TypeError("This cannot be changed. Copy it with dict(...) and change the copy.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return ByName, (dict(self),)


@dataclass(frozen=True, init=False, repr=False)
class Instance(Shown):
    """Agents, indivisible items, and what each item is worth to each agent.

    `values` is a dict of dicts by name, a list of rows, a NumPy array or a DataFrame, with one
    row for each agent. Rows without names are numbered from 0, unless `agents` and `items` name
    them. Whatever carries labels is matched by them. `blank="zero"` counts a missing value as 0.
    `ranks=True` turns ranks, where 1 is best, into points, and `ranks=False` says they are points.
    Values are held exactly, in `rows`, and a bundle is worth the sum of its items.
    """

    agents: Names
    items: Names
    rows: ValueRows

    def __init__(
        self,
        values: Any,
        *,
        agents: Iterable[Name] | None = None,
        items: Iterable[Name] | None = None,
        blank: Literal["zero"] | None = None,
        ranks: bool | None = None,
    ) -> None:
        try:
            who, what, rows = valuations(values, agents, items, blank, ranks)
        except ValueError as error:  # Our own frames would push the reason off a student's screen.
            raise error.with_traceback(None) from None
        self.__dict__.update(agents=who, items=what, rows=rows)

    def value(self, agent: Name, items: Name | Iterable[Name]) -> Number:
        """Return what one item, or a bundle of items, is worth to an agent."""
        return self.worth(self.agent_position(agent), self._bundle(items))

    def worth(self, i: int, bundle: Iterable[int]) -> Number:
        """Return what the items at these positions are worth to agent i."""
        return tidy(sum(self.rows[i][g] for g in bundle))

    @cached_property
    def whole_rows(self) -> tuple[tuple[int, ...], ...]:
        """Each row scaled to whole numbers, which changes neither envy nor the Nash optimum."""
        scales = (lcm(*(value.denominator for value in row)) for row in self.rows)
        return tuple(
            tuple(value.numerator * (scale // value.denominator) for value in row)
            for row, scale in zip(self.rows, scales, strict=True)
        )

    @cached_property
    def _item_positions(self) -> dict[Name, int]:
        return {item: g for g, item in enumerate(self.items)}

    def agent_position(self, agent: Name) -> int:
        """Return the position of the agent with this name."""
        if agent not in self.agents:
            raise unknown("agent", agent, self.agents)
        return self.agents.index(agent)

    def _bundle(self, items: Any) -> Bundle:
        single = isinstance(items, str) or not isinstance(items, Iterable)
        if single or (isinstance(items, tuple) and items in self.items):
            items = [items]
        found: set[int] = set()
        for item in items:
            try:
                g = self._item_positions[item]
            except (KeyError, TypeError):
                raise unknown("item", item, self.items) from None
            if g in found:
                raise ValueError(f"The item {item!r} is listed twice in one bundle.")
            found.add(g)
        return tuple(sorted(found))

    def item_names(self, bundle: Iterable[int]) -> Names:
        """Return the names of the items at these positions."""
        return tuple(self.items[g] for g in bundle)

    def __repr__(self) -> str:
        return f"<Instance: agents {series(self.agents)}; items {series(self.items)}>"

    def _repr_html_(self) -> str:
        rows = ([str(agent), *row] for agent, row in zip(self.agents, self.rows, strict=True))
        return block(table(["agent", *map(str, self.items)], rows))


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Allocation(Shown):
    """Who gets what. An agent left out gets nothing, and an item left out is donated."""

    instance: Instance
    held: tuple[Bundle, ...]

    def __init__(self, instance: Instance, bundles: Mapping[Any, Any]) -> None:
        require(instance, Instance)
        if not isinstance(bundles, Mapping):
            raise TypeError("Give the bundles as a dict, like {'Alice': ['ring'], 'Bob': ['car']}.")
        held: list[Bundle] = [()] * len(instance.agents)
        owners: dict[int, Name] = {}
        for agent, items in bundles.items():
            i = instance.agent_position(agent)
            try:
                held[i] = instance._bundle(items)
            except ValueError as error:
                raise ValueError(f"In the bundle of {agent!r}: {error}") from None
            for g in held[i]:
                if g in owners:
                    raise ValueError(
                        f"The item {instance.items[g]!r} is given twice: "
                        f"to {owners[g]!r} and to {agent!r}."
                    )
                owners[g] = agent
        self.__dict__.update(instance=instance, held=tuple(held))

    @staticmethod
    def by_position(instance: Instance, held: Iterable[Iterable[int]]) -> "Allocation":
        """Build from one bundle of item positions per agent, trusting that they are disjoint."""
        allocation = Allocation.__new__(Allocation)
        allocation.__dict__.update(instance=instance, held=tuple(tuple(sorted(b)) for b in held))
        return allocation

    @staticmethod
    def by_owner(instance: Instance, owners: Mapping[int, int]) -> "Allocation":
        """Build from the positions of items and of their owners. Owner n is charity."""
        held: list[list[int]] = [[] for _ in range(len(instance.agents) + 1)]
        for g, i in owners.items():
            held[i].append(g)
        return Allocation.by_position(instance, held[:-1])

    @cached_property
    def bundles(self) -> Mapping[Name, Names]:
        """Each agent's items, in the instance's order."""
        return ByName(
            zip(self.instance.agents, map(self.instance.item_names, self.held), strict=True)
        )

    @cached_property
    def pool(self) -> Bundle:
        """The positions of the items that nobody gets."""
        taken = set().union(*self.held)
        return tuple(g for g in range(len(self.instance.items)) if g not in taken)

    @property
    def donated(self) -> Names:
        """The items that nobody gets."""
        return self.instance.item_names(self.pool)

    @cached_property
    def utilities(self) -> Mapping[Name, Number]:
        """What each agent's bundle is worth to her."""
        worth = (self.instance.worth(i, bundle) for i, bundle in enumerate(self.held))
        return ByName(zip(self.instance.agents, worth, strict=True))

    @property
    def nash_product(self) -> Number:
        """The product of the utilities, exactly. Compare allocations by this."""
        return tidy(prod(self.utilities.values()))

    @property
    def nash_welfare(self) -> float:
        """The geometric mean of the utilities, rounded to a float."""
        return float(geometric_mean(list(self.utilities.values())))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Allocation):
            return NotImplemented
        return self.held == other.held and self.instance == other.instance

    def __hash__(self) -> int:
        return hash(self.held)

    def __repr__(self) -> str:
        shares = [f"{agent}: {words(items)}" for agent, items in self.bundles.items()]
        return f"<Allocation {'; '.join(shares)}; donated: {words(self.donated)}>"

    def _repr_html_(self) -> str:
        rows: list[Sequence[object]] = [
            (str(agent), items, self.utilities[agent]) for agent, items in self.bundles.items()
        ]
        if self.donated:
            rows.append(("(donated)", self.donated, None))
        welfare = show(geometric_mean(list(self.utilities.values())))
        return block(
            table(["agent", "bundle", "own value"], rows),
            paragraph(f"Nash product {show(self.nash_product)}, Nash welfare {welfare}."),
        )


def nash_rank(allocation: Allocation) -> tuple[int, Number]:
    """Order allocations when some utility may be 0: agents served, then their product."""
    positive = [utility for utility in allocation.utilities.values() if utility]
    return len(positive), prod(positive)


def require(value: object, kind: type[Instance] | type[Allocation]) -> None:
    """Refuse an argument of the wrong kind, and say how to get the right one."""
    if isinstance(value, kind):
        return
    if kind is Instance:
        fix = "its .instance" if isinstance(value, Allocation) else "Instance(values)"
    elif isinstance(value, Instance):
        fix = "max_nash_welfare(instance) or Allocation(instance, bundles)"
    else:
        fix = "its .result" if hasattr(value, "rounds") else "Allocation(instance, bundles)"
    raise TypeError(f"Expected an {kind.__name__}, but got {type(value).__name__}. Pass {fix}.")
