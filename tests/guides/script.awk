# Turns a guide into a shell script.
#
# - An `sh` block is run. A `shell` block needs a real module or server, and is not.
# - A block after "Save this as `FILE`:" becomes that file. C and C++ must compile without a warning.
# - Each line of a block after "prints:" must begin a line of the last `sh` block's output. "..." stands for its rest.
BEGIN {
    print "cc() { command cc -Wall -Wextra -Werror \"$@\"; }"
    print "c++() { command c++ -Wall -Wextra -Werror \"$@\"; }"
    print "printed() { wanted=$1 awk 'index($0, ENVIRON[\"wanted\"]) == 1 { n++ } END { exit !n }' \"$OUTPUT\" ||"
    print "    { echo \"the guide promises: $1\"; exit 1; }; }"
    print "trap 'status=$?; [ $status = 0 ] || cat \"$OUTPUT\" >&3; exit $status' EXIT; exec 3>&2"
}
/^```/ && kind {
    if (kind == "run") print "} > \"$OUTPUT\" 2>&1"
    if (kind == "file") print "END_OF_FILE"
    kind = before = ""
    next
}
/^```/ {
    kind = "shown"
    if ($0 == "```sh") {
        kind = "run"; runs++
        print "{"
    } else if (match(before, /[Ss]ave this as `[^`]+`: $/)) {
        kind = "file"
        print "cat > " substr(before, RSTART + 14, RLENGTH - 17) " << 'END_OF_FILE'"
    } else if (before ~ /prints: $/) {
        kind = "output"
    }
    next
}
kind == "run" || kind == "file" { print }
kind == "output" { sub(/\.\.\.$/, ""); gsub(/'/, "'\\''"); print "printed '" $0 "'" }
!kind && NF { before = before $0 " " }
END { exit !runs }
