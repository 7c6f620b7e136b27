"""The reference cases that are made from DHS's model survey."""

import importlib.util
import sys
import warnings
from functools import cache

from tests.support import shared


@cache
def maker(name="make_more_cases"):
    spec = importlib.util.spec_from_file_location(name, shared(f"{name}.py", "cases"))
    module = importlib.util.module_from_spec(spec)
    sys.modules[name] = module  # The field cases import the others' helpers.
    if name == "make_field_cases":
        maker()
    spec.loader.exec_module(module)
    return module


@cache
def _model_survey(name):
    with warnings.catch_warnings(action="ignore"):
        return maker(name).model_survey()


def model_survey(name="make_more_cases"):
    women, labels = _model_survey(name)
    return women.copy(), {column: dict(own) for column, own in labels.items()}


def write(case, root, name="make_more_cases"):
    """Write a case, once, and give its folder."""
    if not (folder := root / case).exists():
        folder.mkdir()
        with warnings.catch_warnings(action="ignore"):
            maker(name).CASES[case](*model_survey(name), folder)
    return folder
