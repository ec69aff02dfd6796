"""Keeps a word from becoming a variable by accident.

The LP format declares no variables and allows most punctuation in a name. So a bracket, a decimal
comma, a misspelt name and an unknown heading all parse as variables, and give another model.
"""

import re
from collections import Counter
from collections.abc import Collection
from difflib import get_close_matches
from itertools import pairwise

from polyverify.arithmetic.rationals import excerpt
from polyverify.errors import InputError
from polyverify.formats.lp.sections import MARKS, Sections
from polyverify.formats.programs import Program
from polyverify.runtime.limits import check_deadline

# The headings of this and other dialects, and what people write for them, in letters alone.
_HEADINGS = (
    *("minimize", "maximize", "objective", "subject", "subjectto", "constraints", "equations", "bounds"),
    *("generals", "integers", "binary", "binaries", "boolean", "continuous", "unrestricted", "nonnegative"),
    *("semicontinuous", "semiintegers", "partialintegers", "variables", "indicators"),
)
_SHORT_HEADINGS = re.compile(
    r"min|max|st|cuts|lazy|gens?|ints?|bins?|bool|reals?|free|urs|sc|si|sec|sin|pi|semis?|semi(cont|int)\w*"
    r"|partials?|sos[12]?|pwl|end"
)
_WORD = re.compile(r"[^\W\d]\w*")
_WORD_WITH_INDEX = re.compile(r"[^\W\d]\w*(?:\([^()]*\)|\[[^\[\]]*\])*")
_FUNCTION = re.compile(r"(?:abs|min|max|sqrt|exp|log|ln|sin|cos|floor|ceil|sum)\((.*)\)", re.IGNORECASE)
_OPERATOR = re.compile(r"^[,;%&?|'\"]|^\([^,]*$|^\{|!$|[·⋅×÷∗²³√≠≦≧⩽⩾—‐‑]")
# These list a variable that no row uses under Bounds or Generals alone.
_WRITE_UNUSED_VARIABLES = ("CPLEX", "SCIP", "HiGHS", "CBC")


def _resembles_heading(word: str) -> bool:
    letters = re.sub(r"[-.]", "", word.lower())
    if _SHORT_HEADINGS.fullmatch(letters):
        return True
    is_word = letters.isalpha() and 5 <= len(letters) <= 20
    return is_word and bool(get_close_matches(letters, _HEADINGS, 1, cutoff=0.8))


def _heading_error(word: str, line: int) -> InputError:
    return InputError(
        f"line {line}: {excerpt(word)} looks like a heading, not a variable: the sections Bounds, Generals "
        "and Binaries each start a line, and no polyhedron has semi-continuous variables or SOS"
    )


def misreading(name: str, variables: Collection[str], writer: str) -> str | None:
    """Why this name is more likely a piece of arithmetic, if it is."""
    words = _WORD.findall(name)
    if writer and not any(word in variables for word in words):
        return None  # A program writes whatever name it was given.
    if any(name.count(left) != name.count(right) for left, right in ("()", "{}")):
        return "this format has no brackets around sums, so multiply them out"
    if re.search(r"/[0-9.]+$|^[,;]|[,;]$", name):
        return "this format has no division, commas or semicolons, and its decimal mark is a point"
    if _OPERATOR.search(name) or not any(map(str.isalnum, name)):
        return "this format has no such operator or bracket"
    if "," in name and all(piece in variables for piece in name.split(",")):
        return "this format has no lists, so give each variable its own row or bound"
    call = _FUNCTION.fullmatch(name)
    operands = call[1].split(",") if call else name.split("/")
    if (call or operands[1:]) and all(operand in variables for operand in operands):
        return "no polyhedron has functions or quotients of variables"
    return None


def check_lone_words(program: Program, lone_words: list[tuple[int, str]]) -> None:
    """A word that has a line to itself at the start of an unnamed row may be meant as its heading."""
    if not lone_words:
        return
    forms = [program.objective, *(row.form for row in program.constraints)]
    uses = Counter(name for form in forms for name in form)
    single = [(line, word) for line, word in lone_words if uses[word] == 1]
    for line, word in single:
        check_deadline()
        if _resembles_heading(word):
            raise _heading_error(word, line)
    for line, word in single[:1]:
        program.note(f"{excerpt(word)} stands alone in line {line} and in no other row, but is a variable")


def _outdented_lines(sections: Sections) -> set[int]:
    """The one-word lines that stand out like a heading: at the margin, above an indented list of marks."""
    outdented = set()
    for kind in MARKS:
        lines = sections.lines[kind]
        for (number, line), (_, below) in pairwise(lines):
            if not line[0].isspace() and below[0].isspace() and len(line.split()) == 1:
                outdented.add(number)
    return outdented


def check_unused(program: Program, unused: dict[str, int], sections: Sections) -> None:
    """`unused` has the first line of each name that stands in neither the objective nor a row."""
    if not unused:
        return
    used = program.columns.keys() - unused.keys()
    by_lower_case = {name.lower(): name for name in program.columns if name in used}
    outdented = _outdented_lines(sections)
    for name, line in unused.items():
        check_deadline()
        if line in outdented or _resembles_heading(name):
            raise _heading_error(name, line)
        if sections.writer in _WRITE_UNUSED_VARIABLES:
            continue
        problem = f"line {line}: {excerpt(name)} is in no row"
        if similar := by_lower_case.get(name.lower()):
            raise InputError(f"{problem}, but {excerpt(similar)} is: names are case-sensitive")
        if not _WORD_WITH_INDEX.fullmatch(name) and (
            not _WORD.match(name) or not used.isdisjoint(_WORD.findall(name))
        ):
            raise InputError(f"{problem}: list each variable, with spaces between; a comment starts with \\")
    name, line = next(iter(unused.items()))
    program.note(
        f"{len(unused)} variable(s), such as {excerpt(name)} in line {line}, have a bound or a mark but "
        "stand in no row and not in the objective"
    )


def note_likely_slips(program: Program) -> None:
    """For a file that a person typed: what is valid as it stands, but seldom meant."""
    if any(row.name.lower() == "bounds" and len(row.form) == 1 for row in program.constraints):
        program.note("`Bounds:` is the name of a row, so default bounds still apply; a heading has no colon")
    by_lower_case = {name.lower(): name for name in program.columns}
    for word in ("inf", "infinity", "nan"):
        if word in by_lower_case:
            program.note(f"{excerpt(by_lower_case[word])} is a variable here; solvers take it for a number")
    if len(by_lower_case) < len(program.columns):
        in_rows = {name for row in program.constraints for name in row.form}
        lower_case = {name.lower(): name for name in program.columns if name in in_rows}
        for name in program.objective:
            if name not in in_rows and (similar := lower_case.get(name.lower())):
                return program.note(
                    f"{excerpt(name)} is in no row, and is not the variable {excerpt(similar)}"
                )
