"""Check claims about polytopes in exact arithmetic, with certificates and counterexamples."""

__version__ = "0.1.0"
