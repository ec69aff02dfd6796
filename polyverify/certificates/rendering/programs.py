"""The proofs about linear and integer programs, in words."""

from polyverify.certificates.rendering.parts import Renderer

RENDERERS: dict[str, Renderer] = {}
