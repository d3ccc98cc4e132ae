"""A fiducial model with the intrinsic sources, in a cosmology where CAMB fails."""

import pytest

import intrinsicb
from intrinsicb.inputs.config.study import resolve_study
from intrinsicb.settings.keys import Settings
from intrinsicb.studies.plan import Plan
from support.running import TINY, rules_in, snakemake

CONFIG = TINY | {"sources": "intrinsic", "cosmology": {"Y_p": 0}}


def test_targets_leave_out_what_cannot_be_had_and_say_so(tmp_path):
    planned = rules_in(snakemake(tmp_path, "--dry-run", "all", "beyond", "publish", config=CONFIG))
    assert {"plot_intrinsic", "plot_fig1_combined_green"} <= set(planned)
    assert not [rule for rule in planned if "vegas" in rule or "three_point" in rule]

    figures = [f"results/figures/{name}.png" for name in ("fig8_spectrum", "source_groups")]
    output = snakemake(tmp_path, "spectrum", "claims", *figures, config=CONFIG)
    for text in ("vegas: has no effect", "CAMB failed to give cl_bb_lensing", "no equivalent r", "No verdicts"):
        assert text in output
    spectrum = intrinsicb.load(tmp_path / "results/fiducial/spectrum.nc")
    assert (spectrum.cl_bb > 0).all() and "r_equivalent" not in spectrum
    assert "CAMB failed" in (tmp_path / "results/claims.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("target", ["fiducial/three_point.nc", "figures/vegas_check.png"])
def test_asking_for_it_is_refused_before_any_work(tmp_path, target):
    assert "sources: intrinsic" in snakemake(
        tmp_path, f"results/{target}", config={"sources": "intrinsic"}, succeeds=False
    )
    assert not (tmp_path / "results").exists()


def test_variants_take_the_presets_of_their_own_sources():
    from_paper, from_intrinsic = (Plan(resolve_study({"sources": name})) for name in ("all", "intrinsic"))
    assert from_intrinsic.runs["beyond/all"].settings == Settings()
    assert from_paper.runs["beyond/intrinsic"].settings == from_intrinsic.fiducial
    assert from_intrinsic.fiducial.numerics.eta_fs > 4 * Settings().numerics.eta_fs
