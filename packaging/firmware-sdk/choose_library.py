"""PlatformIO's build script for the firmware SDK. It links the library that matches the C compiler and its flags."""

from __future__ import annotations

import re
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Protocol


class Environment(Protocol):
    """The part of PlatformIO's build environment that this script uses."""

    def __getitem__(self, name: str) -> Mapping[str, str]: ...
    def subst_list(self, text: str) -> Sequence[Sequence[object]]: ...
    def WhereIs(self, program: str) -> str | None: ...
    def GetProjectOption(self, name: str, default: str) -> str: ...
    def Append(self, **values: Sequence[object]) -> None: ...
    def Action(self, function: Callable[..., int], description: None) -> object: ...
    def Command(self, target: str, sources: Sequence[str], action: object) -> Sequence[object]: ...


class LibraryBuilder(Protocol):
    path: str


class NoLibrary(Exception):
    """The text says why no library of the SDK can be linked."""


def find_rust_target(env: Environment, sdk: Path) -> str:
    """Asks the compiler, with the same file as the CMake package."""
    compiler = [str(word).strip('"') for word in env.subst_list("$CC")[0]]
    flags = " ".join(str(word) for word in env.subst_list("$CCFLAGS $CFLAGS")[0])
    machine_flags = re.findall(r"(?<!\S)(?:-m|--target=)\S+", re.sub(r"(?<!\S)-target ", "--target=", flags))
    command = [env.WhereIs(compiler[0]) or compiler[0], *compiler[1:], *machine_flags]
    try:
        output = subprocess.run(
            [*command, "-fsyntax-only", str(sdk / "cmake" / "rust-target.c")],
            env=env["ENV"],
            capture_output=True,
            errors="replace",
            check=False,
        ).stderr
    except OSError as error:
        raise NoLibrary(f"cannot run {command[0]}: {error}.") from error
    found = re.search(r"rust target <([a-z0-9_.-]+)>", output)
    if not found:
        raise NoLibrary(
            f"cannot tell the Rust target for `{' '.join(command)}`. "
            "Put the processor's flags in build_flags, or set custom_agnss_rust_target."
        )
    return found[1]


def link_library(env: Environment, sdk: Path) -> None:
    texts = env.GetProjectOption("custom_agnss_error_texts", "yes")
    if texts not in ("yes", "no"):
        raise NoLibrary(f"custom_agnss_error_texts must be yes or no, not {texts}.")
    target = env.GetProjectOption("custom_agnss_rust_target", "") or find_rust_target(env, sdk)
    targets = sorted(folder.name for folder in (sdk / "lib").iterdir())
    if target not in targets:
        raise NoLibrary(f"the firmware SDK has no library for {target}. Its libraries are for {', '.join(targets)}.")
    env.Append(
        LIBPATH=[str(sdk / "lib" / target)],
        LIBS=["agnss-core" if texts == "yes" else "agnss-core-no-texts"],
        LINKFLAGS=["-Wl,--gc-sections"],
    )


def fail_when_linked(env: Environment, reason: str) -> None:
    """PlatformIO runs this script even for a program that does not use agnss, such as a test on the host.

    So the error comes from a library that cannot be built, which only a program that uses agnss needs.
    """

    def fail(target: object, source: object, env: object) -> int:
        print(f"Error: agnss: {reason}", file=sys.stderr)
        return 1

    env.Append(LIBS=env.Command("$BUILD_DIR/libagnss-missing.a", [], env.Action(fail, None)))


# SCons provides `Import`, which defines the other two.
Import: Callable[..., None]
env: Environment
pio_lib_builder: LibraryBuilder
Import("env", "pio_lib_builder")

try:
    link_library(env, Path(pio_lib_builder.path))
except NoLibrary as problem:
    fail_when_linked(env, str(problem))
