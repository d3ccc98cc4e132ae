"""A target leaves out what the config takes away."""

from intrinsicb.studies import targets
from support.running import catalogue_of


def test_spectrum_leaves_the_comparison_of_every_model():
    files = targets.spectrum(catalogue_of(models={"other": {}}))
    assert {"results/fiducial/comparison.nc", "results/other/comparison.nc"} <= set(files)


def test_an_intrinsic_model_has_no_vegas_and_no_three_point_function():
    catalogue = catalogue_of(sources="intrinsic", models={"paper_like": {"sources": "all", "vegas": {"seed": 2}}})
    files = [*targets.paper(catalogue), *targets.beyond(catalogue), *targets.published(catalogue)]
    assert [path for path in files if "vegas" in path or "three_point" in path] == ["results/paper_like/vegas.nc"]
    assert {"results/figures/intrinsic.png", "results/figures/fig1_combined_green.png"} <= set(files)


def test_a_sweep_of_the_depth_needs_no_reionized_model():
    assert not any("fiducial" in path for path in targets.reionization(catalogue_of(sweep={"tau_reio": [0, 0.05]})))
    assert "results/fiducial/reionization.nc" in targets.reionization(
        catalogue_of(sweep={"n_s": [0.9]})
    )  # to refuse it
