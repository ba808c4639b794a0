"""Where a ruleset's files are read from. A git revision and a results folder can stand in for the disk."""

from pathlib import Path

from curvebook import limits
from curvebook.errors import Place, nearest, refuse, short_path

FRAME = ".frame.parquet"  # ends the name of a table that was given to the Python API
SYSTEM_FILES = ("thumbs.db", "desktop.ini", ".ds_store")
LOCK_FILES = ("~$", ".~lock.")  # how Office and LibreOffice begin their names


def is_stray(path: Path) -> bool:
    """Left in a folder by Office or the system. It is nobody's work, and often cannot be read."""
    return path.name.lower() in SYSTEM_FILES or path.name.startswith((*LOCK_FILES, "._"))


class Disk:
    predates_opening = False  # its files were stored before the close that they open from was restated

    @property
    def is_live(self) -> bool:
        """Whether a folder's listing on the disk is also its listing here."""
        return type(self) is Disk

    def resolve(self, path: Path) -> Path:
        return path.resolve()

    def recorded_name(self, path: Path) -> str | None:
        """What stored results called a file, wherever they have since been moved."""
        return None

    def is_file(self, path: Path) -> bool:
        return path.is_file()

    def listed(self, folder: Path) -> list[str]:
        return sorted(path.name for path in folder.iterdir()) if folder.is_dir() else []

    def read(self, path: Path, named_at: Place) -> bytes:
        try:
            if path.stat().st_size <= limits.FILE_BYTES:
                return path.read_bytes()
        except FileNotFoundError:
            beside = [other.name for other in path.parent.iterdir()] if path.parent.is_dir() else []
            match = nearest(path.name, beside)
            fix = f"Did you mean '{match}'?" if match else "A path is relative to the file it is written in."
            raise refuse(named_at, f"there is no file {short_path(path)}. {fix}") from None
        except PermissionError:
            cause = "it is a folder" if path.is_dir() else "another program has it open, or access is denied"
            raise refuse(named_at, f"cannot read {short_path(path)}: {cause}.") from None
        except (OSError, ValueError) as error:
            cause = str(getattr(error, "strerror", None) or error)
            raise refuse(named_at, f"cannot read {short_path(path)}: {cause}.") from None
        raise refuse(Place(path), f"a file is at most {limits.FILE_BYTES / 1e9:g} GB. Split it by portfolio.")
