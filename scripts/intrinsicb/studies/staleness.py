"""Whether a file in results/ is of this config and this code.

A dataset's own record says so. A table, figure or copy has a receipt, with the records of all that it was made from.
"""

import json
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from intrinsicb.errors import ConfigError, DatasetError
from intrinsicb.storage.files import write_text
from intrinsicb.storage.record import Record, mismatch, read_record
from intrinsicb.tools.digests import digest, file_digest, source_digest

if TYPE_CHECKING:
    from intrinsicb.studies.catalogue import Catalogue


def is_dataset(path: str) -> bool:
    return path.endswith(".nc")


def points_digest(parameters: Iterable[Mapping[str, Any]], options: Mapping[str, Any]) -> str:
    """What a scan, sweep or budget records besides its model's parameters: those of its points, and their order."""
    return digest([list(parameters), options])


def _receipt_path(path: str) -> Path:
    return Path("results/.receipts", Path(path).relative_to("results")).with_suffix(f"{Path(path).suffix}.json")


def write_receipt(path: str, sources: Iterable[str], stamp: str = "") -> None:
    """For a file that has just been made from `sources`. `stamp` stands for whatever else went into it."""
    made_from = {source: read_record(source) if is_dataset(source) else file_digest(source) for source in sources}
    receipt = {"file": file_digest(path), "code": source_digest(), "stamp": stamp, "made_from": made_from}
    _receipt_path(path).parent.mkdir(parents=True, exist_ok=True)
    write_text(_receipt_path(path), json.dumps(receipt))


def _stale_record(catalogue: "Catalogue", path: str, record: Record) -> str | None:
    try:
        entry = catalogue[path]
        if (reason := mismatch(record, entry.kind, entry.parameters)) or not entry.points:
            return reason
        expected = points_digest((catalogue[point].parameters for point in entry.points()), entry.options)
    except ConfigError:
        return "is no file of this config"
    return None if record.get("points_digest") == expected else "holds other points than this config's"


def _stale_receipt(catalogue: "Catalogue", path: str, stamp: str | None) -> str | None:
    try:
        receipt = json.loads(_receipt_path(path).read_bytes())
        if receipt["file"] != file_digest(path):
            return "is not the file that the workflow wrote"
        if receipt["code"] != source_digest() or stamp not in (None, receipt["stamp"]):
            return "was made by other code, or from other files, than this run's"
        for source, record in receipt["made_from"].items():
            if is_dataset(source):
                reason = _stale_record(catalogue, source, record) if source in catalogue.entries else "is gone"
            else:
                reason = _stale_receipt(catalogue, source, None) if record == file_digest(source) else "has changed"
            if reason:
                return f"was made from a {source} that {reason}"
    except (OSError, ValueError, KeyError, TypeError):
        return "has no record of what it was made from"
    return None


def why_stale(catalogue: "Catalogue", path: str, stamp: str | None = "") -> str | None:
    """A sentence that names the file, unless it is current or does not exist. Any stamp will do for None."""
    if not Path(path).exists():
        return None
    try:
        if is_dataset(path):
            reason = _stale_record(catalogue, path, read_record(path))
        else:
            reason = _stale_receipt(catalogue, path, stamp)
    except DatasetError as error:
        return str(error)
    except OSError as error:
        reason = f"cannot be read ({error.strerror})"
    return reason and f"{path} {reason}"


def stale_neighbours(catalogue: "Catalogue", files: Collection[str]) -> list[str]:
    """What other runs have left in the folders of these files, and a reader could take for this config's."""
    folders = {Path(path).parent for path in files if path.startswith("results/") and path.count("/") <= 2}
    others = sorted(str(path) for folder in folders for path in folder.glob("*.*") if str(path) not in files)
    ours = (path for path in others if path in catalogue.entries or _receipt_path(path).exists())
    return [path for path in ours if why_stale(catalogue, path, None)]
