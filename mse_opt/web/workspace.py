"""The only files that the page can reach: those that it was given, kept in a temporary folder."""

import hashlib
import os
import re
import shutil
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mse_opt.files import limits
from mse_opt.files.catalogs.catalog_file import shipped_catalogs
from mse_opt.files.messages import shown
from mse_opt.files.named_files import named_file, plain_name
from mse_opt.files.reading import decode, parse_toml, read_bytes, read_document
from mse_opt.files.walls.basis_file import shipped_bases
from mse_opt.model.errors import refusal
from mse_opt.web import page_limits

# One that every system can hold, and that is no device on Windows.
_FILE_NAME = re.compile(r'(?!(?:con|prn|aux|nul|com.|lpt.|conin\$|conout\$) *(?:\.|$))[^\\/:*?"<>|]+(?<![. ])', re.I)


def file_name(name: object) -> str:
    if isinstance(name, str) and name.isprintable() and len(name.encode()) <= 200 and _FILE_NAME.fullmatch(name):
        return name
    raise refusal("", f"{shown(name)} is not a plain name for a file. Rename the file, with no folder or odd sign.")


@dataclass(frozen=True)
class Project:
    """A wall file's name and text, and where the workspace keeps each file that it may name."""

    name: str
    text: str
    files: Mapping[str, Path]

    def written(self, folder: Path, text: str) -> Path:
        """Puts the files in a new folder, with `text` as the wall file, and returns that file."""
        folder.mkdir(exist_ok=True)
        for name, kept in self.files.items():
            try:
                (folder / name).hardlink_to(kept)
            except OSError:
                shutil.copyfile(kept, folder / name)
        with (folder / self.name).open("xb") as stream:
            stream.write(text.encode())
        return folder / self.name


def wall_text(text: object) -> str:
    if not isinstance(text, str) or len(text.encode()) > limits.TOML_BYTES:
        raise refusal("", f"A wall file is text of at most {limits.megabytes(limits.TOML_BYTES)}. Choose another.")
    return text.replace("\r\n", "\n")


def _named(document: Mapping[str, Any], path: Path, depth: int = 0) -> Iterator[Path]:
    """The files that a wall or a basis names."""
    catalogs, profile, place = document.get("catalogs"), document.get("profile"), "extends" if depth else "basis"
    names = [each for each in catalogs if each not in shipped_catalogs()] if isinstance(catalogs, list) else []
    names += [profile.get("file")] if isinstance(profile, dict) else []
    yield from (named_file(path.parent, each, str(path), "") for each in names if isinstance(each, str))
    if isinstance(basis := document.get(place), str) and basis.strip().lower() not in shipped_bases():
        yield (found := named_file(path.parent, basis, str(path), place))
        if depth < limits.BASIS_FILES and os.path.isfile(found):  # noqa: PTH113 (Path.is_file can raise)
            yield from _named(read_document(found), found, depth + 1)


class Workspace:
    def __init__(self, folder: Path) -> None:
        self.folder, self._bytes = folder, 0
        self._uploads: dict[str, Path] = {}

    def upload(self, data: bytes) -> str:
        """Returns the handle by which the page names the file."""
        handle = hashlib.sha256(data).hexdigest()[:32]
        if handle not in self._uploads:
            if self._bytes + len(data) > page_limits.ALL_UPLOADS_BYTES:
                most = limits.megabytes(page_limits.ALL_UPLOADS_BYTES)
                raise refusal("", f"The uploads pass the limit of {most} in all. Save the wall, and start again.")
            (self.folder / handle).write_bytes(data)
            self._uploads[handle], self._bytes = self.folder / handle, self._bytes + len(data)
        return handle

    def project(self, asked: Mapping[str, Any]) -> Project:
        name, files = file_name(asked.get("name")), asked.get("files", {})
        if not isinstance(files, dict) or len(files) > page_limits.FILES:
            raise refusal("", f"The page holds at most {page_limits.FILES} files. Remove some under Files.")
        for each, handle in files.items():
            if not isinstance(handle, str) or handle not in self._uploads:
                raise refusal(file_name(each), "This file is no longer held. Add it again under Files.")
        if len({plain_name(file_name(each)) for each in (name, *files)}) <= len(files):
            raise refusal("", "Two files of this page have the same name. Remove one under Files.")
        kept = {each: self._uploads[handle] for each, handle in files.items()}
        return Project(name, wall_text(asked.get("text")), kept)

    def opened(self, path: Path) -> dict[str, Any]:
        """A wall that the command line names, with the files that it names. A missing one is for the page to report."""
        data = read_bytes(path, limits.TOML_BYTES)
        files: dict[str, str] = {}
        for each in filter(os.path.isfile, _named(parse_toml(data, str(path)), path)):
            handle = self.upload(read_bytes(each, page_limits.UPLOAD_BYTES))
            if files.setdefault(file_name(each.name), handle) != handle:
                raise refusal(str(path), f"It names two files called {shown(each.name)}. For the page, rename one.")
        return {"name": file_name(path.name), "text": decode(data, str(path)), "files": files}
