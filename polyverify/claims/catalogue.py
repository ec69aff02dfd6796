"""The claims by id: where the paper makes them, what they say, and how they are checked."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from polyverify.answers.verdict import Verdict
from polyverify.arithmetic.rationals import excerpt
from polyverify.claims import algebra, algorithms, paths, polytopes
from polyverify.claims.paper_objects import PaperObjects
from polyverify.errors import InputError

Check = Callable[[PaperObjects], Verdict]


class Claim(NamedTuple):
    """`check` enumerates. Without enumeration, a claim is `certified`, or has its own `direct` check,
    or needs none because `check` lists no vertices of a formulation."""

    id: str
    reference: str
    statement: str
    check: Check
    certified: bool = False
    direct: Check | None = None

    @property
    def erratum(self) -> bool:
        return self.id.endswith("-as-printed")


CLAIMS = (
    Claim(
        "path-arcs",
        "Remark 1, corrected",
        "S(Γ) and T(Γ) give the arcs into and out of a path",
        paths.path_arcs,
    ),
    Claim("cuts", "Lemma 2, corrected", "both cut identities hold for every path and flow", paths.cuts),
    Claim("column-flow", "Remark 3", "w_ij = y(bar_ij) for every flow", paths.column_flow, True),
    Claim("integral", "Theorem 4", "P is integral", polytopes.integral, True),
    Claim(
        "majorization", "Lemma 5", "dominated tail sums give dominated weighted sums", algebra.majorization
    ),
    Claim("projection", "Theorem 6", "P projects onto O<=", polytopes.projection, True),
    Claim(
        "optimize",
        "Corollaries 7, 9",
        "the longest-path algorithm is optimal over O<= and O=",
        algorithms.optimize,
    ),
    Claim(
        "partitioning", "Corollary 8", "P= projects onto O=, which Q= describes", polytopes.partitioning, True
    ),
    Claim(
        "bijection", "Section 3.3", "the transform maps P one-to-one onto Pcomp", polytopes.bijection, True
    ),
    Claim(
        "compact",
        "Theorem 10, corrected",
        "Pcomp projects onto O<=, its face z_i1 = 1 onto O=",
        polytopes.compact,
        True,
    ),
    Claim(
        "size",
        "Section 3.3, corrected",
        "Pcomp has <= 2pq variables, < 4pq rows, < 10pq nonzeros",
        algebra.size,
    ),
    Claim("sci", "Theorem 11", "O<= equals the SCI polytope Q", polytopes.sci, True),
    Claim("lift", "Theorem 12", "the rerouted flow lifts each x in Q into P", algorithms.lift, True),
    Claim(
        "compact-as-printed",
        "Theorem 10, as printed",
        "the face w_11 = 1 of Pcomp projects onto O=",
        polytopes.compact_as_printed,
        direct=polytopes.compact_as_printed_directly,
    ),
    Claim(
        "path-arcs-as-printed",
        "Remark 1, as printed",
        "the vertical arcs out of a path less its end are those out of T(Γ)",
        paths.path_arcs_as_printed,
    ),
    Claim(
        "cuts-as-printed",
        "Lemma 2, as printed",
        "for a path from column zero, y(bar) is 1 less the vertical flow out of T(Γ)",
        paths.cuts_as_printed,
    ),
    Claim(
        "size-as-printed",
        "Section 3.3, as printed",
        "Pcomp has fewer than 2pq variables",
        algebra.size_as_printed,
    ),
)


def chosen_claims(ids: Iterable[str] | str | None) -> list[Claim]:
    if ids is None:
        return list(CLAIMS)
    known = {claim.id: claim for claim in CLAIMS}
    wanted = dict.fromkeys(str(name).lower() for name in ([ids] if isinstance(ids, str) else ids))
    if unknown := [name for name in wanted if name not in known] or ([] if wanted else [""]):
        raise InputError(f"unknown claim {excerpt(unknown[0])}: choose from {', '.join(known)}")
    return [known[name] for name in wanted]
