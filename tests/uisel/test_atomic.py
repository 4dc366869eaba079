import os
from pathlib import Path

import pytest

from uisel.atomic import replace_all, replacing


def test_a_failure_while_writing_leaves_the_old_file_whole(tmp_path):
    path = tmp_path / "file"
    path.write_text("old")
    with pytest.raises(OSError, match="file"), replacing(path) as file:
        file.write(b"new")
        raise OSError(28, "No space left on device")
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("file", "old")]


def test_a_link_is_followed_and_permissions_are_kept(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(0o600)
    link.symlink_to(target)
    with replacing(link) as file:
        file.write(b"new")
    assert (link.is_symlink(), target.read_text(), target.stat().st_mode & 0o777) == (True, "new", 0o600)


def test_a_device_is_written_in_place():
    with replacing(Path(os.devnull)) as file:
        file.write(b"gone")
    assert Path(os.devnull).is_char_device()


@pytest.mark.parametrize("stop", [KeyboardInterrupt, SystemExit])
@pytest.mark.parametrize("during", ["os.fsync", "shutil.copymode", "pathlib.Path.replace"])
def test_a_process_that_is_stopped_leaves_no_draft(tmp_path, monkeypatch, stop, during):
    def stopped(*_):
        raise stop

    (path := tmp_path / "file").write_text("old")
    monkeypatch.setattr(during, stopped)
    with pytest.raises(stop), replacing(path) as file:
        file.write(b"new")
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("file", "old")]


def test_no_file_of_several_is_replaced_if_one_cannot_reach_the_disk(tmp_path, monkeypatch):
    paths = [tmp_path / name for name in "abc"]
    replace_all(dict.fromkeys(paths, b"old"))
    failures = [OSError(28, "No space left on device")]

    def fsync(descriptor):
        if failures:
            raise failures.pop()

    monkeypatch.setattr("os.fsync", fsync)
    with pytest.raises(OSError, match="No space"):
        replace_all(dict.fromkeys(paths, b"new"))
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == dict.fromkeys(paths, b"old")
