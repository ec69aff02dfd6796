"""What optimising over a model's integer points answers, with the evidence: optima and faces."""
