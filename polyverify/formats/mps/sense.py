"""Finds whether an MPS file's objective is minimised or maximised. Not every writer says so."""

import re

from polyverify.arithmetic.rationals import excerpt
from polyverify.errors import InputError
from polyverify.formats.mps.cards import Card
from polyverify.formats.programs import Program

_PULP_MAXIMIZES = re.compile(r"\s*\*\s*SENSE:\s*MAXIMI[SZ]E\s*", re.IGNORECASE)
_PULP_EXPONENT = re.compile(r"\s-?[0-9]\.[0-9]{12}[eE]([-+]?[0-9]+)(?!\S)")
_WRITES_NO_SENSE = {
    "GLPK": "GLPK writes no sense, so the objective is minimised; its RHS is the constant itself",
    "CBC": "CBC and python-mip write no sense, so the objective is minimised; OBJSENSE MAX would change that",
    "CPLEX": "the objective is minimised; CPLEX writes a maximisation so too, with its costs negated",
}


def _pulp_negated_costs(sections: dict[str, list[Card]]) -> bool | None:
    """PuLP 4 negates the costs of a maximisation, and earlier versions do not, under the same comment.

    Only their exponents tell them apart: PuLP 4 writes `e0` and `e-1` where the others write `e+00`
    and `e-01`. The result is None if no number is spelled as by either.
    """
    cards = (card for section in ("COLUMNS", "RHS", "BOUNDS") for card in sections.get(section, []))
    exponents = set(_PULP_EXPONENT.findall("\n".join(text for _, text in cards)))
    if not exponents:
        return None
    is_padded = any(exponent.startswith(("+", "-0")) for exponent in exponents)
    is_short = any(exponent[0].isdigit() or len(exponent) == 2 for exponent in exponents)
    if is_padded == is_short:
        raise InputError(
            f"line {sections['COLUMNS'][0][0]}: PuLP 4 negates the costs under *SENSE:Maximize and PuLP 3 "
            "does not, and either may have written these: use writeMPS(..., with_objsense=True)"
        )
    return is_short


def _follow_pulps_comment(program: Program, sections: dict[str, list[Card]]) -> None:
    program.maximize = True
    is_negated = _pulp_negated_costs(sections)
    note = "the objective is maximised, as PuLP's comment says; "
    if is_negated:
        program.objective = {name: -cost for name, cost in program.objective.items()}
        note += "PuLP 4 wrote its costs negated, which is undone"
    elif is_negated is None:
        note += "solvers pass over that, and if PuLP 4 wrote it the costs are negated: use with_objsense=True"
    else:
        note += "solvers pass over that"
    program.note(note)


def read_sense(program: Program, sections: dict[str, list[Card]], comments: list[str], writer: str) -> None:
    """Sets the sense of the program's objective, which has been read."""
    if cards := sections.get("OBJSENSE"):
        line, text = cards[-1]
        if not re.fullmatch("(MIN|MAX)(IMI[SZ]E)?", sense := text.strip().upper()) or cards[1:]:
            raise InputError(f"line {line}: expected MIN or MAX, once, not {excerpt(text.strip())}")
        program.maximize = sense.startswith("MAX")
    elif any(map(_PULP_MAXIMIZES.fullmatch, comments)):
        _follow_pulps_comment(program, sections)
    elif writer in _WRITES_NO_SENSE and any(program.objective.values()):
        program.note(_WRITES_NO_SENSE[writer])
