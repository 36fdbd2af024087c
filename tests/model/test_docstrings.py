import doctest
import inspect

import pytest

from fjsst import model

PUBLIC = [
    name
    for name, value in vars(model).items()
    if name in model.__all__ and (inspect.isclass(value) or inspect.isfunction(value))
]


@pytest.mark.parametrize("name", PUBLIC)
def test_parameters_are_listed_and_the_example_runs_on_its_own(name):
    text = inspect.getdoc(getattr(model, name))
    example = doctest.DocTestParser().get_doctest(text, {}, name, None, 0)
    failed, attempted = doctest.DocTestRunner(verbose=False).run(example)
    assert "Parameters\n---" in text
    assert attempted
    assert not failed
