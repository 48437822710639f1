"""Every prediction in the lessons keeps to the form that hides its answer: see docs/display.md."""

import re

import pytest

from docs import rebuild

FOLD = r'(?s)<details class="fairnb-answer">\n<summary>[^<]+</summary>\n\n.+\n\n</details>'


def tags(cell):
    return cell.metadata.get("tags", ())


@pytest.mark.parametrize("path", rebuild.LESSONS, ids=lambda path: path.stem)
def test_a_prediction_is_followed_by_its_results_and_its_folded_answer(path):
    cells, covered = rebuild.read(path).cells, []
    for k, cell in enumerate(cells):
        asks = "widgets.predict(" in cell.source
        assert asks == ("prediction" in tags(cell)), cell.id
        assert asks or "**Predict" not in cells[k - 1].source, cell.id
        if asks:
            covers = re.search(r"covers=(\d)", cell.source)
            *results, answer = cells[k + 1 :][: int(covers[1]) if covers else 2]
            for result in results:
                assert result.cell_type == "code" and "result" in tags(result), result.id
                assert result.metadata.jupyter.outputs_hidden, f"rebuild {path.name}"
            assert re.fullmatch(FOLD, answer.source.strip()), answer.id
            assert not re.search(r"(?m)^#+ ", answer.source), answer.id
            covered += [*results, answer]
    assert covered == [c for c in cells if "result" in tags(c) or "fairnb-answer" in c.source]
