"""How the facets outgrow the compact formulation."""

from matplotlib.ticker import MaxNLocator

from polyverify.arithmetic.rationals import positive_integer
from polyverify.errors import LimitReached
from polyverify.paper.orbitopes.facets import facet_count
from polyverify.paper.orbitopes.formulations import compact_formulation
from polyverify.plots.style import BLUE, GREEN, ORANGE, VERMILION, Picture, picture

MAX_P = 60


def growth(max_p: int = 20) -> Picture:
    """The facets of both orbitopes and the size of Pcomp, for p = q.

    Args:
        max_p: The largest p = q, at most 60.

    Returns:
        A matplotlib figure.

    Example:
        >>> growth(5).axes[0].get_yscale()
        'log'
    """
    if positive_integer(max_p, "the largest p") > MAX_P:
        raise LimitReached(f"this figure goes up to p = {MAX_P}")
    sizes = range(1, max_p + 1)
    systems = [compact_formulation(p, p).rows for p in sizes]
    figure = picture(6.4, 4.4)
    axes = figure.add_subplot(yscale="log", xlabel="$p = q$", ylabel="count")
    for counts, colour, look, label in (
        ([facet_count(p, p) for p in sizes], VERMILION, "o-", "facets of the packing orbitope"),
        ([facet_count(p, p, True) for p in sizes], ORANGE, "^-", "facets of the partitioning orbitope"),
        (
            [sum(len(row.coefficients) for row in rows) for rows in systems],
            GREEN,
            "D--",
            "nonzeros of the compact formulation",
        ),
        (list(map(len, systems)), BLUE, "s--", "rows of the compact formulation"),
    ):
        axes.plot(
            sizes, [float(count or "nan") for count in counts], look, color=colour, markersize=4, label=label
        )
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.grid(color="#EEEEEE")
    axes.set_title("Exponentially many facets, quadratically many rows")
    figure.legend(loc="outside lower center", ncols=2, frameon=False, fontsize=9)
    return figure
