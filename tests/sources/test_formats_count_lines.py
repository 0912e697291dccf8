"""Lines that can pass for edges: counts above the list, and the lines of DIMACS."""

import pytest

from pmg_magic import FormatError, read

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

TRIANGLE = "1 2 5\n2 3 6\n3 1 7"


@pytest.fixture
def file(tmp_path):
    def file(text):
        (tmp_path / "graph.txt").write_text(text)
        return tmp_path / "graph.txt"

    return file


@pytest.mark.parametrize(
    ("text", "words", "edge_count"),
    [
        (f"3 3 1\n{TRIANGLE}", "Row 1, “3 3 1”.*numbers of vertices and edges", 4),
        (f"A triangle\n# weighted\n3 3 1\n{TRIANGLE}", "Row 3, “3 3 1”", 4),
        ("3,4,001\n1,2,5\n2,3,6\n3,1,7\n3,1,8", "numbers of vertices and edges", 5),
        ("e 1 2\ne 2 3\ne 3 1", "may be DIMACS", 3),
        ("c triangle\ne 1 2\ne 2 3\ne 3 1", "may be DIMACS", 3),
    ],
)
def test_one_warning_until_the_user_settles_it(file, text, words, edge_count):
    with pytest.warns(UserWarning, match=words) as caught:
        read(file(text))
    assert len(caught) == 1
    assert len(read(file(text), kind="edges").edges) == edge_count


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("3 3 1\n1 2\n2 3\n3 1", "numbers of vertices and edges"),
        ("e 1 2 5\ne 2 3 5\ne 3 1 5", "seems to be DIMACS"),
        ("e 1 2\nc the other two\ne 2 3\ne 3 1", "seems to be DIMACS"),
    ],
)
def test_a_refusal_names_the_cause(file, text, words):
    with pytest.raises(FormatError, match=words):
        read(file(text))


@pytest.mark.parametrize(
    "text",
    [
        f"3 2 1\n{TRIANGLE}",
        f"3 3 1/2\n{TRIANGLE}",
        f"from to length\n3 3 1\n{TRIANGLE}",
        "e 1 2\ne 2 3\n1 2 1\n1 2 4",
    ],
)
def test_edges_that_only_resemble_them_are_read_in_silence(file, text):
    assert len(read(file(text)).edges) == 4
