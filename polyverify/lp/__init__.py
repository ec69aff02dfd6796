"""Exact linear and integer programming. HiGHS proposes, and exact arithmetic decides."""
