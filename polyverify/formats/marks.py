"""The option `all_integer`, which every question about integer points has."""

from polyverify.errors import InputError
from polyverify.formats.models import ModelLike, as_polyhedron
from polyverify.polyhedra.polyhedron import Polyhedron


def marked(model: ModelLike, all_integer: bool, relax: bool = False) -> Polyhedron:
    """The model with its own integrality marks, or with all of its variables marked."""
    if all_integer and relax:
        raise InputError("--relax ignores the marks and --all-integer sets them, so give only one")
    given = as_polyhedron(model)
    if not all_integer or given.integer == given.variables:
        return given
    remark = "all variables are taken as integer, as was asked"
    return given.replace(integer=given.variables, notes=(*given.remarks, remark))
