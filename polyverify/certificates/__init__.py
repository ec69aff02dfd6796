"""Turns what the algorithms found into certificates, and has the checker judge them."""
