#!/usr/bin/env python3
"""Builds the compiler for each of Rust's TRIPLEs, and writes a wheel and an archive under target/dist.

    scripts/dist.py TRIPLE...

`make dist` and `make dist-hosts` run it, once `scripts/setup` has installed its tools.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TOOLS = ROOT / ".tools"
DIST = ROOT / "target" / "dist"


def environment(triple: str) -> dict[str, str]:
    """Puts maturin and zig on PATH, and names the standard library if `scripts/setup` had to build it."""
    folders = [TOOLS / "dist" / "bin", TOOLS / "dist" / "ziglang", os.environ["PATH"]]
    variables = os.environ | {"PATH": os.pathsep.join(map(str, folders)), "CARGO_ZIGBUILD_ZIG_PATH": "zig"}
    version = subprocess.check_output(["rustc", "--version"], text=True).split()[1]
    sysroot = TOOLS / f"rust-std-{version}"
    if (sysroot / "lib" / "rustlib" / triple).is_dir():
        variables["CARGO_ENCODED_RUSTFLAGS"] = f"--sysroot={sysroot}"
    return variables


def build_wheel(triple: str, folder: Path) -> Path:
    command = ["maturin", "build", "--release", "--locked", "--target", triple, "--out", str(folder)]
    # Zig links for any system, and against an old glibc: 2.17 is the oldest that Rust supports.
    command += ["--zig"]
    if triple.endswith("-linux-gnu"):
        command += ["--compatibility", "manylinux2014"]
    subprocess.run(command, cwd=ROOT / "bindings" / "python", env=environment(triple), check=True)
    [wheel] = folder.glob("*.whl")
    return wheel


def build_archive(triple: str, wheel: Path, folder: Path) -> Path:
    """The archive has one folder, with the wheel's program and the licence."""
    version = wheel.name.split("-")[1]
    content = folder / f"sprite-cc-{version}-{triple}"
    content.mkdir()
    is_windows = "windows" in triple
    program = content / ("sprite-cc.exe" if is_windows else "sprite-cc")
    with zipfile.ZipFile(wheel) as files:
        program.write_bytes(files.read(f"sprite_cc-{version}.data/scripts/{program.name}"))
    program.chmod(0o755)
    shutil.copy(ROOT / "LICENSE", content)
    return Path(shutil.make_archive(str(content), "zip" if is_windows else "gztar", folder, content.name))


def main(triples: list[str]) -> None:
    if not triples:
        sys.exit(__doc__)
    DIST.mkdir(parents=True, exist_ok=True)
    for triple in triples:
        with tempfile.TemporaryDirectory(dir=DIST.parent) as folder:
            try:
                wheel = build_wheel(triple, Path(folder))
            except subprocess.CalledProcessError:
                sys.exit(f"dist: maturin could not build for {triple}")
            for file in [build_archive(triple, wheel, Path(folder)), wheel]:
                print("dist: wrote", file.replace(DIST / file.name).relative_to(ROOT))


if __name__ == "__main__":
    main(sys.argv[1:])
