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

declare -A background=()

end_background() {
    for name in "${!background[@]}"; do kill -- "-${background[$name]}" 2> /dev/null || true; done
}
trap end_background EXIT

# Runs a function at a low priority, so that it takes the time in which tests wait for their simulators.
start_in_background() {
    mkdir -p target
    # With job control the function is a process group, which can be ended as a whole.
    set -m
    (
        renice -n 19 -p $BASHPID > /dev/null
        "$1"
    ) > "target/$1.log" 2>&1 < /dev/null &
    background[$1]=$!
    set +m
}

# Waits for each of those functions and prints its output. Ends the script at one that failed.
finish_background() {
    local name status=0
    for name in "${!background[@]}"; do
        wait "${background[$name]}" || status=$?
        unset "background[$name]"
        step cat "target/$name.log"
        if ((status != 0)); then
            echo "$name failed in the background: see the last step above" >&2
            exit $status
        fi
    done
}
