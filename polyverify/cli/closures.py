"""closure."""

from polyverify.cli.options import Commands


def declare(commands: Commands) -> None:
    pass
