"""What tables of results share: saving as text, and showing in a notebook."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator

from polyverify.display.tables import Table

TABLE_ENDINGS = (".json", ".md", ".tex", ".txt")


class Listing(ABC):
    @abstractmethod
    def table(self) -> Table: ...

    @abstractmethod
    def json(self) -> Iterator[str]: ...

    def table_lines(self, ending: str) -> Iterator[str]:
        table = self.table()
        writers: dict[str, Callable[[], Iterator[str]]]
        writers = {".json": self.json, ".md": table.markdown, ".tex": table.latex, ".txt": table.text}
        return writers[ending]()

    def __repr__(self) -> str:
        return repr(self.table())

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()
