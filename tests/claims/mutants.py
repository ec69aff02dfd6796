"""The paper's objects with one of them changed."""

from polyverify.paper.claims.paper_objects import PaperObjects

P, Q = 4, 3


def mutated(p=P, q=Q, **objects):
    subject = PaperObjects(p, q)
    for name, mutate in objects.items():
        setattr(subject, name, mutate(getattr(subject, name)))
    return subject


def witness_of(verdict):
    assert verdict.verdict == "refuted"
    return verdict.counterexample
