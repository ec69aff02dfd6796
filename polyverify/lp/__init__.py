"""Exact linear programming. HiGHS proposes, and exact arithmetic decides."""
