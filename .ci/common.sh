# shellcheck shell=bash
# What .ci/run and .ci/release share. Both read it in the root of the repository.

export AGNSS_CORPUS=${AGNSS_CORPUS:-$PWD/../shared/corpus}
if [[ ! -f $AGNSS_CORPUS/SOURCES.md ]]; then
    echo "no corpus at $AGNSS_CORPUS" >&2
    exit 1
fi
# A test that would skip for want of a file or a tool fails instead.
export AGNSS_REQUIRE_ALL=1
# Nothing is built twice or debugged here. A panic still gives its line.
export CARGO_INCREMENTAL=0 CARGO_PROFILE_DEV_DEBUG=false
unset CARGO_TARGET_DIR

step() {
    printf '\n==== %d:%02d  %s\n' $((SECONDS / 60)) $((SECONDS % 60)) "$*"
    "$@"
}

# Runs a command at a low priority, so that it takes the time in which tests wait for their simulators.
start_in_background() {
    mkdir -p target
    # With job control the command is a process group, which ends with this script.
    set -m
    (
        renice -n 19 -p $BASHPID > /dev/null
        "$@"
    ) > target/background.log 2>&1 < /dev/null &
    background=$!
    set +m
    trap 'kill -- -$background 2> /dev/null || true' EXIT
}

# Waits for that command, prints its output, and fails if it failed.
finish_background() {
    local status=0
    wait "$background" || status=$?
    trap - EXIT
    step cat target/background.log
    if ((status != 0)); then
        echo "a check in the background failed: see the last step above" >&2
        exit $status
    fi
}
