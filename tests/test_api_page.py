import doctest
import inspect
import re

import pytest

import fjsst
from tests.api_page import PAGE, entries, page, parameters, public, sections

PUBLIC = public()
# Only fjsst makes these, so what a reader needs is their attributes and methods.
NOT_CONSTRUCTED = {"fjsst.ComparisonReport"}


def test_the_page_is_current():
    assert PAGE.read_text("utf-8") == page(), "Run: make docs"


@pytest.mark.parametrize("name", sorted(PUBLIC.keys() - NOT_CONSTRUCTED))
def test_every_parameter_is_described(name):
    parts = sections(PUBLIC[name])
    described = entries(f"{parts.get('Parameters', '')}\n{parts.get('Attributes', '')}")
    names = {word for key, meaning in described.items() if meaning for word in re.split(r"\W", key)}
    assert parts[""]
    assert {parameter.name for parameter in parameters(PUBLIC[name])} <= names


def test_generate_describes_each_of_its_settings():
    text = inspect.getdoc(fjsst.generate)
    assert [name for name in vars(fjsst.io.GeneratorSettings()) if name not in text] == []


@pytest.mark.parametrize("name", PUBLIC)
def test_the_example_runs_as_shown(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    source = sections(PUBLIC[name]).get("Examples", "")
    example = doctest.DocTestParser().get_doctest(source, {"fjsst": fjsst}, name, None, 0)
    options = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    failed, attempted = doctest.DocTestRunner(verbose=False, optionflags=options).run(example)
    assert attempted
    assert not failed
