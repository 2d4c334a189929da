"""Reads what the window has put on the disk, without its help."""
import contextlib

from gi.repository import GLib


def read_record(path):
    data = GLib.Bytes(path.read_bytes()[40:])
    return GLib.Variant.new_from_bytes(GLib.VariantType("a{sv}"), data, False)


def read_organ(project, *keys):
    """Only what the keys lead to in the first organ, as unpacking a whole one is slow."""
    value = read_record(project).lookup_value("organs").get_child_value(0)
    for key in keys:
        value = value.lookup_value(key)
    return value.unpack()


def count_autosaved_points(home):
    """A count for each piece of work that a crash would now leave behind."""
    while True:
        with contextlib.suppress(FileNotFoundError):  # a save has just made one needless
            return [read_record(index).lookup_value("points").unpack()
                    for index in home.glob(".local/state/plastifit/recovery/*/index")]
