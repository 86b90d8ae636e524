from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def in_project(monkeypatch):
    """Lets tests name the files in examples/ as the manual does."""
    monkeypatch.chdir(Path(__file__).parents[2])
