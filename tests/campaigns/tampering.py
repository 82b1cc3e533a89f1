"""Saved campaigns with a part changed."""

import io
import json
import zipfile
from pathlib import Path

VERSION_1 = Path(__file__).parent / "version-1.campaign"  # never write this file again
VERSION_2 = VERSION_1.with_name("version-2.campaign")  # nor this
VERSION_3 = VERSION_1.with_name("version-3.campaign")  # nor this


def rewritten(name, change, file=VERSION_1):
    buffer = io.BytesIO()
    with zipfile.ZipFile(file) as old, zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as new:
        for member in old.namelist():
            content = change(old.read(member)) if member == name else old.read(member)
            if content is not None:
                new.writestr(member, content)
    return buffer.getvalue()


def with_value(name, path, value, file=VERSION_1):
    def change(content):
        whole = part = json.loads(content)
        for key in path[:-1]:
            part = part[key]
        part[path[-1]] = value
        return json.dumps(whole)

    return rewritten(name, change, file)


def paths(value, path=()):
    parts = (
        value.items()
        if isinstance(value, dict)
        else enumerate(value[:2])
        if isinstance(value, list)
        else ()
    )
    for key, part in parts:
        yield (*path, key)
        yield from paths(part, (*path, key))
