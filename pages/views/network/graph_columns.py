"""The roles of a graph file's columns, and the parsing options that change one."""

from collections.abc import Mapping

from pages.setup import uploads
from pages.setup.uploads import Upload
from pages.widgets.column_table import ShownColumn, show_columns

_ROLES = {
    "source": "Person",
    "target": "Contact",
    "probability": "Chance",
    "count": "Count",
    "product": "Product name",
    "time": "Time",
    "detail": "Name or address",
    "tie": "0 or less is no tie",
    "direction": "In or out",
    "ignored": "Ignored",
}
_ONE_COLUMN = ("source", "product", "tie", "time")  # roles that only one column can have


def show_roles(upload: Upload) -> None:
    """Draw the file's first rows, with a control for each column's role."""
    reading = upload.reading
    columns = [
        ShownColumn(name, role, [row[place] for row in reading.preview])
        for place, (name, role) in enumerate(zip(reading.columns, reading.roles, strict=True))
    ]
    # No parsing option sets the role "direction", so it is listed only where it was detected.
    roles = {r: label for r, label in _ROLES.items() if r != "direction" or r in reading.roles}
    show_columns("role", columns, roles, _change)


def _change(name: str, role: str) -> None:
    """Parse the upload again, with this role for the named column."""
    upload = uploads.upload()
    if upload is None or name not in upload.reading.columns:  # another file has come since
        return
    roles = dict(zip(upload.reading.columns, upload.reading.roles, strict=True))
    options = uploads.options_of(upload.overrides)
    usual = "contacts" if upload.reading.network.origin.unit else None
    changes = options_for(roles, name, role, options.conversion or usual)
    if upload.reading.format == "adjacency":  # or naming a column would make it a table
        changes["format"] = "adjacency"
    if options.period and not changes["time"]:
        changes["period"] = None
    uploads.read_again(upload.file, changes)


def options_for(
    roles: Mapping[str, str], name: str, role: str, conversion: str | None
) -> dict[str, object]:
    """Return the parsing options that give the named column this role.

    The other columns keep their roles where they can.
    """
    was, after = roles[name], dict(roles)

    def having(wanted: str) -> list[str]:
        return [column for column, each in after.items() if each == wanted]

    if role in _ONE_COLUMN or (was, role) == ("source", "target"):
        for other in having(role)[:1]:
            after[other] = was if was in ("source", "target") else "ignored"
    after[name] = role
    if role == "count":
        conversion = conversion or "share"
    elif not having("count"):
        conversion = None
    targets, counts = having("target"), having("count") if conversion else []
    return {
        **{each: having(each) for each in _ONE_COLUMN},
        "target": None,
        "targets": targets,
        "probabilities": having("probability") + counts,
        # With no source or no target, the parser needs the ignored columns to find another.
        "ignore": having("ignored")
        if targets and having("source")
        else ([name] if role == "ignored" else []),
        "details": having("detail"),
        "conversion": conversion,
    }
