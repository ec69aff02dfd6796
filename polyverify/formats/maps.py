"""Map files: a line such as `z = x1 + 2 x2 - 1/3` for each variable of the target."""

import re
from collections.abc import Iterator

from polyverify.errors import InputError
from polyverify.formats.algebra import Tokens
from polyverify.formats.text import at, read_lines
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.expressions import Expression
from polyverify.runtime.files import PathLike

_NAME = r"[^\W\d][\w.'#]*(?:\[[^\s\[\]]*\]|\([\w,.]*\))*"
_LIKE_AN_EXPONENT = re.compile(r"(?<![\w.])[eE][0-9]+\b")  # a variable such as e2


def _definitions(lines: list[str]) -> Iterator[tuple[int, str, Expression]]:
    texts = [re.split(r"(?:^|\s)#", line)[0].rstrip().rstrip(";") for line in lines]
    has_exponent_names = any(_LIKE_AN_EXPONENT.search(text.partition("=")[2]) for text in texts)
    for number, text in enumerate(texts, start=1):
        if tokens := Tokens([(number, text)], _NAME):
            tokens.require_plain_exponents(lambda name: has_exponent_names and name[1:])
            name = tokens.take("name", "a variable of the target")
            if not tokens.skip("="):
                raise tokens.unexpected("=")
            form = tokens.sum()
            tokens.require_end()
            yield number, name, Expression(form)


def read_map(path: PathLike) -> AffineMap:
    """Read an affine map exactly.

    Args:
        path: A file with a line such as `z = x1 + 2 x2 - 1/3` for each variable of the target.
            `#` starts a comment.

    Returns:
        The map, for `project`, `projects_onto` or `is_bijection`. Call it on a point.

    Example:
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "sum.map")
        ...     _ = path.write_text("z = x + 2 y - 1")
        ...     read_map(path)({"x": 1, "y": 2})
        {'z': 4}
    """
    images: dict[str, Expression] = {}
    with at(path):
        for number, name, image in _definitions(read_lines(path)):
            if name in images:
                raise InputError(f"line {number}: {name} is defined twice")
            images[name] = image
        if not images:
            raise InputError("it defines no variable")
    return AffineMap(images)
