"""Lets `pytest conformance` work in a checkout that has not been installed."""

import importlib

import pytest


def pytest_addoption(pluginmanager: pytest.PytestPluginManager) -> None:
    if not any(map(pluginmanager.has_plugin, ("fibercheck", "_fibercheck_pytest"))):
        pluginmanager.register(importlib.import_module("conformance.pytest_entry"), "fibercheck")


def pytest_ignore_collect(config: pytest.Config) -> bool | None:
    """With nothing to judge, as in `pytest .`, these files are not tests."""
    return None if config.getoption("--impl", None) else True
