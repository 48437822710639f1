"""Files that a page loads only when it needs them: pictures, recorded views and verdicts."""

import json
import re
from base64 import b64decode
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

_INLINE_PICTURE = re.compile(r'src="data:image/(png|gif|jpeg);base64,([^"]+)"')


@dataclass(frozen=True)
class Assets:
    """Files kept under `root`, the folder of the pages. Each is named after its content."""

    root: Path

    def save(self, data: bytes, suffix: str) -> str:
        """Store a file, and return its address as seen from a page."""
        address = f"_recorded/{sha256(data).hexdigest()[:16]}.{suffix}"
        (self.root / "_recorded").mkdir(parents=True, exist_ok=True)
        (self.root / address).write_bytes(data)
        return address

    def save_data(self, data: object) -> str:
        """Store data as a script, which a page opened from a file may load but could not fetch."""
        written = json.dumps(data, separators=(",", ":"))
        return self.save(f"document.currentScript.recorded = {written};\n".encode(), "js")

    def without_pictures(self, markup: str) -> str:
        """Move inline pictures to files, which the browser loads as they come into view."""

        def moved(found: re.Match[str]) -> str:
            return f'loading="lazy" src="{self.save(b64decode(found[2]), found[1])}"'

        return _INLINE_PICTURE.sub(moved, markup)
