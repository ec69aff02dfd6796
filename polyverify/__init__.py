"""Check claims about polytopes in exact arithmetic, with certificates and counterexamples.

The names below, with `polyverify.testing`, `polyverify.gallery`, `polyverify.plots` and
`polyverify.checker`, are the public interface. Each is imported on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from polyverify.certificates.comparisons import are_equal as are_equal
    from polyverify.certificates.comparisons import is_bijection as is_bijection
    from polyverify.certificates.comparisons import is_subset as is_subset
    from polyverify.certificates.comparisons import project as project
    from polyverify.certificates.comparisons import projects_onto as projects_onto
    from polyverify.certificates.document import Certificate as Certificate
    from polyverify.certificates.document import check as check
    from polyverify.certificates.facets import certify_facets as certify_facets
    from polyverify.certificates.integrality import is_integral as is_integral
    from polyverify.certificates.points import lift as lift
    from polyverify.certificates.points import optimize as optimize
    from polyverify.certificates.theorems import prove as prove
    from polyverify.claims.listings import facets as facets
    from polyverify.claims.listings import formulation as formulation
    from polyverify.claims.listings import vertices as vertices
    from polyverify.claims.sweeps.sweep import load_sweep as load_sweep
    from polyverify.claims.sweeps.sweep import sweep as sweep
    from polyverify.claims.verification import verify as verify
    from polyverify.errors import EngineError as EngineError
    from polyverify.errors import InputError as InputError
    from polyverify.errors import LimitReached as LimitReached
    from polyverify.formats.listings import facet_table as facet_table
    from polyverify.formats.listings import vertex_table as vertex_table
    from polyverify.formats.maps import read_map as read_map
    from polyverify.formats.matrices import read_matrix as read_matrix
    from polyverify.formats.polyhedra import read_polyhedron as read_polyhedron
    from polyverify.formats.polyhedra import write_polyhedron as write_polyhedron
    from polyverify.limits import time_limit as time_limit
    from polyverify.orbitopes.definition import orbitope as orbitope
    from polyverify.orbitopes.definition import vertex_count as vertex_count
    from polyverify.orbitopes.facets import facet_count as facet_count
    from polyverify.orbitopes.formulations import compact_projection as compact_projection
    from polyverify.orbitopes.formulations import from_compact as from_compact
    from polyverify.orbitopes.formulations import to_compact as to_compact
    from polyverify.polyhedra.affine import AffineMap as AffineMap
    from polyverify.polyhedra.expressions import Row as Row
    from polyverify.polyhedra.expressions import total as total
    from polyverify.polyhedra.model import Model as Model
    from polyverify.polyhedra.polyhedron import Polyhedron as Polyhedron
    from polyverify.polyhedra.verdict import Verdict as Verdict

_MODULES = {
    "certificates.document": "Certificate check",
    "certificates.facets": "certify_facets",
    "certificates.comparisons": "are_equal is_bijection is_subset project projects_onto",
    "certificates.integrality": "is_integral",
    "certificates.points": "lift optimize",
    "certificates.theorems": "prove",
    "claims.listings": "facets formulation vertices",
    "claims.sweeps.sweep": "load_sweep sweep",
    "claims.verification": "verify",
    "errors": "EngineError InputError LimitReached",
    "formats.listings": "facet_table vertex_table",
    "formats.maps": "read_map",
    "formats.matrices": "read_matrix",
    "formats.polyhedra": "read_polyhedron write_polyhedron",
    "limits": "time_limit",
    "orbitopes.definition": "orbitope vertex_count",
    "orbitopes.facets": "facet_count",
    "orbitopes.formulations": "compact_projection from_compact to_compact",
    "polyhedra.affine": "AffineMap",
    "polyhedra.expressions": "Row total",
    "polyhedra.model": "Model",
    "polyhedra.polyhedron": "Polyhedron",
    "polyhedra.verdict": "Verdict",
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}
__all__ = sorted(_HOMES)


def __dir__() -> list[str]:
    return __all__


def _lazily(name: str) -> Any:
    if name in ("checker", "gallery", "plots", "testing"):
        return import_module(f"polyverify.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'polyverify' has no attribute {name!r}")
    return getattr(import_module(f"polyverify.{_HOMES[name]}"), name)


if not TYPE_CHECKING:  # A type checker should still notice a misspelt name.
    __getattr__ = _lazily
