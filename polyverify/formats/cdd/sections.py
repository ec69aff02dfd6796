"""Finds the matrix and the options in a file of cddlib or lrs, and refuses a list that lrs cut short."""

import re
from dataclasses import dataclass, field

from polyverify.arithmetic.rationals import excerpt
from polyverify.errors import InputError
from polyverify.runtime.limits import check_deadline

Line = tuple[int, list[str]]  # its number and its words
_LINEARITY = ("linearity", "equality", "partial_enum")
_COMMENTS = ("*", "#", "%", "v#", "f#", "slack ineq")  # The last three are lrs's incidences.
_SIZE = re.compile(r"(\*+|[0-9]+)\s+[0-9]+\s+(integer|rational|real)\b", re.IGNORECASE)
_STOPPED = re.compile(r"\*(Maximum number of output lines|Tree truncated at|Complete enumeration may not)")
# lrs echoes these options. In a file that lrs did not write, they are options that were commented out.
_TRUNCATING_OPTIONS = re.compile(
    r"\*(truncate|countonly|m(in|ax)depth|maxoutput|maxcobases|restart V#|[0-9]+ estimates|Estimates:"
    r"|(Lower|Upper) bound on objective|m(in|ax)incidence)"
)


@dataclass
class Sections:
    """What stands before `begin`, up to `end`, and after it. `opening` is how `begin` is spelled."""

    before: list[Line] = field(default_factory=list)
    body: list[Line] = field(default_factory=list)
    after: list[Line] = field(default_factory=list)
    opening: str = ""

    def is_keyword(self, word: str, keyword: str) -> bool:
        """cddlib and lrs know keywords in lower case only, so `Hull` is a word of a title.

        A file that capitalises `begin` may capitalise its other keywords too.
        """
        if self.opening.isupper() or self.opening.istitle():
            return word.lower() == keyword
        return word == keyword

    def has_option(self, keyword: str, lines: list[Line]) -> bool:
        """Whether the option is given. Among other words it may belong to a title, and is refused."""
        for number, words in lines:
            check_deadline()
            if number > lines[0][0] and " ".join(words).lower() == keyword:  # Only the first line is a title.
                return True
            if any(self.is_keyword(word, keyword) for word in words):
                if any(word.lower() != keyword and not _is_option(word) for word in words):
                    raise InputError(
                        f"line {number}: {keyword!r} may be an option or part of a title: "
                        "give it a line of its own, or start the title with *"
                    )
                return True
        return False


def _is_option(word: str) -> bool:
    return word.isdigit() or word.lower() in (*_LINEARITY, "h-representation", "v-representation")


def _require_complete(lines: list[str]) -> None:
    by_lrs = any(line.startswith(("*lrs:", "*mplrs:", "*Totals: ", "***** ")) for line in lines)
    for number, line in enumerate(lines, start=1):
        if _STOPPED.match(line) or (by_lrs and _TRUNCATING_OPTIONS.match(line)):
            raise InputError(
                f"line {number}: lrs stopped early or left rows out, so this list is not complete"
            )
        if line.startswith("*Voronoi Diagram"):
            raise InputError(
                f"line {number}: these are the corners of a Voronoi diagram, not of a polyhedron"
            )


def require_totals(lines: list[str], height: int) -> None:
    """lrs ends with its totals. If they exceed the rows in the file, some rows are missing."""
    for number, line in enumerate(lines, start=1):
        if match := re.match(r"\*Totals: (?:vertices=([0-9]{1,18}) rays|facets)=([0-9]{1,18})", line):
            total = int(match[1] or 0) + int(match[2])
            if total > height:
                raise InputError(f"line {number}: lrs counted {total} rows, but only {height} are listed")


def _position_of_begin(words: list[str]) -> int | None:
    """Where `begin` stands, unless it is a word of a title."""
    for position, word in enumerate(words):
        if word.lower() == "begin":
            rest = "".join(words[position + 1 : position + 2])
            if (not rest or rest[0] in "*0123456789") and all(map(_is_option, words[:position])):
                return position
    return None


def _words(line: str) -> list[str]:
    line = line.strip()
    if line[:10].lower().startswith(_COMMENTS):
        # lrs writes ***** for a row count that it does not know yet.
        return line.split() if _SIZE.match(line) else []
    if line[:1].isalpha():
        return re.split(r"\s[#%]|\s\*(?!\*)", line)[0].split()
    return line.partition(" #")[0].split()


def sections_of(lines: list[str]) -> Sections:
    _require_complete(lines)
    sections, has_ended = Sections(), False
    for number, line in enumerate(lines, start=1):
        if line.startswith("*lrs:lrslib") and sections.opening and not has_ended:
            sections = Sections()  # It starts again, with wider integers.
        if not (words := _words(line)):
            continue
        if has_ended:
            if (
                _SIZE.search(line)
                and _position_of_begin(sections.after[-1][1] if sections.after else words) is not None
            ):
                raise InputError(f"line {number}: a second matrix follows the first")
            sections.after.append((number, words))
            continue
        if not sections.opening:
            start = _position_of_begin(words)
            if words[:start]:
                sections.before.append((number, words[:start]))
            if start is None:
                continue
            sections.opening, words = words[start], words[start + 1 :]
        if "end" in line.lower() and "end" in (lowered := [word.lower() for word in words]):
            end, has_ended = lowered.index("end"), True
            if words[end + 1 :]:
                sections.after.append((number, words[end + 1 :]))
            words = words[:end]
        if words:
            sections.body.append((number, words))
    if not has_ended:
        missing = "end" if sections.opening else "begin"
        raise InputError(f"line {len(lines)}: the file ends without the word {missing}")
    return sections


def count_in(word: str, line: int, what: str) -> int:
    if not re.fullmatch("[0-9]{1,12}", word):
        raise InputError(f"line {line}: expected {what}, not {excerpt(word)}")
    return int(word)


def listed_indices(lines: list[Line], start: int, limit: int) -> list[int]:
    """The 0-based indices of an option such as `linearity 2 1 3`, which may run over several lines."""
    line, words = lines[0][0], lines[0][1][start:]
    for _, further in lines[1:]:
        if not further[0].rstrip(",").isdigit():
            break
        words = words + further
    keyword, *numbers = " ".join(words).replace(",", " ").split()
    count, *indices = [count_in(word, line, "a whole number") for word in numbers] or [-1]
    if count != len(indices) or not all(1 <= index <= limit for index in indices):
        raise InputError(f"line {line}: {keyword} needs a count, then that many numbers from 1 to {limit}")
    return [index - 1 for index in indices]


def _linearities(sections: Sections, lines: list[Line], height: int) -> list[tuple[int, set[int]]]:
    found = []
    for k, (number, words) in enumerate(lines):
        for start in (start for start, word in enumerate(words) if word.lower() in _LINEARITY):
            following = words[start + 1 :] or [word for _, below in lines[k + 1 : k + 2] for word in below]
            numeric = [bool(re.fullmatch("[0-9,]+", word)) for word in following] or [False]
            is_exact = sections.is_keyword(words[start], words[start].lower())
            is_meant = is_exact and (numeric[0] or (start == 0 and words[0].lower() == "linearity"))
            if all(numeric) or is_meant:  # Otherwise it is a word of a title.
                found.append((number, set(listed_indices(lines[k:], start, height))))
    return found


def linear_rows(sections: Sections, height: int) -> set[int]:
    """cddlib and lrs both honour a linearity after `end`."""
    early = _linearities(sections, sections.before, height)
    if early and early[0][1] != early[-1][1]:
        raise InputError(
            f"line {early[-1][0]}: a second linearity may replace the first or add to it: join them"
        )
    return {
        index for _, indices in early + _linearities(sections, sections.after, height) for index in indices
    }


def lists_generators(sections: Sections, by_default: bool) -> bool:
    """Whether this is a V-representation. As for cddlib and lrs, the last such keyword counts."""
    said = [word.lower() for _, words in sections.before for word in words]
    kinds = [word for word in said if word in ("h-representation", "v-representation")]
    if not kinds:
        return (
            by_default
            or sections.has_option("hull", sections.before)
            or _line_of_hull_option(sections) is not None
        )
    if kinds[-1] == "h-representation" and (line := _line_of_hull_option(sections)):
        raise InputError(f"line {line}: the option hull contradicts H-representation")
    return kinds[-1] == "v-representation"


def _line_of_hull_option(sections: Sections) -> int | None:
    return next((number for number, words in sections.after if [*map(str.lower, words)] == ["hull"]), None)
