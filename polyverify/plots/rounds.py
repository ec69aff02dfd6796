"""How each cut moves the relaxation's bound."""

from matplotlib.ticker import MaxNLocator

from polyverify.errors import InputError
from polyverify.plots.style import BLUE, VERMILION, Picture, picture
from polyverify.programs.cut_results import CutResult


def bounds(result: CutResult) -> Picture:
    """The relaxation's bound before any cut, and after each round.

    Args:
        result: What `cut` returned when it was given `rounds`.

    Returns:
        A matplotlib figure. A dashed line marks the integer optimum, if the rounds reached it.

    Example:
        >>> import polyverify as pv
        >>> model = pv.Model("pair")
        >>> x, y = model.variable("x", binary=True), model.variable("y", binary=True)
        >>> model.add(2 * x + 2 * y <= 3)
        >>> model.maximize(3 * x + 2 * y)
        >>> bounds(pv.cut(model, rounds=5)).axes[0].lines[0].get_ydata().tolist()
        [4.0, 3.0]
    """
    if not isinstance(result, CutResult) or not (result.rounds or result.optimum is not None):
        raise InputError("there are no rounds to draw: pass the result of cut(model, rounds=N)")
    exact = [result.relaxation, *(step.bound for step in result.rounds)]
    try:
        values = [float(value) for value in exact if value is not None]
    except OverflowError:
        raise InputError("the bounds are too large to draw") from None
    figure = picture(6.4, 4.0)
    axes = figure.add_subplot(xlabel="cuts added", ylabel="optimum of the relaxation")
    axes.plot(range(len(values)), values, "o-", color=BLUE, markersize=4, label="bound")
    if result.optimum is not None:
        axes.axhline(values[-1], color=VERMILION, linestyle="--", zorder=1, label="integer optimum")
    if exact[-1] is None:
        axes.axvline(len(values), color=VERMILION, linestyle=":", label="no point is left")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.grid(color="#EEEEEE")
    axes.legend(frameon=False)
    axes.set_title("The bound after each cut")
    return figure
