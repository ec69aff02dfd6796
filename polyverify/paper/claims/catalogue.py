"""The claims by id: where the paper makes them, what they say, and how they are checked."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from polyverify.answers.verdict import Verdict
from polyverify.arithmetic.rationals import excerpt
from polyverify.errors import InputError
from polyverify.paper.claims import algebra, lifting, optimizing, path_induction, paths, polytopes
from polyverify.paper.claims.paper_objects import PaperObjects

Check = Callable[[PaperObjects], Verdict]


class Claim(NamedTuple):
    """A statement of the paper.

    Attributes:
        check: Decides it under the method "enumeration".
        certified: Whether, under the method "certificate", the proof of the theorems covers it.
        direct: Decides it under that method otherwise. Without one, `check` enumerates nothing and serves.
        certificate_trusts: What lies between the certificate's statement and this one.
    """

    id: str
    reference: str
    statement: str
    check: Check
    certified: bool = False
    direct: Check | None = None
    certificate_trusts: tuple[str, ...] = ()

    @property
    def erratum(self) -> bool:
        return self.id.endswith("-as-printed")


def _listing_if_few(listing: Check, induction: Check) -> Check:
    """A forced enumeration can reach sizes with too many paths to list."""
    return lambda paper: listing(paper) if paths.can_list_paths(paper.graph) else induction(paper)


CLAIMS = (
    Claim(
        "path-arcs",
        "Remark 1, corrected",
        "S(Γ) and T(Γ) give the arcs into and out of a path",
        _listing_if_few(paths.path_arcs, path_induction.path_arcs),
        direct=path_induction.path_arcs,
    ),
    Claim(
        "cuts",
        "Lemma 2, corrected",
        "both cut identities hold for every path and flow",
        _listing_if_few(paths.cuts, path_induction.cuts),
        direct=path_induction.cuts,
    ),
    Claim(
        "column-flow",
        "Remark 3",
        "w_ij = y(bar_ij) for every flow",
        _listing_if_few(paths.column_flow, path_induction.column_flow),
        direct=path_induction.column_flow,
    ),
    Claim("integral", "Theorem 4", "P is integral", polytopes.integral, certified=True),
    Claim(
        "majorization", "Lemma 5", "dominated tail sums give dominated weighted sums", algebra.majorization
    ),
    Claim("projection", "Theorem 6", "P projects onto O<=", polytopes.projection, certified=True),
    Claim(
        "optimize",
        "Corollaries 7, 9",
        "the longest-path algorithm is optimal over O<= and O=",
        optimizing.by_enumeration,
        direct=optimizing.by_induction,
    ),
    Claim(
        "partitioning",
        "Corollary 8",
        "P= projects onto O=, which Q= describes",
        polytopes.partitioning,
        certified=True,
    ),
    Claim(
        "bijection",
        "Section 3.3",
        "the transform maps P one-to-one onto Pcomp",
        polytopes.bijection,
        certified=True,
    ),
    Claim(
        "compact",
        "Theorem 10, corrected",
        "Pcomp projects onto O<=, its face z_i1 = 1 onto O=",
        polytopes.compact,
        certified=True,
    ),
    Claim(
        "size",
        "Section 3.3, corrected",
        "Pcomp has <= 2pq variables, < 4pq rows, < 10pq nonzeros, the rows w >= 0 aside",
        algebra.size,
    ),
    Claim("sci", "Theorem 11", "O<= equals the SCI polytope Q", polytopes.sci, certified=True),
    Claim(
        "lift",
        "Theorem 12",
        "the rerouted flow lifts each x in Q into P",
        lifting.lift,
        certified=True,
        certificate_trusts=(lifting.ENDS_WITH_M,),
    ),
    Claim(
        "compact-as-printed",
        "Theorem 10, as printed",
        "the face w_11 = 1 of Pcomp projects onto O=, by x_ij = z_ij - z_{i,j+1}",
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
    names = [ids] if isinstance(ids, str) else list(ids)
    if not names:
        raise InputError(f"no claim was named: choose from {', '.join(known)}")
    wanted = dict.fromkeys(str(name).lower() for name in names)
    for name in wanted:
        if name not in known:
            raise InputError(f"unknown claim {excerpt(name)}: choose from {', '.join(known)}")
    return [known[name] for name in wanted]
