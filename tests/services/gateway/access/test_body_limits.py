import json

from hypothesis import given
from hypothesis import strategies as st

from services.gateway.access.body_limits import MAX_NESTING, is_too_deep

AWKWARD = st.text('[]{}"\\a', max_size=8)


@given(
    st.lists(st.tuples(st.booleans(), AWKWARD), min_size=MAX_NESTING - 2, max_size=MAX_NESTING + 2)
)
def test_nesting_is_counted_as_a_parser_would_whatever_the_strings_hold(levels):
    value = "[" * 40
    for is_list, text in levels:
        value = [text, value] if is_list else {text: value}
    assert is_too_deep(json.dumps(value).encode()) == (len(levels) > MAX_NESTING)
