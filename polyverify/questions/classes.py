"""Which kinds of facet or vertex does a polytope have, up to its symmetries?"""

from dataclasses import replace
from typing import Any

from polyverify.answers.class_table import ClassTable, FacetClass, VertexClass
from polyverify.arithmetic.rationals import positive_integer
from polyverify.classification.group_choice import GroupChoice, GroupLike
from polyverify.classification.survey import Survey
from polyverify.engines import backend
from polyverify.errors import EngineError, InputError, LimitReached
from polyverify.formats.models import ModelLike, as_polyhedron
from polyverify.runtime.files import PathLike
from polyverify.runtime.limits import time_limit
from polyverify.symmetry.classes.pools import workers

MAX_JOBS = 256


def _classes(
    of: str,
    polyhedron: ModelLike,
    group: GroupLike,
    engine: str,
    timeout: float | None,
    jobs: int | None,
    out: PathLike | None,
    scheduler: str | None,
) -> ClassTable[Any]:
    subject = as_polyhedron(polyhedron)
    backend(engine)
    if jobs is not None and positive_integer(jobs, "the number of jobs") > MAX_JOBS:
        raise InputError(f"the number of jobs is limited to {MAX_JOBS}")
    survey, stopped = Survey(subject, of, GroupChoice(group, subject.variables), engine), ""
    fault = False
    try:
        with time_limit(timeout), workers(jobs, scheduler, needed_at_once=engine != "auto") as pool:
            survey.run(pool, out)
    except (LimitReached, EngineError) as error:
        stopped, fault = str(error), isinstance(error, EngineError)
    except KeyboardInterrupt:
        stopped = "it was interrupted"
    except MemoryError:
        stopped = "the memory ran out"
    table = replace(survey.table(stopped), subject=subject)
    return replace(table, fault=True, complete=False, stopped=stopped) if fault else table


def facet_classes(
    polyhedron: ModelLike,
    *,
    group: GroupLike = "affine",
    engine: str = "auto",
    timeout: float | None = None,
    jobs: int | None = None,
    out: PathLike | None = None,
    scheduler: str | None = None,
) -> ClassTable[FacetClass]:
    """A polytope's facets by symmetry class, without listing them all.

    At the time limit, or on Ctrl-C, it returns the classes found so far, with `complete` false.

    Args:
        polyhedron: A bounded polyhedron or a model, whose integrality marks are relaxed.
        group: "affine" for all affine symmetries, "variables" for those that permute the variables,
            "none", or a list of generators. Each is an `AffineMap`, or a dict from variables to their
            images, as expressions or as text such as "1 - x". Variables that it leaves out stay.
        engine: What enumerates the small faces.
        timeout: Seconds after which the search stops.
        jobs: How many worker processes to use. Default: one for each core.
        out: A folder that keeps each finished step, so that a later call resumes.
        scheduler: The address of a Dask scheduler, whose workers then take the small faces.

    Returns:
        A table with `classes`, the `count` of all facets in them, `group_order`, `complete`, `stopped`,
        `equations`, `trusts`, `to_json()` and `save(path)`. A class has a `name`, its `size`, a
        representative `row`, and the number of `vertices` on it. `class_of(row)` gives the class of an
        inequality, as a `Row` or as text, or None if it is no facet.

    Example:
        >>> import polyverify as pv
        >>> table = pv.facet_classes(pv.gallery.cut_polytope(5))
        >>> table.count, table.group_order, [kind.size for kind in table]
        (56, 1920, [40, 16])
        >>> table.class_of("x_1_2 + x_1_3 + x_2_3 <= 2").size
        40
    """
    return _classes("facets", polyhedron, group, engine, timeout, jobs, out, scheduler)


def vertex_classes(
    polyhedron: ModelLike,
    *,
    group: GroupLike = "affine",
    engine: str = "auto",
    timeout: float | None = None,
    jobs: int | None = None,
    out: PathLike | None = None,
    scheduler: str | None = None,
) -> ClassTable[VertexClass]:
    """A polytope's vertices by symmetry class, without listing them all. It is dual to `facet_classes`.

    Args:
        polyhedron: A bounded polyhedron or a model, whose integrality marks are relaxed.
        group: "affine", "variables", "none", or a list of generators, as for `facet_classes`.
        engine: What enumerates the small vertex figures.
        timeout: Seconds after which the search stops, with `complete` false.
        jobs: How many worker processes to use. Default: one for each core.
        out: A folder that keeps each finished step, so that a later call resumes.
        scheduler: The address of a Dask scheduler.

    Returns:
        A table like that of `facet_classes`. A class has a `name`, its `size`, a representative `point`,
        and the number of `facets` through it. `class_of(point)` takes a dict or a list of coordinates.

    Example:
        >>> import polyverify as pv
        >>> relaxation, _ = pv.gallery.cycle_stable_sets(5)
        >>> table = pv.vertex_classes(relaxation)
        >>> table.count, table.class_of([0.5] * 5).size
        (12, 1)
    """
    return _classes("vertices", polyhedron, group, engine, timeout, jobs, out, scheduler)
