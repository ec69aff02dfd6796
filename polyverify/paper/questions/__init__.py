"""What a user asks of the paper's orbitopes: members, optima, proofs and listings."""
