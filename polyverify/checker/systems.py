"""The objects that the theorems speak of, built from p and q alone. Equation numbers are the paper's."""

from functools import cached_property

from .linear import ONE, Fact, Form, add

Rows = dict[str, Fact]
Choice = tuple[str, str, Form, Form]  # a variable that is the "min" or "max" of two forms


def minus(left: Form, *right: Form) -> Form:
    return add((1, left), *((-1, form) for form in right))


def cell_count(p: int, q: int) -> int:
    return p * q - q * (q - 1) // 2


def dense_nonzeros(p: int, q: int) -> int:
    """The nonzeros of (6), which are most of P's: a bar and a column for each cell."""
    return sum((p - j + 1) * (p - j + 2) // 2 + j * (p - j + 1) for j in range(1, q + 1))


class Systems:
    def __init__(self, p: int, q: int) -> None:
        self.p, self.q = p, q
        self.rows = range(1, p + 1)
        self.nodes = [(i, j) for i in range(p + 1) for j in range(min(i, q) + 1)]
        self.cells = [(i, j) for i, j in self.nodes if j]
        self._row = {i: [f"x_{i}_{j}" for j in range(1, min(i, q) + 1)] for i in self.rows}
        self._diagonals = {j: [f"y_d_{i - 1}_{j - 1}" for i in range(j, p + 1)] for j in range(1, q + 1)}

    def names(self, *stems: str) -> list[str]:
        return [f"{stem}_{i}_{j}" for stem in stems for i, j in self.cells]

    def at(self, stem: str, i: int, j: int) -> Form:
        """A variable of a cell. Off the grid it is 1 in column zero, and 0 above the diagonal."""
        if j == 0:
            return {ONE: 1}
        if j > min(i, self.q):
            return {}
        return {f"{stem}_{i}_{j}": 1}

    def bar(self, i: int, j: int) -> Form:
        return dict.fromkeys(self._row[i][j - 1 :], 1)

    def into_column(self, i: int, j: int) -> Form:
        """The flow on the diagonal arcs into (j,j), ..., (i,j)."""
        return dict.fromkeys(self._diagonals[j][: i - j + 1], 1)

    def down(self, i: int, j: int) -> str:
        return f"y_v_{i}_{j}" if i < self.p else f"y_t_{j}"

    def leaving(self, i: int, j: int) -> Form:
        arcs: Form = {self.down(i, j): 1}
        if i < self.p and j < self.q:
            arcs[f"y_d_{i}_{j}"] = 1
        return arcs

    def entering(self, i: int, j: int) -> Form:
        arcs: Form = {}
        if i == 0:
            arcs["y_s"] = 1
        if j < i:
            arcs[f"y_v_{i - 1}_{j}"] = 1
        if j > 0:
            arcs[f"y_d_{i - 1}_{j - 1}"] = 1
        return arcs

    @cached_property
    def arcs(self) -> list[str]:
        return ["y_s", *(arc for node in self.nodes for arc in self.leaving(*node))]

    @cached_property
    def flow_system(self) -> Rows:
        """P."""
        rows = {"flow_s": Fact({"y_s": 1, ONE: -1}, equation=True)}
        rows |= {
            f"flow_{i}_{j}": Fact(minus(self.leaving(i, j), self.entering(i, j)), equation=True)
            for i, j in self.nodes
        }
        rows |= {f"nonneg_{arc}": Fact({arc: 1}) for arc in self.arcs}
        for i, j in self.cells:
            rows[f"eq5_{i}_{j}"] = Fact({f"x_{i}_{j}": 1, f"y_d_{i - 1}_{j - 1}": -1})
            rows[f"eq6_{i}_{j}"] = Fact(self.into_column(i, j) | dict.fromkeys(self.bar(i, j), -1))
        return rows

    @cached_property
    def compact_system(self) -> Rows:
        """Pcomp."""
        at = self.at
        rows = {"eq16": Fact(minus({ONE: 1}, at("w", self.p, 1)))}
        for i, j in self.cells:
            rise = minus(at("w", i, j), at("w", i - 1, j))
            rows[f"eq14_{i - 1}_{j - 1}"] = Fact(rise)
            if i < self.p:
                rows[f"eq15_{i}_{j}"] = Fact(minus(at("w", i, j), at("w", i + 1, j + 1)))
            rows[f"eq17_{i}_{j}"] = Fact(minus(at("z", i, j), at("z", i, j + 1), rise))
            rows[f"eq18_{i}_{j}"] = Fact(minus(at("w", i, j), at("z", i, j)))
        return rows | {f"eq19_{i}": Fact(at("w", i, min(i, self.q))) for i in self.rows}

    @cached_property
    def transform(self) -> Rows:
        """The graph of (x,y) -> (z,w), as an equation `map_NAME` for each of z and w."""
        rows = {}
        for i, j in self.cells:
            for stem, summed in (("z", self.bar(i, j)), ("w", self.into_column(i, j))):
                rows[f"map_{stem}_{i}_{j}"] = Fact(
                    self.at(stem, i, j) | dict.fromkeys(summed, -1), equation=True
                )
        return rows

    @cached_property
    def inverse(self) -> Rows:
        """The graph of (z,w) -> (x,y), as an equation `map_NAME` for each of x and y."""
        at = self.at
        images: dict[str, Form] = {"y_s": {ONE: 1}}
        for i, j in self.cells:
            images[f"x_{i}_{j}"] = minus(at("z", i, j), at("z", i, j + 1))
            images[f"y_d_{i - 1}_{j - 1}"] = minus(at("w", i, j), at("w", i - 1, j))
        for i, j in self.nodes:
            images[self.down(i, j)] = minus(at("w", i, j), at("w", min(i + 1, self.p), j + 1))
        return {f"map_{name}": Fact(minus({name: 1}, image), equation=True) for name, image in images.items()}

    def row_sums(self, label: str, equation: bool = False) -> Rows:
        """1 - x(row) >= 0, or x(row) - 1 = 0."""
        sign = 1 if equation else -1
        return {
            f"{label}_{i}": Fact(add((sign, self.bar(i, 1)), (-sign, {ONE: 1})), equation) for i in self.rows
        }

    @cached_property
    def lightest(self) -> list[Choice]:
        """m_ij: the weight of the lightest shifted column that ends in (i,j), capped at 1."""
        at = self.at
        return [
            (f"m_{i}_{j}", "min", at("m", i - 1, j - 1), at("m", i - 1, j) | at("x", i, j))
            for i, j in self.cells
        ]

    @cached_property
    def sci_system(self) -> Rows:
        """Q, with all the SCIs of one bar as a single row in m."""
        rows = {f"nonneg_{name}": Fact({name: 1}) for name in self.names("x")} | self.row_sums("row_sum")
        bars = ((i, j) for i, j in self.cells if j > 1)
        return rows | {
            f"sci_{i}_{j}": Fact(minus(self.at("m", i - 1, j - 1), self.bar(i, j))) for i, j in bars
        }

    @cached_property
    def opened(self) -> list[Choice]:
        """u_ij: whether column j has a 1 in rows 1 to i."""
        return [(f"u_{i}_{j}", "max", self.at("u", i - 1, j), self.at("x", i, j)) for i, j in self.cells]

    @cached_property
    def sortedness(self) -> Rows:
        """For 0/1 matrices: at most one 1 in a row, and a 1 only after one in the previous column."""
        at = self.at
        rows = {f"sorted_{i}_{j}": Fact(minus(at("u", i - 1, j - 1), at("x", i, j))) for i, j in self.cells}
        return rows | self.row_sums("sorted_row")

    def face(self, equation: str) -> Rows:
        """The face "z_i1 = 1" of Pcomp, or the face "w_11 = 1" that the paper prints."""
        if equation == "w_11 = 1":
            return {"face_1": Fact(minus(self.at("w", 1, 1), {ONE: 1}), equation=True)}
        return {f"face_{i}": Fact(minus(self.at("z", i, 1), {ONE: 1}), equation=True) for i in self.rows}
