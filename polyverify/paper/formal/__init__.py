"""The Coq proofs of the paper for all p and q, and their runner."""
