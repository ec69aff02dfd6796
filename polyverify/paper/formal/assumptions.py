"""Asks Coq whether a theorem proves its statement, and what the proof assumes."""

from polyverify.paper.formal.catalogue import FormalClaim
from polyverify.paper.formal.coq import LIBRARY

# The axioms on which the standard library builds the reals: the name that Coq prints, and its prefix.
ALLOWED_AXIOMS = {
    "ClassicalDedekindReals.sig_forall_dec": "Coq.Reals",
    "ClassicalDedekindReals.sig_not_dec": "Coq.Reals",
    "FunctionalExtensionality.functional_extensionality_dep": "Coq.Logic",
}


def inquiry(claim: FormalClaim) -> str:
    """A Coq file that compiles only if the theorem has its statement as its type, and prints its assumptions.

    It imports nothing, so no notation can change its meaning. Coq prints short names, so it also makes
    sure that each allowed name stands for the standard library's axiom.
    """
    genuine = [
        f"Definition genuine_{number} : @{name} = @{prefix}.{name} := eq_refl."
        for number, (name, prefix) in enumerate(ALLOWED_AXIOMS.items())
    ]
    lines = [
        "Require Coq.Reals.ClassicalDedekindReals.",
        f"From {LIBRARY} Require {claim.module} Theorems.",
        *genuine,
        f"Definition proved : {LIBRARY}.{claim.proposition} := {LIBRARY}.Theorems.{claim.theorem}.",
        "Print Assumptions proved.",
    ]
    return "\n".join(lines) + "\n"


def printed_assumptions(output: str) -> list[str] | None:
    """The entries that `Print Assumptions` lists, or None if the output is something else.

    Each entry starts on a line that is not indented. An axiom or an admitted lemma is printed as
    `name : type`, and gives its name. Any other entry, such as "f is assumed to be guarded.", is returned
    whole, so that it matches no allowed axiom.

    >>> printed_assumptions("Axioms:\\nchoice : False\\nM.long\\n  : True\\n")
    ['choice', 'M.long']
    """
    entries = [line.partition(" :")[0] for line in output.splitlines() if line[:1].strip()]
    if entries == ["Closed under the global context"]:
        return []
    return entries[1:] if entries[:1] == ["Axioms:"] and entries[1:] else None
