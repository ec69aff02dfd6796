"""What is the image of a polyhedron under a projection or a map?"""

from collections.abc import Iterable

from polyverify.engines import backend
from polyverify.formats.models import ModelLike, as_polyhedron
from polyverify.limits import time_limit
from polyverify.polyhedra.affine import AffineMap, MapLike, as_map, require_inputs
from polyverify.polyhedra.images.by_vertices import distinct_images
from polyverify.polyhedra.images.routes import image_rows
from polyverify.polyhedra.polyhedron import Polyhedron, variable_names
from polyverify.polyhedra.readable import readable_rows


def project(
    polyhedron: ModelLike,
    onto: Iterable[str] | MapLike,
    *,
    engine: str = "auto",
    timeout: float | None = None,
) -> Polyhedron:
    """The irredundant description of a projection, or of a map's image.

    It does not need the polyhedron's own vertices: block elimination and a hull grown by LP take turns
    with listing them. The result trusts that the engine's exact enumerations are complete.

    Args:
        polyhedron: A polyhedron or a model, whose integrality marks are relaxed.
        onto: The variables to keep, or a map.
        engine: What enumerates.
        timeout: Seconds after which `LimitReached` is raised.

    Returns:
        The image, as a polyhedron given by its equations and facets.

    Example:
        >>> import polyverify as pv
        >>> pv.project(pv.Polyhedron.from_points([(0, 0), (2, 1), (1, 5)]), ["x1"]).rows
        (r1: x1 >= 0, r2: x1 <= 2)
    """
    source = as_polyhedron(polyhedron)
    mapping = as_map(onto) if isinstance(onto, AffineMap | dict) else AffineMap.keeping(variable_names(onto))
    require_inputs(mapping, source)
    backend(engine)
    with time_limit(timeout):
        if source.generators is None:
            image = Polyhedron(mapping.forms, image_rows(source.rows, mapping, engine))
        else:
            images = distinct_images(mapping, source.generators, source.variables)
            image = Polyhedron(mapping.forms, generators=images).facets(engine)
        rows = readable_rows(image.rows, image.variables)
    positional = source.positional and image.variables == source.variables[: len(image.variables)]
    name = f"the projection of {source.name or 'the polyhedron'}"
    return image.replace(rows=rows, name=name, positional=positional, notes=source.notes)
