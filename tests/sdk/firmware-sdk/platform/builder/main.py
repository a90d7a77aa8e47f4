"""Builds a program. Like a vendor's platform, it puts the processor's flags in CCFLAGS and LINKFLAGS."""

from SCons.Script import DefaultEnvironment

env = DefaultEnvironment()
compiler, *flags = env.GetProjectOption("custom_cc").split()
env.Replace(CC=compiler)
env.Append(
    CCFLAGS=[*flags, "-Os", "-Wall", "-Wextra", "-Werror"],
    LINKFLAGS=[*flags, "-Wl,-Map=$BUILD_DIR/firmware.map", *env.GetProjectOption("custom_link", "").split()],
)
env.Default(env.BuildProgram())
