"""The Chvátal-Gomory and lift-and-project closures of a model, round by round. See docs/closures.md."""
