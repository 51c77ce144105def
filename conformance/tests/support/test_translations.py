from string import Formatter

import pytest

from tools.translations import PACKAGE, needed_templates, translations


def placeholders(template):
    try:
        return {(name, spec) for _, name, spec, _ in Formatter().parse(template) if name and name.isidentifier()}
    except ValueError:
        return set()


@pytest.mark.parametrize(
    ("catalogue", "templates"),
    [pytest.param(*item, id=item[0].relative_to(PACKAGE).as_posix()) for item in needed_templates().items()],
)
def test_catalogue_translates_exactly_what_the_source_says(catalogue, templates):
    chinese = translations(catalogue)
    assert [template for template in templates if not chinese.get(template)] == []
    assert sorted(set(chinese) - set(templates)) == []
    assert [template for template in templates if placeholders(template) != placeholders(chinese[template])] == []
