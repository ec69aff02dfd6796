"""What does a round of all Chvátal-Gomory or lift-and-project cuts give, and how many rounds are needed?"""

from numbers import Integral

from polyverify.closures.listing import closure_table
from polyverify.closures.rounds import RULES, closures_of
from polyverify.closures.table import ClosureTable
from polyverify.engines import backend
from polyverify.errors import InputError
from polyverify.families.recognition import with_families
from polyverify.families.roster import Roster
from polyverify.formats.marks import marked
from polyverify.formats.models import ModelLike
from polyverify.hulls.lattice_model import LatticeModel
from polyverify.runtime.limits import time_limit


def closure(
    model: ModelLike,
    *,
    kind: str = "chvatal",
    rounds: int | None = None,
    all_integer: bool = False,
    engine: str = "auto",
    timeout: float | None = None,
) -> ClosureTable:
    """The exact closure of a small model under a family of cuts, with a derivation of each new row.

    If no variable is marked, all count as integer.

    Args:
        model: A model or a polyhedron, by rows or by points.
        kind: "chvatal" rounds each integer form in the marked variables. "lift-and-project" takes the
            hull of the sides x <= k and x >= k + 1, for each marked variable x and each integer k.
        rounds: The most rounds to take. Default: until the result is ideal, or stops changing.
        all_integer: Take every variable as integer, whatever the model's marks.
        engine: What enumerates.
        timeout: Seconds after which `LimitReached` is raised.

    Returns:
        A `HullTable` that also has `ideal`, `rounds`, `rank` (None unless it is ideal), `stalled`,
        `derivations` by the name of each new row, and the `cuts` that these cite.

    Example:
        >>> import polyverify as pv
        >>> table = pv.closure(pv.gallery.cycle_stable_sets(5)[0])
        >>> table.rank, table.new_rows
        (1, [new_1: x_1 + x_2 + x_3 + x_4 + x_5 <= 2])
    """
    backend(engine)
    if not isinstance(kind, str) or (rule := RULES.get(kind.lower().replace("á", "a"))) is None:
        raise InputError(f"unknown kind of closure {kind!r:.40}: choose from {', '.join(RULES)}")
    if rounds is not None and (not isinstance(rounds, Integral) or isinstance(rounds, bool) or rounds < 1):
        raise InputError(f"the number of rounds must be a whole number from 1 up, not {rounds!r:.40}")
    with time_limit(timeout):
        subject = LatticeModel(marked(model, all_integer), engine)
        table = closure_table(subject, closures_of(subject.relaxation, rule, rounds, engine))
        return with_families(table, Roster((), subject.model), subject.model)
