"""The proof that sorting interchangeable columns keeps an optimum, in words."""

from polyverify.certificates.rendering.parts import Renderer

RENDERERS: dict[str, Renderer] = {}
