"""An ordinary table is read as it was written. Its words may draw a warning, and no more."""

import pytest

from fairnb import Instance
from tests.files.corpus import corpus
from tests.helpers.tables import read


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("seed", range(3))
def test_every_table_comes_back(seed):
    ways = set()
    for sample in corpus(seed, 400):
        if isinstance(sample.source, bytes):
            found = read(sample.source, **sample.options).instance
        else:
            found = Instance(sample.source, **sample.options)
        meant = sample.agents, sample.items, sample.rows
        assert (found.agents, found.items, found.rows) == meant, sample
        ways.update(sample.kind)
    assert ways >= {"turned", "long", "cornerless", "xlsx", "short", "title", "polars", "pandas"}
