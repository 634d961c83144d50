from typing import Annotated

import pytest
from pydantic import Field

from bridgewaves import InputError
from bridgewaves.certificate.validation import Model, Real, validated


class Sample(Model):
    numbers: Annotated[tuple[Real, ...], Field(min_length=1)]


def test_a_refused_item_does_not_also_make_its_list_too_short():
    with pytest.raises(InputError, match=r'^numbers\.0: a real number is written as text, such as "1\.3"$'):
        validated(Sample, {"numbers": [1]})


def test_a_misspelt_key_is_matched_in_any_case():
    with pytest.raises(InputError, match="did you mean a.Numbers"):
        validated(Sample, {"numbers": ["1"], "NUMBER": 1}, ["a.Numbers"])
