"""Builds the wheel from the archive's files, as PEP 517 asks.

It uses the standard library alone, since pip can fetch no build tool without an index, and a new environment has none.
"""

import base64
import hashlib
import os
import shutil
import subprocess
import sysconfig
import tomllib
import zipfile
from pathlib import Path
from xml.etree import ElementTree

CLI = Path(__file__).resolve().parents[2]
STAGE = CLI / "target" / "dist"
NEEDS = (
    "life-dmri is built from a clone of the whole project, with a JDK 25 and Maven. Install them, as with"
    " 'apt install openjdk-25-jdk-headless maven' or 'brew install openjdk@25 maven', and set JAVA_HOME if that JDK"
    " is in an unusual folder. A wheel that was built elsewhere needs neither."
)


class UnsupportedOperation(Exception):
    """Tells a frontend to build the wheel straight from the clone."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation(NEEDS)


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    _build_archive()
    version = ElementTree.parse(CLI / "pom.xml").findtext("{*}parent/{*}version")
    tag = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
    name = f"life_dmri-{version}-{tag}.whl"
    about = f"life_dmri-{version}.dist-info"
    record = f"{about}/RECORD,,\n"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:

        def add(member: str, data: bytes, mode: int = 0o644) -> str:
            entry = zipfile.ZipInfo(member)
            entry.external_attr = (0o100000 | mode) << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
            digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
            return f"{member},sha256={digest},{len(data)}\n"

        for member, file in _files().items():
            is_program = file.parent.name == "bin" or file.name == "jspawnhelper"
            record += add(member, file.read_bytes(), 0o755 if is_program else 0o644)
        record += add("life_dmri_program/lib/life.time", b"%d" % (STAGE / "lib" / "life.jar").stat().st_mtime)
        for member, text in _metadata(str(version), tag).items():
            record += add(f"{about}/{member}", text.encode())
        add(f"{about}/RECORD", record.encode())
    return name


def _build_archive() -> None:
    maven = shutil.which("mvn")
    if maven is None:
        raise SystemExit("Maven was not found. " + NEEDS)
    environment = dict(os.environ)
    if environment.get("LIFE_JAVA_HOME"):
        environment["JAVA_HOME"] = environment["LIFE_JAVA_HOME"]
    environment["MAVEN_OPTS"] = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC " + environment.get("MAVEN_OPTS", "")
    command = [maven, "-B", "-q", "-Dquick", "-Dmaven.test.skip", "-Pdist", "-pl", "cli", "-am", "package"]
    if subprocess.run(command, cwd=CLI.parent, env=environment, stdin=subprocess.DEVNULL).returncode != 0:
        raise SystemExit("The build failed; Maven's messages are above. " + NEEDS)


def _files() -> dict[str, Path]:
    sources = CLI / "src" / "main" / "python"
    files = {file.relative_to(sources): file for pattern in ("*.py", "py.typed") for file in sources.rglob(pattern)}
    for pattern in "bin/*", "lib/**/*", "runtime/**/*", "licenses/**/*", "LICENSE":
        files |= {"life_dmri_program" / file.relative_to(STAGE): file for file in STAGE.glob(pattern)}
    return {member.as_posix(): file for member, file in sorted(files.items()) if file.is_file()}


def _metadata(version: str, tag: str) -> dict[str, str]:
    project = tomllib.loads((CLI / "pyproject.toml").read_text("utf-8"))["project"]
    return {
        "METADATA": f"Metadata-Version: 2.1\nName: {project['name']}\nVersion: {version}\n"
        f"Summary: {project['description']}\nRequires-Python: {project['requires-python']}\n"
        + "".join(f"Requires-Dist: {dependency}\n" for dependency in project["dependencies"]),
        "WHEEL": f"Wheel-Version: 1.0\nGenerator: life\nRoot-Is-Purelib: false\nTag: {tag}\n",
        "entry_points.txt": "[console_scripts]\n"
        + "".join(f"{script} = {function}\n" for script, function in project["scripts"].items()),
    }
