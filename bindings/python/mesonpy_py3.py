"""meson-python as the build back end, with its wheel tagged for every version of Python 3.

meson-python takes any compiled file in a package for an extension module, and so ties the wheel to
the Python that built it. Ours is a plain C library, which ctypes loads.
"""
import base64
import hashlib
import importlib
import pathlib
import re
import zipfile
from typing import Any

mesonpy = importlib.import_module("mesonpy")


def __getattr__(hook: str) -> Any:
    return getattr(mesonpy, hook)


def get_requires_for_build_wheel(config_settings: Any = None) -> list[str]:
    """The same as for a source archive. The wheel has no search paths for patchelf to mend."""
    return list(mesonpy.get_requires_for_build_sdist(config_settings))


def _record_line(name: str, content: bytes) -> bytes:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}".encode()


def _retag(contents: dict[str, bytes], tag: str) -> None:
    """Changes the tag in the file WHEEL, and that file's hash in RECORD."""
    wheel = next(name for name in contents if name.endswith(".dist-info/WHEEL"))
    record = wheel.removesuffix("WHEEL") + "RECORD"
    old_line = _record_line(wheel, contents[wheel])
    contents[wheel] = re.sub(rb"(?m)^Tag: .*$", f"Tag: {tag}".encode(), contents[wheel])
    contents[record] = contents[record].replace(old_line, _record_line(wheel, contents[wheel]))


def build_wheel(wheel_directory: str, config_settings: Any = None,
                metadata_directory: str | None = None) -> str:
    name = mesonpy.build_wheel(wheel_directory, config_settings, metadata_directory)
    built = pathlib.Path(wheel_directory, name)
    with zipfile.ZipFile(built) as archive:
        members = archive.infolist()
        contents = {member.filename: archive.read(member) for member in members}
    built.unlink()

    release, _, _, platform = built.stem.rsplit("-", 3)
    tag = f"py3-none-{platform}"
    _retag(contents, tag)
    retagged = built.with_name(f"{release}-{tag}.whl")
    with zipfile.ZipFile(retagged, "w") as archive:
        for member in members:
            archive.writestr(member, contents[member.filename], zipfile.ZIP_DEFLATED)
    return retagged.name
