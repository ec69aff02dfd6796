"""Forms, tables and documents as text, LaTeX and HTML. Users' names always stay text."""
