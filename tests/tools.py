"""Tests that need a program or font from outside Python."""

import os

import pytest


def require(present, packages):
    """Skips with the install command, or fails where `.ci/run` should have installed the packages."""
    if not present:
        stop = pytest.fail if os.environ.get("MAGPEN_REQUIRE_TOOLS") else pytest.skip
        stop(f"needs: apt-get install {packages}")
