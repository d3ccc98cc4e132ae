"""Tables of x_e(z)."""

import math

import pytest

from intrinsicb.errors import ConfigError
from intrinsicb.inputs.config.model import resolve_model
from intrinsicb.inputs.config.study import resolve_study
from intrinsicb.inputs.x_e.table import read_xe_table

ROWS = [(float(z), round(2e-4 + 1.0793 / (1 + math.exp((1300 - z) / 70)), 8)) for z in range(0, 3201, 25)]


def lines(rows=ROWS, form="{} {}"):
    return "".join(form.format(*row) + "\n" for row in rows)


@pytest.fixture
def write(tmp_path):
    def write(text, encoding="utf-8"):
        path = tmp_path / "x_e $(table).dat"
        path.write_bytes(text.encode(encoding))
        return path

    return write


FORMS = {
    "recfast": "   z    x_e\n" + lines(ROWS[::-1], "  {:8.2f}   {:.10f}"),
    "further columns": "# z Xe Tm\n" + lines(ROWS[::-1], "{:.8E} {:.8E} 3.0-100"),
    "fortran": lines(form="{:.8e} {:.8e} ! row").replace("e", "D"),
    "title": "Recfast 1.5\n\n" + lines().replace("\n", "\r\n\r\n"),
    "csv": "z,x_e\n" + lines(form="{},{},") + ",,\n",
    "quoted": lines(form='"{}","{}"').replace(".", ","),
    "semicolons": lines(form="{};{}").replace(".", ","),
    "tabs": lines(form="{}\t{}").replace(".", ","),
    "empty columns": lines(form=",{},,{}"),
    "repeated row": lines(ROWS + ROWS[-1:]),
    "CLASS 3": "# z_rec and x_e\n# 1:scale factor a  2:z  3:conf. time [Mpc]  4:x_e  5:kappa' [Mpc^-1]\n"
    + lines([(1 / (1 + z), z, 14150 / (1 + z), x) for z, x in ROWS], "{} {} {} {} 0.1"),
    "CLASS 2": "#    1:z    2:conf. time [Mpc]    3:x_e\n" + lines(form="{} 300 {}"),
    "pandas": ",z,x_e\n" + lines([(n, *row) for n, row in enumerate(ROWS)], "{},{},{}"),
    "R": '"z" "Xe"\n' + lines([(n + 1, *row) for n, row in enumerate(ROWS)], '"{}" {} {}'),
    "x_e first": "x_e,z\n" + lines(form="{1},{0}"),
    "words and units": "T_m [K];Free electron fraction;Redshift\n" + lines(form="3;{1};{0}"),
    "words with tabs": "matter temperature\tRedshift z\t$x_e(z)$\n" + lines(form="3\t{}\t{}"),
    "an unnamed last column": "# z x_e\n" + lines(form="{} {} 3000"),
    "a label before the names": "# columns: z x_e\n" + lines(form="{} {} 3000"),
    "a name with a word of titles": '"z","T of matter","x_e"\n' + lines(form="{},3,{}"),
    "the same between spaces": '"z" "T of matter" "x_e"\n' + lines(form="{} 3 {}"),
    "a comment after the names": "z T x_e  # as of today, from HyRec\n" + lines(form="{} 3 {}"),
    "the same in a comment": "# z, T, x_e # by HyRec\n" + lines(form="{}, 3, {}"),
    "a comma in a name": 'z,T,"x_e, total"\n' + lines(form="{},3,{}"),
    "the total beside a part": 'z,"x_e, helium","x_e, total"\n' + lines(form="{},0.1,{}"),
    "a remark in a name": 'z;T;"x_e, from HyRec"\n' + lines(form="{};3;{}"),
    "a header quoted as a whole": '"z,T,x_e"\n' + lines(form="{},3,{}"),
    "the same with quotes inside": '"z,""T, in K"",x_e",,\n' + lines(form="{},3,{}"),
    "a title with the names": "# x_e against z\n" + lines(form="{} {} 3000"),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_every_form_gives_the_same_numbers(write, form, encoding):
    assert list(zip(*read_xe_table(write(FORMS[form], encoding)), strict=True)) == ROWS


FAULTS = {
    "0 to 2475, is too short": lines(ROWS[:100]),
    "500 to 3200, is too short": lines(ROWS[20:]),
    "too sparse": lines(ROWS[::8]),
    "swapped": lines(form="{1} {0}"),
    "scale factor": lines([(1 / (1 + z), x) for z, x in ROWS]),
    r"1 \+ z": "# 1+z x_e\n" + lines(),
    "unphysical": lines([(z, 100 * x) for z, x in ROWS]),
    "no history of recombination": lines([(z, 1.1 - x) for z, x in ROWS]),
    "out of order": lines([*ROWS, ROWS[50]]),
    "line 130: expected two finite": lines() + "3300 nan\n",
    "line 1: expected two finite": "3225 nan\n" + lines(ROWS[::-1]),
    "line 2: expected two finite": "n,x_e,z\n0,nan,0\n" + lines(ROWS[1:], "1,{1},{0}"),
    "cut short": lines(form="{} {} 5") + "3300 1.0",
    "ambiguous": lines([(f"{z:,.0f}", x) for z, x in ROWS], "{};{}"),
    "thousands": lines([(f"{z:,.1f}", x) for z, x in ROWS[::-1]], "{};{}"),
    "fewer than two rows": "z x_e\n",
}


@pytest.mark.parametrize("message", FAULTS)
def test_faulty_tables_name_the_cause(write, message):
    with pytest.raises(ConfigError, match=rf"^recombination\.table: .*dat\b.*{message}"):
        resolve_model({"recombination": {"table": write(FAULTS[message])}})


def test_the_setting_follows_the_numbers_not_the_bytes(write, monkeypatch):
    def resolved(text):
        path = write(text)
        monkeypatch.chdir(path.parent)
        return resolve_model({"recombination": {"table": path.name}})[0].recombination

    first = resolved(lines())
    assert first.table == str(write("").resolve())
    assert first == resolved(FORMS["csv"]) != resolved(lines(ROWS[1:]))


def test_version_and_table_replace_each_other(write):
    table, version = {"table": write(lines())}, {"version": "1.4"}
    for first, last in [(table, version), (version, table), (table, {"table": None})]:
        expected = resolve_model({"recombination": last})
        assert resolve_model({"recombination": first}, {"recombination": last}) == expected
    with pytest.raises(ConfigError, match="keep one"):
        resolve_model({"recombination": table | version})


def test_a_table_cannot_be_perturbed(write):
    with pytest.raises(ConfigError, match="sources: perturbed_recombination"):
        resolve_model({"recombination": {"table": write(lines())}, "sources": "complete_collision"})


def test_reionization_in_a_table_is_noted(write):
    (note,) = resolve_model({"recombination": {"table": write(lines([(0, 1.16), *ROWS[1:]]))}})[1]
    assert "includes reionization" in note.text
    assert not note.warning


@pytest.mark.parametrize(
    ("layer", "text"),
    [({"cosmology": {"Y_p": 0.3}}, "Y_p = 0.3"), ({"sweep": {"H0": [60]}}, "not follow H0")],
)
def test_a_table_of_another_cosmology_is_warned_of(write, layer, text):
    (note,) = resolve_study({"recombination": {"table": write(lines())}}, layer).notes
    assert note.warning
    assert text in note.text
