"""Parameter files for the tests of `inputs`."""

from intrinsicb.inputs.config.model import resolve_model


def text_of(keys):
    return "".join(f"{key} = {value}\n" for key, value in keys.items() if value is not None)


def resolve_file(folder, keys, **further):
    """The settings and notes of a file with these keys."""
    path = folder / "model.ini"
    path.write_text(text_of(keys), encoding="utf-8")
    return resolve_model({"cosmology": {"file": path, **further}})


def told(notes, warning=None):
    """The text of the notes: all, or only the warnings, or only the others."""
    return "\n".join(note.text for note in notes if warning in (None, note.warning))
