"""The reference cases that are made from DHS's model survey."""

import importlib.util
import re
import sys
import warnings
from functools import cache
from pathlib import Path

from dhs_ingest.sources.dhs import variables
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
    """Without the many columns that neither we nor the cases use, which pandas is slow to write."""
    with warnings.catch_warnings(action="ignore"):
        women, labels = maker(name).model_survey()
    scripts = [Path(one.__file__).read_text(encoding="utf-8") for one in (maker(name), maker())]
    words = set(re.findall(r"\w+", " ".join(scripts)))
    unused = [
        column
        for column in women.filter(regex=r"^v[1-6]|_(0[2-9]|[12]\d)$")
        if column not in words and column not in variables.WOMEN
    ]
    return women.drop(columns=unused), {k: v for k, v in labels.items() if k not in unused}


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
