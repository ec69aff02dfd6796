"""Finds the 0/1 matrices of a model whose columns are interchangeable, from its structure alone.

graph       the model as a weighted graph, whose automorphisms are the model's symmetries
refinement  colour refinement that can be undone
swaps       the search for a symmetry that exchanges given variables, and its exact confirmation
detection   from swaps to matrices that do not interfere
ordering    the order of a matrix's rows
"""
