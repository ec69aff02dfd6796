"""Prints pip constraints that hold each dependency at the minimum that pyproject.toml declares."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())["project"]
extras = project["optional-dependencies"]
modelling_libraries = [name for name in extras["test"] if name.startswith(("pulp", "pyomo"))] + extras["scip"]
for requirement in project["dependencies"] + modelling_libraries:
    print(re.sub(r"^([\w-]+)>=", r"\1==", requirement))
