"""Third-party data sets, which are found on disk or downloaded, and never shipped."""

import hashlib
import http.client
import os
import tempfile
import urllib.request
from dataclasses import dataclass
from pathlib import Path

from asm_core.errors import InputError

_MOST_BYTES = 2_000_000


@dataclass(frozen=True)
class Download:
    """A data file that can be downloaded, cached and verified by its checksum."""

    name: str
    file_name: str
    source: str  # the URL
    sha256: str
    mirror_variable: str  # the environment variable that can give another URL

    def cache_path(self) -> Path:
        base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
        return (Path(base) if base else Path.home() / ".cache") / "asm" / self.file_name

    def find(self) -> Path | None:
        """Return the file's path in ASM_DATA_DIR or else in the cache, or None if it is absent."""
        folder = os.environ.get("ASM_DATA_DIR")
        places = (
            [Path(folder, self.file_name), self.cache_path()] if folder else [self.cache_path()]
        )
        return next((place for place in places if place.is_file()), None)

    def read(self) -> bytes:
        """Return the verified bytes of the copy on this computer, without downloading."""
        path = self.find()
        if path is None:
            raise self._refusal(f"{self.name} is not on this computer yet")
        return self._checked(path.read_bytes(), str(path))

    def fetch(self) -> Path:
        """Download the file, verify its checksum, cache it, and return its path."""
        path = self.cache_path()
        address = os.environ.get(self.mirror_variable, self.source)
        try:
            with urllib.request.urlopen(address, timeout=15) as reply:
                content = self._checked(reply.read(_MOST_BYTES), "The download")
            path.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as partial:
                partial.write(content)
            Path(partial.name).replace(path)
        except (OSError, http.client.HTTPException) as error:
            raise self._refusal(f"{self.name} could not be downloaded ({error})") from None
        return path

    def _checked(self, content: bytes, origin: str) -> bytes:
        if hashlib.sha256(content).hexdigest() != self.sha256:
            raise self._refusal(f"{origin} is not {self.name}: its SHA-256 differs")
        return content

    def _refusal(self, cause: str) -> InputError:
        """Build an error that gives the cause and says how to supply the file by hand."""
        return InputError(
            f"{cause}. Save {self.source} as {self.cache_path()}, or under that name in the folder "
            "that ASM_DATA_DIR names."
        )


NETHEPT = Download(
    "NetHEPT",
    "NetHEPT.txt",
    "https://raw.githubusercontent.com/snowgy/Influence_Maximization/"
    "a7df248c01a788e110164888eaef4fb961ac9158/test_data/NetHEPT.txt",
    "4c23365d4bd6b00756cee0291a66b4c0a28613e381ae0f89f1890fc52212fe86",
    "ASM_NETHEPT_URL",
)
OFFICE = Download(
    "SocioPatterns' office log",
    "office_contacts.dat.gz",
    "https://raw.githubusercontent.com/SocioPatterns/sociopatterns.github.io/"
    "2056f9797d6f48b74c8c57d2738f5712125c135a/assets/data/workplace_InVS15_tij.dat.gz",
    "339eb090d506d750f38a2c1ac6aca76c00c55b462f9dea325933d8b7bc260871",
    "ASM_OFFICE_URL",
)
