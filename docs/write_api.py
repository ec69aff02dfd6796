"""Writes api.md from the docstrings, so that the reference is written once. Run it with `make docs`."""

import inspect
import re
from functools import reduce
from pathlib import Path

import polyverify as pv

INTRODUCTION = """\
# API reference

The public interface is what this page names. Everything else may change. `make docs` writes the page from the
docstrings, where `help(pv.is_integral)` also shows an example of each call.

`import polyverify as pv` is assumed. Numbers come back as `int` or `Fraction`, and a float that you pass
means the decimal that it prints as. Wherever a polyhedron is wanted, a `Model` serves too, or a table,
or a model of PuLP, Pyomo, highspy, PySCIPOpt or gurobipy.
 Results show as text in a terminal and as mathematics in Jupyter, and
they pickle.
"""
BRIEF = ("testing.", "gallery.", "plots.")  # Their parameters speak for themselves.
# A class is followed by its public methods.
SECTIONS = {
    "Models and polyhedra": """
        Model Model.variable Model.variables Model.add Model.minimize Model.maximize Model.polyhedron total
        Row Row.holds_at Row.named AffineMap
        Polyhedron Polyhedron.from_points Polyhedron.from_matrices Polyhedron.from_sympy
        Polyhedron.add_rows Polyhedron.with_rows Polyhedron.violated_row
        Polyhedron.vertices Polyhedron.facets Polyhedron.describe union""",
    "Files": "read_polyhedron write_polyhedron read_map read_matrix as_polyhedron FormatWarning",
    "Questions about integer points": "is_ideal integer_points integer_hull face solve",
    "The next inequality": "cut strengthen closure",
    "Theorems by families": "Family audit describes",
    "Questions about polyhedra": """
        is_integral is_subset are_equal projects_onto is_bijection
        project projection_table facet_table vertex_table face_structure""",
    "Symmetry": "facet_classes vertex_classes break_symmetry separate add_scip_separator",
    "The paper": """
        verify_all_sizes verify sweep load_sweep prove certify_facets lift optimize
        orbitope formulation to_compact from_compact compact_projection
        facets vertices facet_count vertex_count""",
    "Tables": """
        Listing Listing.summary Listing.to_json Listing.to_pandas Listing.polyhedron Listing.latex
        Listing.save Listing.certificate Listing.certified
        FacetTable FacetTable.rewritten HullTable VertexTable PointTable ClassTable""",
    "Verdicts and certificates": """
        Verdict check Certificate Certificate.load Certificate.save Certificate.check Certificate.text
        Certificate.latex checker.check checker.load""",
    "Limits and errors": "time_limit show_progress InputError LimitReached EngineError",
    "Assertions for pytest": " ".join(f"testing.{name}" for name in pv.testing.__all__),
    "Gallery": " ".join(f"gallery.{name}" for name in pv.gallery.__all__),
    "Figures": " ".join(f"plots.{name}" for name in pv.plots.__all__),
}


def documented():
    return [name for names in SECTIONS.values() for name in names.split()]


def lookup(name):
    return reduce(getattr, name.split("."), pv)


def parameters(thing):
    if isinstance(thing, type) and issubclass(thing, Exception | pv.Verdict | pv.Listing):
        return None
    listed = inspect.signature(thing).parameters.values()
    return [item.replace(annotation=item.empty) for item in listed if item.name not in ("self", "fresh")]


def docstring_parts(thing):
    """The summary under "", and the other parts under their headings."""
    summary, *rest = re.split(
        r"^(Args|Attributes|Returns|Raises|Example):\n", inspect.getdoc(thing), flags=re.M
    )
    return {"": summary, **dict(zip(rest[::2], rest[1::2]))}


def entry(name):
    thing = lookup(name)
    parts, listed = docstring_parts(thing), parameters(thing)
    call = name if listed is None else f"{name}{inspect.Signature(listed)}".replace("'", '"')
    summary, *more = (" ".join(paragraph.split()) for paragraph in parts[""].strip().split("\n\n"))
    lines = [" ".join([f"**`{call}`**", summary, *more]), ""]
    if name.startswith(BRIEF):
        return f"- {lines[0]}"
    for heading in ("Args", "Attributes"):
        for item in re.split(r"^    (?=\S)", parts.get(heading, ""), flags=re.M)[1:]:
            names, _, meaning = " ".join(item.split()).partition(": ")
            lines.append(f"- `{names}`: {meaning}")
    for heading in ("Returns", "Raises"):
        if heading in parts:
            lines.append(f"- *{heading}:* {' '.join(parts[heading].split())}")
    return "\n".join(lines).strip() + "\n"


def page():
    pieces = [INTRODUCTION]
    for title, names in SECTIONS.items():
        pieces += [f"## {title}\n", "\n".join(map(entry, names.split())).strip() + "\n"]
    return "\n".join(pieces)


if __name__ == "__main__":
    Path(__file__).with_name("api.md").write_text(page(), encoding="utf-8")
