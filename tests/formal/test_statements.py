"""The definitions that the theorems speak of, printed by Coq, against the Python objects."""

import ast
import re
import shutil
from collections import Counter
from pathlib import Path

import pytest

import polyverify as pv
from polyverify.arithmetic.sparse import ONE
from polyverify.paper.formal import coq
from polyverify.paper.formal.catalogue import FORMAL_CLAIMS
from polyverify.paper.formal.verification import SOURCES
from polyverify.paper.orbitopes import formulations
from polyverify.paper.orbitopes.definition import sorted_matrices
from polyverify.paper.orbitopes.digraph import Digraph, arc_names
from polyverify.paper.orbitopes.facets import facets_by_rule
from polyverify.paper.orbitopes.inequalities import sci_polytope

SIZES = [(p, q) for p in range(1, 6) for q in range(1, p + 1)]
STEMS = ["x", "z", "w", "y_s", "y_v", "y_d", "y_t"]


def printed_face(p, q):
    rows = formulations.compact_face(Digraph(p, q), as_printed=True)
    return [*formulations.compact_formulation(p, q).rows, *rows]


def rule(p, q, partitioning):
    return [facet.row(Digraph(p, q)) for facet in facets_by_rule(Digraph(p, q), partitioning)]


SYSTEMS = {
    "rows_code (F_rows p q)": lambda p, q: formulations.flow_polytope(p, q).rows,
    "rows_code (P_rows p q)": lambda p, q: formulations.flow_formulation(p, q).rows,
    "rows_code (P_part_rows p q)": lambda p, q: formulations.flow_formulation(p, q, True).rows,
    "rows_code (Pcomp_rows p q)": lambda p, q: formulations.compact_formulation(p, q).rows,
    "rows_code (Pcomp_part_rows p q)": lambda p, q: formulations.compact_formulation(p, q, True).rows,
    "rows_code (printed_face_rows p q)": printed_face,
    "rows_code (Q_rows p q)": lambda p, q: sci_polytope(p, q).rows,
    "rows_code (Q_part_rows p q)": lambda p, q: sci_polytope(p, q, True).rows,
    "facets_code p q 1": lambda p, q: rule(p, q, False),
    "facets_code p q 2": lambda p, q: rule(p, q, True),
}
MAPS = {
    "map_code (to_compact p q) (zw_space p q)": formulations.to_compact,
    "map_code (from_compact p q) (xy_space p q)": formulations.from_compact,
    "map_code (from_compact p q) (x_space p q)": formulations.compact_projection,
}
MATRICES = {
    "map (matrix_code p q) (packing_matrices p q)": False,
    "map (matrix_code p q) (partitioning_matrices p q)": True,
}
COUNTS = (
    "(length (zw_space p q), length (counted_rows p q), length (flat_map (nonzeros p q) (counted_rows p q)))"
)
PATHS = "if Nat.leb p 4 then paths_code p q else []"  # Printing those for p = 5 takes seconds.


def in_coq(terms, folder):
    """The value of each term, by size."""
    for source in (SOURCES / "Statements.v", SOURCES / "FacetRule.v", Path(__file__).with_name("Printing.v")):
        shutil.copy(source, folder)
    sizes = "; ".join(map(str, SIZES))
    lines = [
        "From Coq Require Import List. Import ListNotations.",
        "From Orbitopes Require Import Statements Printing.",
        "Set Printing Depth 10000000. Set Printing Width 10000000.",
        *(f"Eval vm_compute in map (fun '(p, q) => {term}) [{sizes}]." for term in terms),
    ]
    (folder / "Values.v").write_text("\n".join(lines) + "\n")
    outcome = coq.compile_modules(folder, [path.stem for path in folder.glob("*.v")])["Values"]
    assert outcome.failure is None
    values = re.findall(r"= (.*?)\s+: ", outcome.output, re.DOTALL)
    return {
        term: dict(zip(SIZES, ast.literal_eval(value.replace(";", ",")), strict=True))
        for term, value in zip(terms, values, strict=True)
    }


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    if shutil.which("coqc") is None:
        pytest.skip("coqc is not installed")
    return in_coq([*SYSTEMS, *MAPS, *MATRICES, COUNTS, PATHS], tmp_path_factory.mktemp("statements"))


def name_of(code):
    return "_".join([STEMS[code[0]], *map(str, code[1:])]) if code else ONE


def form_of(terms):
    form = Counter()
    for minus, code in terms:
        form[name_of(code)] += -1 if minus else 1
    return {name: value for name, value in form.items() if value}


def row_key(is_equation, form):
    """An equation is the same row with either sign."""
    signs = (1, -1) if is_equation else (1,)
    return bool(is_equation), max(
        sorted((name, sign * value) for name, value in form.items()) for sign in signs
    )


@pytest.mark.formal
@pytest.mark.parametrize("term", SYSTEMS)
def test_the_rows_are_the_python_ones(printed, term):
    for size in SIZES:
        theirs = [row_key(is_equation, form_of(terms)) for is_equation, terms in printed[term][size]]
        ours = [row_key(row.is_equation, row.form()) for row in SYSTEMS[term](*size)]
        assert sorted(theirs) == sorted(ours), size


@pytest.mark.formal
@pytest.mark.parametrize("term", MAPS)
def test_the_maps_and_their_spaces_are_the_python_ones(printed, term):
    for size in SIZES:
        theirs = {name_of(code): form_of(terms) for code, terms in printed[term][size]}
        assert theirs == dict(MAPS[term](*size).forms), size


@pytest.mark.formal
@pytest.mark.parametrize("term", MATRICES)
def test_the_sorted_matrices_are_the_python_ones(printed, term):
    for p, q in SIZES:
        choices = sorted_matrices(p, q, MATRICES[term])
        ours = [[[int(j == column) for j in range(1, q + 1)] for column in columns] for columns in choices]
        assert sorted(printed[term][p, q]) == sorted(ours), (p, q)


@pytest.mark.formal
def test_the_counts_are_those_of_the_size_claim(printed):
    for size in SIZES:
        counts = "{} variables, {} constraints, {} nonzeros".format(*printed[COUNTS][size])
        assert pv.verify(*size, "size")["size"].reason.startswith(counts), size


@pytest.mark.formal
def test_the_paths_and_their_node_and_arc_sets_are_the_python_ones(printed):
    for size in (size for size in SIZES if size[0] <= 4):
        graph, theirs, ours = Digraph(*size), Counter(), Counter()
        for *node_sets, entering, leaving in printed[PATHS][size]:
            nodes = [tuple(tuple(code) or "s" for code in codes) for codes in node_sets]
            theirs[(*nodes, frozenset(map(name_of, entering)), frozenset(map(name_of, leaving)))] += 1
        for path in (path for cell in graph.cells for path in graph.paths_to(cell)):
            crossing = graph.diagonal_in(path.s_nodes), graph.vertical_out(path.t_nodes)
            names = [frozenset(arc_names(arcs)) for arcs in crossing]
            ours[(path.nodes, tuple(path.s_nodes), tuple(path.t_nodes), *names)] += 1
        assert theirs == ours, size


def code_of(path):
    return re.sub(r"\(\*.*?\*\)", "", path.read_text(encoding="utf-8"), flags=re.DOTALL)


def test_the_statement_files_hold_no_proofs_and_rest_on_none():
    for module in {claim.module for claim in FORMAL_CLAIMS}:
        code = code_of(SOURCES / f"{module}.v")
        assert not re.search(r"\b(Proof|Qed|Defined|Lemma|Theorem|Ltac|Hypothesis)\b", code)
        assert set(re.findall(r"From Orbitopes Require Import (.*)\.", code)) <= {"Statements"}


def test_no_file_admits_or_postulates_anything():
    files = list(SOURCES.rglob("*.v"))
    assert len(files) == len({path.name for path in files}) > 20
    for path in files:
        assert not re.search(r"\b(Admitted|admit|Axioms?|Parameters?|Conjecture|Unset)\b", code_of(path))


def test_each_statement_is_a_claim_and_an_erratum_is_reported_with_its_sizes():
    stated = {
        f"{path.stem}.{name}": body
        for path in SOURCES.glob("*.v")
        for name, body in re.findall(r"Definition (\w+_statement) : Prop :=\s+(.*)\.", code_of(path))
    }
    assert set(stated) == {claim.proposition for claim in FORMAL_CLAIMS}
    conditions = {"p >= 2": "2 <= p", "q = 1": "q = 1"}
    for claim in FORMAL_CLAIMS:
        name = claim.id.replace("-", "_")
        if claim.false_if:
            expected = f"false_exactly_if (fun p q => {conditions[claim.false_if]}) {name}"
        else:
            expected = "forall n, majorization n" if name == "majorization" else f"for_all_sizes {name}"
        assert stated[claim.proposition] == expected


def test_the_sizes_of_the_errata_are_those_that_one_size_at_a_time_finds():
    errata = [claim for claim in FORMAL_CLAIMS if claim.false_if]
    for p, q in SIZES[:6]:
        result = pv.verify(p, q, [claim.id for claim in errata], method="certificate")
        for claim in errata:
            false = {"p >= 2": p >= 2, "q = 1": q == 1}[claim.false_if]
            assert result[claim.id].verdict == ("refuted" if false else "holds")
