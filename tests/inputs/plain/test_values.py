"""Numbers, text and YAML, however they are spelled or saved."""

import gzip

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from intrinsicb.errors import ConfigError
from intrinsicb.inputs.plain.text import decode, read_text
from intrinsicb.inputs.plain.values import parse_number, to_bool, to_float, to_int, to_list
from intrinsicb.inputs.plain.yaml_file import load_yaml

quick = settings(derandomize=True, max_examples=60, deadline=None, database=None)


@pytest.mark.parametrize("text", ["2.1e-9", "2.1E-09", "2.1d-9", "21e-10", "'2.1e-9'", ' "+.21D-8" '])
def test_spellings_of_a_number_agree(text):
    assert to_float(text, "A_s") == 2.1e-9


@quick
@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from("eEdD"))
def test_any_float_survives_its_text(number, letter):
    assert parse_number(f"{number:.17e}".replace("e", letter)) == number


@pytest.mark.parametrize("value", [4, 4.0, "4", "4.0", "0.4e1", np.int32(4), np.float32(4), np.array(4)])
def test_whole_numbers_become_int(value):
    assert repr(to_int(value, "n_l")) == "4"


@pytest.mark.parametrize(
    "value", [4.5, True, np.True_, "true", np.nan, "inf", "1e999", 10**400, None, [4], "4,0", "1_0", 4j]
)
def test_other_values_are_no_int(value):
    with pytest.raises(ConfigError, match=r"^n_l: "):
        to_int(value, "n_l")


def test_false_as_text_is_false():
    assert [to_bool(v, "x") for v in ("false", "F", np.False_, "True")] == [False, False, False, True]


@pytest.mark.parametrize("value", ["[100, 1000]", "[100,1000]", "100 1000", (100, 1e3), np.array([100, 1000])])
def test_forms_of_a_list_agree(value):
    assert [to_int(item, "ell") for item in to_list(value, "ell")] == [100, 1000]


def test_a_bare_comma_between_digits_is_ambiguous():
    with pytest.raises(ConfigError, match="ambiguous"):
        to_list("2,500", "ell")


@quick
@given(
    st.lists(st.text("abc =#.019\t\xb5", min_size=1), min_size=1, max_size=5),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_encodings_and_line_ends_give_the_same_text(lines, encoding, end):
    assert decode(end.join(lines).encode(encoding), "file") == "\n".join(lines)


def test_unreadable_files_name_the_cause(tmp_path):
    (tmp_path / "packed").write_bytes(gzip.compress(b"1 2\n" * 50))
    for name, cause in [("absent", "no such file"), ("", "cannot be read"), ("packed", "not plain text")]:
        with pytest.raises(ConfigError, match=cause):
            read_text(tmp_path / name)


@pytest.mark.parametrize(
    ("text", "content"),
    [
        ("# nothing\n", {}),
        ("a:\r\n\tb:\t1\r\n", {"a": {"b": 1}}),
        ("```yaml\na: 1\n```\n", {"a": 1}),
        ("l_max: 0100", {"l_max": "0100"}),
        ("a: &x {b: 1}\nc: {<<: *x, b: 2}", {"a": {"b": 1}, "c": {"b": 2}}),
    ],
)
def test_yaml_as_people_write_it(tmp_path, text, content):
    (tmp_path / "c.yaml").write_bytes(text.encode("utf-16"))
    assert load_yaml(tmp_path / "c.yaml") == content


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a:\n  H0: 1\n  H0: 2\n", "line 3: .*H0 is given twice"),
        ("a: [1\n", "not valid YAML"),
        ("a:\n\tb: 1\n  c: 2\n", "tabs and spaces"),
        ("H0 = 67\n", "key: value"),
    ],
)
def test_faulty_yaml_is_refused(tmp_path, text, message):
    (tmp_path / "c.yaml").write_text(text)
    with pytest.raises(ConfigError, match=message):
        load_yaml(tmp_path / "c.yaml")
