"""The study's tables, which go between markers in the docs, and its performance profiles."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from polyverify.plots import style
from studies.symmetry.runs import (
    LIMIT,
    ORDER_SEEDS,
    ORDERS,
    Case,
    Runs,
    Setting,
    best_order,
    cases,
    form_settings,
    order_settings,
    shifted_mean,
)

DOCS = Path(__file__).resolve().parents[2] / "docs"
PAGE, PICTURE = DOCS / "symmetry-breaking.md", DOCS / "symmetry-profile.svg"
LOSS_FACTOR, LOSS_SECONDS = 1.25, 0.5  # A loss is slower by both, so that it is more than noise.
_LINES = {
    "none": (style.INK, "-"),
    "columns": (style.BLUE, "--"),
    "compact": (style.VERMILION, "-."),
    "flow": (style.ORANGE, ":"),
    "cuts": (style.GREEN, (0, (5, 1, 1, 1, 1, 1))),
}


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = ["| " + " | ".join(row) + " |" for row in (header, *rows)]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])


def _columns(instances: list[Case]) -> dict[str, list[Case]]:
    columns: dict[str, list[Case]] = {}
    for case in instances:
        columns.setdefault(f"{case.family}, {case.size}", []).append(case)
    return columns | {"all": instances}


def _means(runs: Runs, setting: Setting, columns: dict[str, list[Case]]) -> Iterator[str]:
    for group in columns.values():
        unsolved = sum(runs[case, setting].value is None for case in group)
        mean = shifted_mean(runs[case, setting].seconds for case in group)
        yield f"{mean:.1f} ({unsolved})" if unsolved else f"{mean:.1f}"


def forms_table(runs: Runs) -> str:
    columns = _columns(cases(runs))
    rows = ([*setting[:3], *_means(runs, setting, columns)] for setting in form_settings(best_order(runs)))
    return _table(["solver", "own symmetry", "form", *columns], rows)


def orders_table(runs: Runs) -> str:
    columns = _columns(cases(runs, ORDER_SEEDS))
    settings = (setting for order in ORDERS for setting in order_settings(order))
    rows = ([setting.order, setting.form, *_means(runs, setting, columns)] for setting in settings)
    return _table(["order", "form", *columns], rows)


def losses_table(runs: Runs, form: str) -> str:
    """Each instance on which the form is slower than the solver as it comes."""
    rows = []
    for solver in ("HiGHS", "SCIP"):
        for case in sorted(cases(runs)):
            plain, ours = (
                runs[case, Setting(solver, "on")],
                runs[case, Setting(solver, "on", form, best_order(runs))],
            )
            if ours.seconds > max(LOSS_FACTOR * plain.seconds, plain.seconds + LOSS_SECONDS):
                seconds = f"over {LIMIT:.0f}" if ours.value is None else f"{ours.seconds:.1f}"
                rows.append([solver, f"{case.family}, seed {case.seed}", f"{plain.seconds:.1f}", seconds])
    return _table(["solver", "instance", "alone", f"with {form}"], rows)


def profiles(runs: Runs) -> style.Picture:
    """Dolan and Moré's profiles. All panels of a solver compare with its fastest setting on each instance."""
    figure, instances, settings = style.picture(9, 6.4), cases(runs), form_settings(best_order(runs))
    panels = figure.subplots(2, 2, sharex=True, sharey=True)
    for solver, row in zip(("HiGHS", "SCIP"), panels):
        own = [setting for setting in settings if setting.solver == solver]
        best = {case: min(runs[case, setting].seconds + 1 for setting in own) for case in instances}
        for setting in own:
            solved = (case for case in instances if runs[case, setting].value is not None)
            ratios = sorted((runs[case, setting].seconds + 1) / best[case] for case in solved)
            shares = [count / len(instances) for count in (*range(len(ratios) + 1), len(ratios))]
            colour, dashes = _LINES[setting.form]
            axes = row[0 if setting.own_symmetry == "on" else 1]
            axes.step([1, *ratios, LIMIT + 1], shares, where="post", c=colour, ls=dashes, label=setting.form)
            axes.set(title=f"{solver}, own symmetry handling {setting.own_symmetry}", xscale="log")
    for axes in panels.flat:
        axes.set(xlim=(1, LIMIT + 1), ylim=(0, 1.03))
        axes.set_xticks([1, 1.5, 2, 3, 5, 10], ["1", "1.5", "2", "3", "5", "10"])
        axes.minorticks_off()
    figure.legend(
        *panels[1, 1].get_legend_handles_labels(), loc="outside upper center", ncols=5, frameon=False
    )
    figure.supxlabel("seconds + 1, as a multiple of that solver's best on the instance", fontsize="medium")
    figure.supylabel("share of the instances solved within that multiple", fontsize="medium")
    return figure


def with_tables(page: str, runs: Runs) -> str:
    tables = {
        "forms": forms_table(runs),
        "orders": orders_table(runs),
        "losses": losses_table(runs, "columns"),
    }
    return re.sub(
        r"(<!-- study: (\w+) -->\n).*?(<!-- end -->)",
        lambda match: f"{match[1]}{tables[match[2]]}\n{match[3]}",
        page,
        flags=re.DOTALL,
    )


def publish(runs: Runs) -> None:
    PAGE.write_text(with_tables(PAGE.read_text(encoding="utf-8"), runs), encoding="utf-8")
    style.save(profiles(runs), PICTURE)
