"""Are these families of rows valid, which of their rows are facets, and do they describe the hull?"""

from polyverify.certificates.deciding import Result, decide
from polyverify.engines import backend
from polyverify.errors import InputError
from polyverify.families.audit_table import Audit
from polyverify.families.auditing import Auditor
from polyverify.families.describing import DescribesInquiry, DescribesResult, statement_about
from polyverify.families.reach import MAX_WORK, Reach
from polyverify.families.roster import FamiliesLike, Roster
from polyverify.formats.marks import marked
from polyverify.formats.models import ModelLike
from polyverify.hulls.lattice_model import LatticeModel
from polyverify.runtime.limits import require_seconds, time_limit


def audit(
    model: ModelLike,
    families: FamiliesLike,
    *,
    missing: bool = True,
    all_integer: bool = False,
    max_work: int | None = MAX_WORK,
    engine: str = "auto",
    timeout: float | None = None,
) -> Audit:
    """How many rows of each family are invalid, facets, repeated or lower faces? Which facets are missing?

    If no variable is marked, all count as integer.

    Args:
        model: A model or a polyhedron, by rows or by points.
        families: A `Family` or a list of them; or rows, or a file of rows, each in the family that its
            name gives up to the first `_`.
        missing: Look for the facets that neither the model's rows nor the families give.
        all_integer: Take every variable as integer, whatever the model's marks.
        max_work: The units of work, of about a microsecond each, after which the hull's points or its
            facets count as out of reach. None lifts the limit.
        engine: What enumerates.
        timeout: Seconds after which it returns what is known, with `complete` false.

    Returns:
        A table, which is true if nothing is wrong and nothing is missing. Each of its `families` has its
        `name` and the counts `rows`, `invalid`, `facets`, `repeated` and `lower`. `wrong` has the smallest
        `member` of each family that is invalid or belies its claim, with the `evidence` of `face`.
        `missing` counts the missing facets, or is None if they are out of reach. `leftover` is the
        `HullTable` of those that are known, if there are any, and `rewritten` rewrites them.

    Example:
        >>> import polyverify as pv
        >>> model = pv.Model("knapsack")
        >>> x = model.variables("x", range(1, 4), binary=True)
        >>> model.add(3 * x[1] + 3 * x[2] + 4 * x[3] <= 5)
        >>> covers = pv.Family("cover", lambda C: x(C) <= 1, over=[{1, 2}, {1, 3}, {2, 3}])
        >>> table = pv.audit(model, covers)
        >>> table["cover"].lower, table.missing, table.leftover.new_rows
        (3, 1, [new_1: x_1 + x_2 + x_3 <= 1])
    """
    backend(engine)
    if max_work is not None and (type(max_work) is not int or max_work < 0):
        raise InputError(f"max_work must be a whole number from 0 up, or None, not {max_work!r}")
    require_seconds(timeout)
    given = marked(model, all_integer)
    roster = Roster(families, given)  # Outside the time limit, so that even an early stop counts the rows.
    with time_limit(timeout):
        subject = LatticeModel(given, engine)
        return Auditor(Reach(subject, max_work), roster.over(subject.model)).audit(rows_only=not missing)


def describes(
    model: ModelLike,
    families: FamiliesLike,
    *,
    all_integer: bool = False,
    method: str | None = None,
    engine: str = "auto",
    confirm: bool = False,
    timeout: float | None = None,
) -> DescribesResult:
    """Are the model's rows, with these families, its integer hull? Each row must be valid, and all ideal.

    If no variable is marked, all count as integer.

    Args:
        model: A model or a polyhedron, by rows.
        families: As for `audit`.
        all_integer: Take every variable as integer, whatever the model's marks.
        method: How ideality is decided, as for `is_ideal`.
        engine: What enumerates, where that is needed.
        confirm: Repeat any enumeration with a second engine.
        timeout: Seconds after which the answer is "undecided".

    Returns:
        A verdict with `certificate()`. Its counterexample is "violated", an integer point that the `row`
        with the smallest `parameters` cuts off, which is in the `family` of that name. Or it is
        "fractional", a vertex that the `missing` facet cuts off.

    Example:
        >>> import polyverify as pv
        >>> model = pv.Model("pair")
        >>> a, b = model.variable("a", binary=True), model.variable("b", binary=True)
        >>> model.add(2 * a + 2 * b <= 3)
        >>> pv.describes(model, [a + b <= 1]).verdict, pv.describes(model, []).missing
        ('holds', missing: a + b <= 1)
        >>> pv.describes(model, [a + b <= 0]).counterexample.kind
        'violated'
    """
    given = marked(model, all_integer)
    if given.generators is not None:
        remedy = "`equal` (are_equal) compares points with a system, and `audit` takes them too"
        raise InputError(
            f"{given.name or 'the model'} is given by points, so it has no rows to add to: {remedy}"
        )
    if not given.variables:
        raise InputError(f"{given.name or 'the model'} has no variables, so there is no hull to describe")
    subject = LatticeModel(given, engine)
    roster = Roster(families, subject.model)

    def steps(engine: str) -> Result:
        inquiry = DescribesInquiry(LatticeModel(given, engine), roster.over(subject.model), engine)
        return inquiry.answer(method)

    notes = [*subject.notes, *roster.notes]
    result = decide(
        statement_about(given.name),
        steps,
        notes=notes,
        method=method,
        engine=engine,
        confirm=confirm,
        timeout=timeout,
    )
    return DescribesResult(**vars(result))
