"""Edge lists and matrices in CSV, TSV, plain text and Excel files."""

import datetime
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
import sympy

import pmg_magic
from pmg_magic.base.errors import LimitError
from pmg_magic.base.limits import limits
from pmg_magic.sources.formats.files import read_graphs, read_text
from tests.support.sources import R, a, b, c, edges, invariants, lengths, notes, refusal

CLEAN = "from,to,length\np,é,1.5\né,p,2\np,é,0.1\np,p,4\n"
BODY = CLEAN.partition("\n")[2]
EXPECTED = [("p", "é", R(3, 2)), ("é", "p", 2), ("p", "é", R(1, 10)), ("p", "p", 4)]


@pytest.fixture
def read(tmp_path):
    def read(content, name="graph.csv", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        (data,) = read_graphs(tmp_path / name, **options)
        return data

    return read


@pytest.mark.parametrize("name", ["graph.csv", "graph.txt"])
@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        BODY,
        *(CLEAN.replace(",", separator) for separator in ("\t", " ", "   ", ";", " , ", "|", "\xa0")),
        *(BODY.replace(",", separator).replace(".", ",") for separator in ("\t", " ", ";")),
        *(f"{header}\n{BODY}" for header in ("SOURCE,Target,Weight", "u,v,w", "Node 1,Node 2,Length (km)")),
        *(f"{title}\n{CLEAN}" for title in ("My graph", "K4 — from A to B, 2024,,\n\n", '# it"s', "sep=,")),
        "Roads from here to there\n" + CLEAN.replace(",", " "),
        "My graph\n" + BODY,
        "My graph\n" + BODY.replace(",", "\t"),
        "Von,Nach,length\n" + BODY,
        "# from,to,length\n" + BODY,
        "# from to length\n" + BODY.replace(",", " ").replace("4", "4 # a loop"),
        "p\té 1.5\né\t\tp\t2\np é\t0.1\np\tp\t4",
        "length,id,to,from\n1.5,1,é,p\n2,2,p,é\n0.1,3,é,p\n4,4,p,p",
        ",from,to,length\n0,p,é,1.5\n1,é,p,2\n2,p,é,0.1\n3,p,p,4",
        CLEAN.replace("\n", "\n\n,,\n"),
        CLEAN.replace("\n", ",,\n"),
        "," + CLEAN.replace("\n", "\n,"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("1.5", '"1,5"').replace("p,", '"p" ,'),
        CLEAN.replace("1.5", "3/2").replace("0.1", "1E-01"),
        CLEAN.replace("é", "e\u0301", 1),
        *(
            CLEAN.encode(code)
            for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        ),
    ],
)
def test_every_form_gives_the_graph_of_the_clean_file(read, content, name):
    assert edges(read(content, name)) == EXPECTED


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("u,v\n1,2\n2,1\n1,2", [(1, 2, 1), (2, 1, 1), (1, 2, 1)]),
        ("Von,Nach\n1,2\n2,3", [(1, 2, 1), (2, 3, 1)]),
        ("a,b,c\nb,a,a\na,b,b", [("a", "b", c), ("b", "a", a), ("a", "b", b)]),
        ("u,v,a\nv,u,b", [("u", "v", a), ("v", "u", b)]),
        ("node0,node1\nnode1,node2", [("node0", "node1", 1), ("node1", "node2", 1)]),
        ("start,end,a\nend,start,b", [("start", "end", a), ("end", "start", b)]),
        ("u,v,2\nv,u,3", [("u", "v", 2), ("v", "u", 3)]),
        ("u,v,length\nu,v,3", [("u", "v", 3)]),
        ("x,1,a\n1,2,3\n2,1,4\n1,2,5", [("x", 1, a), (1, 2, 3), (2, 1, 4), (1, 2, 5)]),
        ("1,2,5\n2,3,7\n3,1,2", [(1, 2, 5), (2, 3, 7), (3, 1, 2)]),
        ("1 2 1,5\n2 3 1,5\n3 1 1,5", [(1, 2, R(3, 2)), (2, 3, R(3, 2)), (3, 1, R(3, 2))]),
        ("1;2;1,234\n2;1;0,5", [(1, 2, R(1234, 1000)), (2, 1, R(1, 2))]),
        ("1,2,1.234\n2,1,1", [(1, 2, R(1234, 1000)), (2, 1, 1)]),
        *((f"1;2;{text}", [(1, 2, R(2469, 2))]) for text in ("1,234.5", "1.234,5", "1 234,5", "1'234.5")),
        ("1.0,2,1\n2.0,1,1", [(1, 2, 1), (2, 1, 1)]),
        (
            "New York\tRome\t2 a\nRome\tRome\tsqrt(2)",
            [("New York", "Rome", 2 * a), ("Rome", "Rome", sympy.sqrt(2))],
        ),
        ('"New York" Rome 2', [("New York", "Rome", 2)]),
        ("from,to,conductance\n1,2,4", [(1, 2, R(1, 4))]),
        ("from,to,weight,length\n1,2,4,5", [(1, 2, 5)]),
        ("from,to,length\n=1+1,<b>x</b>,2", [("=1+1", "<b>x</b>", 2)]),
        ("from,to,length\n1,2,\n2,1,", [(1, 2, 1), (2, 1, 1)]),
    ],
)
def test_close_calls(read, content, expected):
    assert edges(read(content)) == expected


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (CLEAN, "4 edges, separated by commas"),
        (BODY, "no header"),
        ("My graph\n" + CLEAN, "Skipped as a title: “My graph”"),
        ("#p,s,1\n" + BODY, "Skipped 1 row beginning with #"),
        ("u,v,weight,q\n1,2,3,4", "Lengths are the column “weight”. These columns were not used: “q”"),
        ("1;2;1,5", "“1,5” was read as 1.5"),
        (CLEAN.encode("cp1252"), "Windows-1252"),
        ("1,2\n2,1\n2,3\n3,2", "both directions"),
        ("p,s\ns,P", "“p” and “P” were read as different vertices"),
    ],
)
def test_choices_are_stated(read, content, words):
    assert words in notes(read(content))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("from,to,length\n\np,s,1\np,s,\np,s,2", "Row 4 has an empty cell"),
        ("p s 1\np s", "Row 2 has an empty cell"),
        *(
            (f"p,s,1\np,s,{word}", f"Row 2 has “{word}” where")
            for word in ("N/A", "NA", "null", "#DIV/0!", "-")
        ),
        *(
            (f"p,s,1\np,s,{date}", f"Row 2 has “{date}”, which looks like a date")
            for date in (
                "2-Jan",
                "Jan-02",
                "01. Feb",
                "1/2/2024",
                "2024-01-02",
                "02.01.2024",
                "01/02",
                "1/2/24",
            )
        ),
        ("p;s;1,234\np;s;2", "Write 1234 or 1.2340"),
        ('p,s,"1,234"', "two ways"),
        ("p;s;1.234", "two ways"),
        ("p;s;1.234\np;s;0,5", "two ways"),
        ("p;s;1,234.5\np;s;2,000\np;s;0,5", "Row 2 has “2,000”"),
        ("from,length\n1,2\n2,3", "are the ends"),
        ("p,é,1\né,p,2\n".encode() + b"p,p,\xff", "line 3"),
        ("from,to,length\np,s,1,5", "Row 2 has 4 cells"),
        ("p,s,1\np,s,0", "Row 2: The length of the edge p -- s is 0"),
        ("p,s,1\np,s,2e+1\np,s,e", "ambiguous"),
        ("p,s,1\n,s,2", "Row 2 (“s”, “2”) lacks an end"),
        ("p,s,1\nt\np,s,1", "Row 2 (“t”) lacks an end"),
        ("p,s,1\np,s,1\nTotal,,2", "Row 3"),
        ("p,s,1\nt,w,2", "no path joins p to t"),
        ("1,2\n3,4\n4,3", "no path joins 1 to 3"),
        ("1,2,a\n3,4,1\n4,3,1", "no path joins 1 to 3"),
        ("p,s,a\nt,w,1\nw,t,1", "whether the column “a” holds the lengths"),
        ("eins,zwei\np,s\ns,p", "If row 1 is a header"),
        ("u,v\nv,w\nw,u", "could be a header or an edge"),
        ("node1,node2\nnode2,node3\nnode3,node1", "could be a header or an edge"),
        ("from,to,multiplicity\n1,2,3", "whether the column “multiplicity” holds the lengths"),
        ("from,to,length,Length\n1,2,3,4", "could each hold"),
        ("3 3\n1 2\n2 3\n3 1", "numbers of vertices and edges"),
        ("#1,#2,1\n3,#1,2", "comment or a vertex"),
        ('p,s,1\np,"s,1\np,s,2', "Row 2 cannot be split"),
        ("from,to\n", "no edges"),
        ("\n", "empty"),
        ("2,-2\n-2,2", "kind="),
        ("0,1,1\n1,0,1\n1,1,0", "kind="),
        (",p,s\np,2,-2\ns,-2,2", "kind="),
        ("%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 1", "Matrix Market"),
        ("p edge 2 1\ne 1 2", "DIMACS"),
        ("graph G {\n a -- b\n}", "DOT"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old or protected Excel"),
        (b"\x1f\x8b\x08", "Unpack"),
        (b"PK\x03\x04 and no more", "cannot be opened as an Excel workbook"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
    ],
)
def test_refusals(read, content, words):
    message = refusal(read, content)
    assert words in message
    assert "graph.csv" in message


def test_options(read):
    text = "from,to,cost,length\n1,2,4,5"
    assert lengths(read(text, length="Cost")) == [4]
    assert lengths(read(text, conductance="cost")) == [R(1, 4)]
    assert "Did you mean cost?" in refusal(read, text, length="cots")
    assert "without a header" in refusal(read, BODY, length="cost")
    assert lengths(read("1,2\n2,1", kind="edges")) == [1, 1]
    assert "Did you mean laplacian?" in refusal(read, text, kind="laplace")
    assert read("ş,ğ".encode("cp1254"), encoding="cp1254").vertices == ("ş", "ğ")
    assert "no encoding" in refusal(read, text, encoding="klingon")


@pytest.mark.parametrize(
    ("content", "vertices"),
    [
        ("0.5,-0.5\n-0.5,0.5", (1, 2)),
        ("Laplacian of G\n0,5;-0,5\n-0,5;0,5", (1, 2)),
        ("1/2 -1/2\n-1/2 1/2", (1, 2)),
        ("[[1/2, -1/2],\n [-1/2, 1/2]]\n", (1, 2)),
        (",p,s\np,0.5,-0.5\ns,-0.5,0.5", ("p", "s")),
        ("p,s\n0.5,-0.5\n-0.5,0.5", ("p", "s")),
        ("p s\np 0.5 -0.5\ns -0.5 0.5", ("p", "s")),
        (pd.DataFrame([[0.5, -0.5], [-0.5, 0.5]]).to_csv(), (0, 1)),
    ],
)
def test_matrices(read, content, vertices):
    assert edges(read(content, "matrix.txt", kind="laplacian")) == [(*vertices, 2)]


def test_an_intersection_matrix(read):
    assert invariants(read("-3,3\n3,-3", kind="intersection")).epsilon == R(5, 9)


def test_what_numpy_and_networkx_write(tmp_path):
    file = tmp_path / "graph.txt"
    np.savetxt(file, [[0, 10, 0.5], [10, 0, 2]])
    assert edges(read_graphs(file)[0]) == [(0, 10, R(1, 2)), (10, 0, 2)]
    graph = nx.MultiGraph([(0, "a-b", {"weight": 0.1}), (0, "a-b", {"weight": 2})])
    for write in (nx.write_edgelist, nx.write_weighted_edgelist):
        write(graph, file)
        assert edges(read_graphs(file)[0]) == [(0, "a-b", R(1, 10)), (0, "a-b", 2)]


@pytest.mark.parametrize(
    "text",
    [
        *(
            "p -- q",
            "p - q",
            "1 -- 2 : 3\nq(1) = 2",
            "ladder(3, a, b)",
            "for n in 2, 3; ladder(n)",
            "petersen",
        ),
        *("vertex p, q", "[(0, 1),\n (1, 2)]", "{1 <-> 2}", "C~\n:A_", "laplacian\n2 -2\n-2 2", "Bw"),
    ],
)
def test_descriptions_are_left_to_the_caller(tmp_path, text):
    (tmp_path / "graph.txt").write_text(f"# a comment\n{text}\n", encoding="utf-16")
    assert read_graphs(tmp_path / "graph.txt") is None
    assert read_text(tmp_path / "graph.txt")[0] == f"# a comment\n{text}\n"


def test_files_that_cannot_be_read(tmp_path, read):
    read(CLEAN)
    assert "Did you mean graph.csv?" in refusal(read_graphs, tmp_path / "grpah.csv")
    assert "folder" in refusal(read_graphs, tmp_path)
    assert "name of a file" in refusal(read_graphs, 3)
    with limits(file_megabytes=1):
        refusal(read, "1,2\n" * 300_000, error=LimitError)
    with limits(edges=3):
        refusal(read, CLEAN, error=LimitError)


def test_a_long_edge_list(read):
    data = read("from,to,length\n" + "".join(f"{i},{(i + 1) % 20_000},{i + 1}e-3\n" for i in range(20_000)))
    assert data.lengths.total() == 20_000 * 20_001 // 2000
    assert not data.lengths.expressions


def workbook(tmp_path, change=lambda sheet: None, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        change(sheet)
    book.save(tmp_path / "graph.xlsx")
    return tmp_path / "graph.xlsx"


ROWS = [["From", "To", "Length"], ["p", "é", 1.5], [], ["é", "p", 2.0], ["p", "é", 0.1], ["p", "p", "4"]]


def test_workbooks(tmp_path):
    shifted = [["My graph"], [], *([None, *row] for row in ROWS)]
    for rows in (ROWS, ROWS[1:], shifted):
        assert edges(read_graphs(workbook(tmp_path, Edges=rows))[0]) == EXPECTED
    assert lengths(read_graphs(workbook(tmp_path, L=[[2, -2], [-2, 2]]), kind="laplacian")[0]) == [R(1, 2)]


def test_sheets(tmp_path):
    graphs = read_graphs(workbook(tmp_path, Notes=[["by me"]], A=ROWS, B=ROWS[:2]))
    assert [(data.name, data.edge_count) for data in graphs] == [("A", 4), ("B", 1)]
    assert "skipped: “Notes”" in notes(graphs[0])


def test_a_cell_shown_as_a_fraction_is_that_fraction(tmp_path):
    def as_fraction(sheet):
        sheet["C1"].number_format = "# ?/?"

    assert lengths(read_graphs(workbook(tmp_path, as_fraction, A=[[1, 1, 1 / 3]]))[0]) == [R(1, 3)]


@pytest.mark.parametrize(
    ("value", "words"),
    [
        (datetime.date(2024, 1, 2), "Row 7 has “2024-01-02 00:00:00”, which looks like a date"),
        ("=1/2", "formula in cell C7"),
        (None, "Row 7 has an empty cell"),
        (True, "Row 7 has “True”"),
    ],
)
def test_bad_cells(tmp_path, value, words):
    assert words in refusal(read_graphs, workbook(tmp_path, A=[*ROWS, ["p", "p", value]]))


def test_a_formula_gives_its_saved_result(tmp_path):
    original = workbook(tmp_path, A=[[1, 1, "=1/4"]])
    with zipfile.ZipFile(original) as source, zipfile.ZipFile(tmp_path / "saved.xlsx", "w") as saved:
        for name in source.namelist():
            content = source.read(name).replace(b"<v />", b"<v></v>").replace(b"<v/>", b"<v></v>")
            saved.writestr(name, content.replace(b"<v></v>", b"<v>0.25</v>"))
    assert lengths(read_graphs(tmp_path / "saved.xlsx")[0]) == [R(1, 4)]


def test_a_workbook_counts_by_its_unpacked_size(tmp_path):
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", " " * 2_000_000)
    with limits(file_megabytes=1):
        assert "Unpacked" in refusal(read_graphs, tmp_path / "big.xlsx", error=LimitError)


def test_a_description_says_when_its_encoding_was_guessed(tmp_path):
    (tmp_path / "graph.pmg").write_bytes("é -- s : 2".encode("cp1252"))
    assert "Windows-1252" in " ".join(pmg_magic.read(tmp_path / "graph.pmg").notes)
