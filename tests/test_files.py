import os
from pathlib import Path

import pytest

from polyverify import InputError
from polyverify.runtime.files import write_lines


def test_a_failed_write_leaves_the_old_file_and_no_draft():
    write_lines("out.txt", ["old"])

    def lines():
        yield "new"
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_lines("out.txt", lines())
    assert Path("out.txt").read_text() == "old\n"
    assert os.listdir() == ["out.txt"]


@pytest.mark.parametrize("path", ["missing/out.txt", "."])
def test_an_unwritable_place_is_named(path):
    with pytest.raises(InputError, match="cannot write"):
        write_lines(path, ["text"])
