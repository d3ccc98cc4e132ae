"""The digest of the source."""

from intrinsicb.tools.digests import source_digest


def test_it_follows_every_module_and_nothing_else(tmp_path):
    def with_file(name, text=""):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
        return source_digest.__wrapped__(tmp_path)

    digests = [with_file("a.py"), with_file("deep/down/b.py"), with_file("deep/down/b.py", "x = 1")]
    assert len(set(digests)) == 3
    assert {with_file(name) for name in ("_workflow/scripts/figure.py", "__pycache__/a.pyc", ".#a.py")} == {digests[-1]}
