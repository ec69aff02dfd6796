from itertools import combinations
from pathlib import Path

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

import polyverify as pv
from polyverify import gallery, plots

INSIDE = [["3/4"], ["1/4", "1/2"], ["1/4", "1/4", "1/4"]]
OUTSIDE = [["1/4"], [0, "1/4"], ["1/2", 0, "1/4"], ["1/4", 0, "1/2"]]
FIGURES = {
    **{
        draw.__name__: draw
        for draw in (plots.digraph, plots.path_sets, plots.sci, plots.cuts, plots.coefficients, plots.growth)
    },
    "flow": lambda: plots.flow(INSIDE),
    "long fractions": lambda: plots.flow([[f"1/{97 + i * j}" for j in range(i)] for i in range(1, 7)]),
    "one cell": lambda: plots.trace([[1]]),
    "rerouting": lambda: plots.rerouting(INSIDE),
    "trace": lambda: plots.trace(OUTSIDE),
    "solid": lambda: plots.polytope(gallery.birkhoff_permutahedron(4)[1]),
    "flat in space": lambda: plots.polytope(gallery.birkhoff_permutahedron(3)[1]),
    "segment": lambda: plots.polytope(
        pv.Polyhedron.from_points([["1/2"], [2]], variables=["$x^"], name=r"$\bad")
    ),
    "point": lambda: plots.polytope(pv.Polyhedron.from_points([[1, 2, 3]])),
}


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_has_a_legend_and_no_label_overlaps_or_is_cut_off(name):
    figure = FIGURES[name]()
    FigureCanvasAgg(figure).draw()
    [legend] = figure.legends or [figure.axes[0].get_legend()]
    texts = [text for axes in figure.axes for text in (*axes.texts, axes.title) if text.get_text()]
    boxes = [item.get_window_extent() for item in (legend, *texts)]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.get_points())


def test_the_axes_fit_a_solid_with_unequal_faces():
    [axes] = plots.polytope(pv.orbitope(2, 2)).axes
    assert axes.get_w_lims() == pytest.approx([-0.06, 1.06] * 3)


def test_rows_run_downward_and_the_labels_are_the_exact_flow():
    [axes] = plots.flow(INSIDE).axes
    assert axes.yaxis_inverted()
    assert {text.get_position(): text.get_text() for text in axes.texts}[0.47, 0.47] == "3/4"


def test_the_trace_shows_the_violated_inequality():
    assert "SCI is violated" in plots.trace(OUTSIDE).axes[0].get_title()
    assert len(plots.rerouting(INSIDE).axes) == 1 + len(list(pv.lift(INSIDE).steps()))


@pytest.mark.parametrize(("p", "q"), [(1, 1), (2, 2), (3, 1), (4, 4), (6, 2)])
def test_the_papers_figures_draw_only_real_arcs_at_any_size(monkeypatch, p, q):
    drawn = []
    monkeypatch.setattr(
        plots.network.Network,
        "arcs",
        lambda self, arcs, *_, **__: drawn.append(set(arcs) <= set(self.graph.arcs)),
    )
    for draw in [plots.digraph, plots.path_sets, plots.cuts, plots.coefficients] + [plots.sci] * (q > 2):
        draw(p, q)
    assert drawn and all(drawn)


@pytest.mark.parametrize(("ending", "magic"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_saving_is_deterministic(ending, magic):
    for stem in "ab":
        plots.save(plots.digraph(2, 2), f"{stem}.{ending}")
    assert Path(f"a.{ending}").read_bytes() == Path(f"b.{ending}").read_bytes()
    assert Path(f"a.{ending}").read_bytes().startswith(magic)


def test_what_cannot_be_drawn_is_refused():
    with pytest.raises(pv.InputError, match="dimension 6"):
        plots.polytope(pv.orbitope(3, 3))
    with pytest.raises(pv.InputError, match="unbounded"):
        plots.polytope(pv.Polyhedron(["x"]))
    with pytest.raises(pv.LimitReached, match="legible"):
        plots.digraph(10**6, 2)
