# Print an optspec for argparse to handle cmd's options that are independent of any subcommand.
function __fish_agnss_global_optspecs
    string join \n at= leap-seconds= json q/quiet v/verbose h/help V/version
end

function __fish_agnss_needs_command
    # Figure out if the current invocation already has a command.
    set -l cmd (commandline -opc)
    set -e cmd[1]
    argparse -s (__fish_agnss_global_optspecs) -- $cmd 2>/dev/null
    or return
    if set -q argv[1]
        # Also print the command, so this can be used to figure out what it is.
        echo $argv[1]
        return 1
    end
    return 0
end

function __fish_agnss_using_subcommand
    set -l cmd (__fish_agnss_needs_command)
    test -z "$cmd"
    and return 1
    contains -- $cmd[1] $argv
end

complete -c agnss -n "__fish_agnss_needs_command" -l at -d 'The time to take as now, in ISO 8601 (UTC without a zone); the clock runs on from there' -r
complete -c agnss -n "__fish_agnss_needs_command" -l leap-seconds -d 'GPS time minus UTC, in place of the built-in table' -r
complete -c agnss -n "__fish_agnss_needs_command" -l json -d 'Print JSON, one object to a line'
complete -c agnss -n "__fish_agnss_needs_command" -s q -l quiet -d 'Print only errors on standard error'
complete -c agnss -n "__fish_agnss_needs_command" -s v -l verbose -d 'Say more on standard error, such as what is sent; twice shows the receiver\'s output too'
complete -c agnss -n "__fish_agnss_needs_command" -s h -l help -d 'Print help'
complete -c agnss -n "__fish_agnss_needs_command" -s V -l version -d 'Print version'
complete -c agnss -n "__fish_agnss_needs_command" -f -a "inject" -d 'Send time, position, ephemerides and almanacs to a receiver, and read them back'
complete -c agnss -n "__fish_agnss_needs_command" -f -a "encode" -d 'Write the messages that `inject` would send, without time and position'
complete -c agnss -n "__fish_agnss_needs_command" -f -a "publish" -d 'Write bundles for a fleet: a small file for each half hour, which any web server can serve'
complete -c agnss -n "__fish_agnss_needs_command" -f -a "sky" -d 'Show what a Teseo would be sent, and what is left out and why'
complete -c agnss -n "__fish_agnss_needs_command" -f -a "sources" -d 'Print the list of public servers that --online uses, in the form that --source-list reads'
complete -c agnss -n "__fish_agnss_needs_command" -f -a "decode" -d 'Print all that sources hold, as JSON Lines'
complete -c agnss -n "__fish_agnss_needs_command" -f -a "convert" -d 'Write sources as RINEX 3 or YUMA'
complete -c agnss -n "__fish_agnss_needs_command" -f -a "compare" -d 'Compare two sources field by field, for records of the same satellite and epoch'
complete -c agnss -n "__fish_agnss_needs_command" -f -a "save" -d 'Save a receiver\'s records as its own messages, which `inject` takes as a source'
complete -c agnss -n "__fish_agnss_needs_command" -f -a "monitor" -d 'Show a receiver\'s fix, satellites and signal levels as they change'
complete -c agnss -n "__fish_agnss_needs_command" -f -a "poll" -d 'Ask an L76 for one satellite\'s ephemeris or almanac'
complete -c agnss -n "__fish_agnss_needs_command" -f -a "raw" -d 'Show or switch an L76\'s output of raw measurements and of NMEA'
complete -c agnss -n "__fish_agnss_needs_command" -f -a "restart" -d 'Restart a receiver'
complete -c agnss -n "__fish_agnss_needs_command" -f -a "stagps" -d 'Control a Teseo\'s self-trained orbit predictions (STAGPS)'
complete -c agnss -n "__fish_agnss_needs_command" -f -a "ttff" -d 'Measure the time to first fix and its error, with and without assistance'
complete -c agnss -n "__fish_agnss_needs_command" -f -a "selftest" -d 'Find out how a Teseo reads each kind of record; clears the module, and restores it'
complete -c agnss -n "__fish_agnss_needs_command" -f -a "sim" -d 'Serve a simulated receiver on a pseudo-terminal'
complete -c agnss -n "__fish_agnss_needs_command" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l time-scale -d 'The scale on which a Teseo is sent the time' -r -f -a "auto\t'UTC, and then GPS time if the receiver\'s clock turns out behind by the leap count'
utc\t'UTC'
gps\t'GPS time'"
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l resends -d 'How often a record that failed is sent again' -r
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l timeout -d 'How long the injection may take' -r
complete -c agnss -n "__fish_agnss_using_subcommand inject" -s p -l port -d 'A serial port, /dev/gnssN, gpsd://HOST, tcp://HOST:PORT, i2c:BUS, or `sim` for a simulated receiver' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand inject" -s b -l baud -d 'The port\'s baud rate [default: found by trying; over TCP, paced for 9600]' -r
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l receiver -d 'The kind of receiver [default: found by asking]' -r -f -a "teseo\t'ST Teseo, as in the Lantronix PNT'
l89\t'Quectel L89 (not R2.0), L26-DR, L26-T or L26-P: a Teseo that does not acknowledge records'
mediatek\t'Quectel L76 or L96'
novatel\t'NovAtel OEM'
unistar\t'UniStar SF-6908A'
ublox\t'u-blox M8, M9, M10 or F9'
casic\t'CASIC: Quectel L76K, ATGM336H or another AT6558 module'
airoha\t'Quectel LC76G, LC29H or L89 R2.0'
ublox6\t'u-blox 6 or 7, such as the NEO-6M or NEO-7M'
nrf91\t'Nordic nRF91, for encode and publish: the format of nRF Cloud'"
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l reply-timeout -d 'How long to wait for one reply; the receiver\'s other deadlines follow in proportion [default: 2]' -r
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l source-list -d 'The list of servers for --online [default: $AGNSS_SOURCE_LIST, or the built-in one]' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l position -d 'Where the receiver is, in degrees and metres: 48.1,11.6,520 or 33.9S,70.6W' -r
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l min-elevation -d 'The lowest elevation that counts as in view [default: -5]' -r
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l systems -d 'The systems wanted, by name or RINEX letter: gps,galileo or GE' -r
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l predict-days -d 'Predict for so many days after a satellite\'s last real ephemeris, 1 to 7; implies --predict [default: 3]' -r
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l glonass-signs -d 'How the signed numbers of GLONASS records are written for a Teseo' -r -f -a "magnitude\t'Sign and magnitude, as in a real module\'s dump'
complement\t'Two\'s complement, as ST\'s host code writes them'"
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l time-accuracy -d 'How far this host\'s clock may be wrong; more is told if a server disagrees [default: 3]' -r
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l position-accuracy -d 'How far the position may be wrong [default: 30000; for one that --state remembers, 100 plus 30 for each second of its age]' -r
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l net-timeout -d 'How long a server may stay silent' -r
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l net-deadline -d 'How long one URL may take in all [default: 300, or 60 for NTRIP]' -r
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l net-retries -d 'How often to try again after a timeout, a cut connection or a busy server' -r
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l settle -d 'Leave an NTRIP stream once it has brought no new satellite for so long [default: 10, but not while it has brought too few]' -r
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l cache-dir -d 'Where the last good download is kept [default: $XDG_CACHE_HOME/agnss, or ~/.cache/agnss]' -r -f -a "(__fish_complete_directories)"
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l source-time -d 'When a source that has no date was made, or `now`; without this, its ephemerides are refused' -r
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l state -d 'Keep downloads, the time and the receiver\'s last fix in this folder, for the next run' -r -f -a "(__fish_complete_directories)"
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l max-position-age -d 'A remembered position that is older than this is not used' -r
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l at -d 'The time to take as now, in ISO 8601 (UTC without a zone); the clock runs on from there' -r
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l leap-seconds -d 'GPS time minus UTC, in place of the built-in table' -r
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l no-verify -d 'Do not read the records back'
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l no-time -d 'Send neither time nor position. If the host\'s clock is in doubt, the newest records are sent'
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l suspend-engine -d 'Suspend the receiver\'s engine meanwhile; it is restarted on every way out'
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l online -d 'Download orbits, ionosphere, UTC and almanacs from public servers; `agnss sources` lists them'
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l predict -d 'Predict an ephemeris for each satellite that has no valid real one; some fixes are then kilometres out'
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l derive-almanacs -d 'Make an almanac from the ephemerides of each satellite that has no real one'
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l no-cache -d 'Neither keep a download nor use a kept one'
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l if-needed -d 'Send nothing to a receiver that has a fix; downloads and the state are still refreshed'
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l offline -d 'Use no network: take what is kept for each URL or, without a source, all that --state keeps'
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l metered -d 'Download only if what is kept would not last another hour'
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l if-possible -d 'Exit with 0, and say what would help, if the time is in doubt or --offline finds nothing valid'
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l note-only -d 'Only note the receiver\'s fix in --state, as at a shutdown; nothing is downloaded or sent'
complete -c agnss -n "__fish_agnss_using_subcommand inject" -l json -d 'Print JSON, one object to a line'
complete -c agnss -n "__fish_agnss_using_subcommand inject" -s q -l quiet -d 'Print only errors on standard error'
complete -c agnss -n "__fish_agnss_using_subcommand inject" -s v -l verbose -d 'Say more on standard error, such as what is sent; twice shows the receiver\'s output too'
complete -c agnss -n "__fish_agnss_using_subcommand inject" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c agnss -n "__fish_agnss_using_subcommand encode" -s o -l output -d 'Write to this file, which is replaced whole or not at all' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand encode" -l receiver -d 'The kind of receiver to write for' -r -f -a "teseo\t'ST Teseo, as in the Lantronix PNT'
l89\t'Quectel L89 (not R2.0), L26-DR, L26-T or L26-P: a Teseo that does not acknowledge records'
mediatek\t'Quectel L76 or L96'
novatel\t'NovAtel OEM'
unistar\t'UniStar SF-6908A'
ublox\t'u-blox M8, M9, M10 or F9'
casic\t'CASIC: Quectel L76K, ATGM336H or another AT6558 module'
airoha\t'Quectel LC76G, LC29H or L89 R2.0'
ublox6\t'u-blox 6 or 7, such as the NEO-6M or NEO-7M'
nrf91\t'Nordic nRF91, for encode and publish: the format of nRF Cloud'"
complete -c agnss -n "__fish_agnss_using_subcommand encode" -l source-list -d 'The list of servers for --online [default: $AGNSS_SOURCE_LIST, or the built-in one]' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand encode" -l position -d 'Where the receiver is, in degrees and metres: 48.1,11.6,520 or 33.9S,70.6W' -r
complete -c agnss -n "__fish_agnss_using_subcommand encode" -l min-elevation -d 'The lowest elevation that counts as in view [default: -5]' -r
complete -c agnss -n "__fish_agnss_using_subcommand encode" -l systems -d 'The systems wanted, by name or RINEX letter: gps,galileo or GE' -r
complete -c agnss -n "__fish_agnss_using_subcommand encode" -l predict-days -d 'Predict for so many days after a satellite\'s last real ephemeris, 1 to 7; implies --predict [default: 3]' -r
complete -c agnss -n "__fish_agnss_using_subcommand encode" -l glonass-signs -d 'How the signed numbers of GLONASS records are written for a Teseo' -r -f -a "magnitude\t'Sign and magnitude, as in a real module\'s dump'
complement\t'Two\'s complement, as ST\'s host code writes them'"
complete -c agnss -n "__fish_agnss_using_subcommand encode" -l net-timeout -d 'How long a server may stay silent' -r
complete -c agnss -n "__fish_agnss_using_subcommand encode" -l net-deadline -d 'How long one URL may take in all [default: 300, or 60 for NTRIP]' -r
complete -c agnss -n "__fish_agnss_using_subcommand encode" -l net-retries -d 'How often to try again after a timeout, a cut connection or a busy server' -r
complete -c agnss -n "__fish_agnss_using_subcommand encode" -l settle -d 'Leave an NTRIP stream once it has brought no new satellite for so long [default: 10, but not while it has brought too few]' -r
complete -c agnss -n "__fish_agnss_using_subcommand encode" -l cache-dir -d 'Where the last good download is kept [default: $XDG_CACHE_HOME/agnss, or ~/.cache/agnss]' -r -f -a "(__fish_complete_directories)"
complete -c agnss -n "__fish_agnss_using_subcommand encode" -l source-time -d 'When a source that has no date was made, or `now`; without this, its ephemerides are refused' -r
complete -c agnss -n "__fish_agnss_using_subcommand encode" -l at -d 'The time to take as now, in ISO 8601 (UTC without a zone); the clock runs on from there' -r
complete -c agnss -n "__fish_agnss_using_subcommand encode" -l leap-seconds -d 'GPS time minus UTC, in place of the built-in table' -r
complete -c agnss -n "__fish_agnss_using_subcommand encode" -l online -d 'Download orbits, ionosphere, UTC and almanacs from public servers; `agnss sources` lists them'
complete -c agnss -n "__fish_agnss_using_subcommand encode" -l predict -d 'Predict an ephemeris for each satellite that has no valid real one; some fixes are then kilometres out'
complete -c agnss -n "__fish_agnss_using_subcommand encode" -l derive-almanacs -d 'Make an almanac from the ephemerides of each satellite that has no real one'
complete -c agnss -n "__fish_agnss_using_subcommand encode" -l no-cache -d 'Neither keep a download nor use a kept one'
complete -c agnss -n "__fish_agnss_using_subcommand encode" -l json -d 'Print JSON, one object to a line'
complete -c agnss -n "__fish_agnss_using_subcommand encode" -s q -l quiet -d 'Print only errors on standard error'
complete -c agnss -n "__fish_agnss_using_subcommand encode" -s v -l verbose -d 'Say more on standard error, such as what is sent; twice shows the receiver\'s output too'
complete -c agnss -n "__fish_agnss_using_subcommand encode" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c agnss -n "__fish_agnss_using_subcommand publish" -s o -l output -d 'The folder for the bundles, which is made if it is missing' -r -f -a "(__fish_complete_directories)"
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l receiver -d 'The kind of receiver to write for' -r -f -a "teseo\t'ST Teseo, as in the Lantronix PNT'
l89\t'Quectel L89 (not R2.0), L26-DR, L26-T or L26-P: a Teseo that does not acknowledge records'
mediatek\t'Quectel L76 or L96'
novatel\t'NovAtel OEM'
unistar\t'UniStar SF-6908A'
ublox\t'u-blox M8, M9, M10 or F9'
casic\t'CASIC: Quectel L76K, ATGM336H or another AT6558 module'
airoha\t'Quectel LC76G, LC29H or L89 R2.0'
ublox6\t'u-blox 6 or 7, such as the NEO-6M or NEO-7M'
nrf91\t'Nordic nRF91, for encode and publish: the format of nRF Cloud'"
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l ahead -d 'Write the slots of so many hours to come [default: 2, or as far as predictions reach]' -r
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l keep -d 'Remove this kind of receiver\'s bundles once their slot has been over for so long' -r
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l source-list -d 'The list of servers for --online [default: $AGNSS_SOURCE_LIST, or the built-in one]' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l position -d 'Where the receiver is, in degrees and metres: 48.1,11.6,520 or 33.9S,70.6W' -r
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l min-elevation -d 'The lowest elevation that counts as in view [default: -5]' -r
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l systems -d 'The systems wanted, by name or RINEX letter: gps,galileo or GE' -r
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l predict-days -d 'Predict for so many days after a satellite\'s last real ephemeris, 1 to 7; implies --predict [default: 3]' -r
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l glonass-signs -d 'How the signed numbers of GLONASS records are written for a Teseo' -r -f -a "magnitude\t'Sign and magnitude, as in a real module\'s dump'
complement\t'Two\'s complement, as ST\'s host code writes them'"
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l net-timeout -d 'How long a server may stay silent' -r
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l net-deadline -d 'How long one URL may take in all [default: 300, or 60 for NTRIP]' -r
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l net-retries -d 'How often to try again after a timeout, a cut connection or a busy server' -r
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l settle -d 'Leave an NTRIP stream once it has brought no new satellite for so long [default: 10, but not while it has brought too few]' -r
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l cache-dir -d 'Where the last good download is kept [default: $XDG_CACHE_HOME/agnss, or ~/.cache/agnss]' -r -f -a "(__fish_complete_directories)"
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l source-time -d 'When a source that has no date was made, or `now`; without this, its ephemerides are refused' -r
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l at -d 'The time to take as now, in ISO 8601 (UTC without a zone); the clock runs on from there' -r
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l leap-seconds -d 'GPS time minus UTC, in place of the built-in table' -r
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l online -d 'Download orbits, ionosphere, UTC and almanacs from public servers; `agnss sources` lists them'
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l predict -d 'Predict an ephemeris for each satellite that has no valid real one; some fixes are then kilometres out'
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l derive-almanacs -d 'Make an almanac from the ephemerides of each satellite that has no real one'
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l no-cache -d 'Neither keep a download nor use a kept one'
complete -c agnss -n "__fish_agnss_using_subcommand publish" -l json -d 'Print JSON, one object to a line'
complete -c agnss -n "__fish_agnss_using_subcommand publish" -s q -l quiet -d 'Print only errors on standard error'
complete -c agnss -n "__fish_agnss_using_subcommand publish" -s v -l verbose -d 'Say more on standard error, such as what is sent; twice shows the receiver\'s output too'
complete -c agnss -n "__fish_agnss_using_subcommand publish" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c agnss -n "__fish_agnss_using_subcommand sky" -s o -l output -d 'Also draw the sky plot, as SVG, to this file' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand sky" -l receiver -d 'The kind of receiver to choose for' -r -f -a "teseo\t'ST Teseo, as in the Lantronix PNT'
l89\t'Quectel L89 (not R2.0), L26-DR, L26-T or L26-P: a Teseo that does not acknowledge records'
mediatek\t'Quectel L76 or L96'
novatel\t'NovAtel OEM'
unistar\t'UniStar SF-6908A'
ublox\t'u-blox M8, M9, M10 or F9'
casic\t'CASIC: Quectel L76K, ATGM336H or another AT6558 module'
airoha\t'Quectel LC76G, LC29H or L89 R2.0'
ublox6\t'u-blox 6 or 7, such as the NEO-6M or NEO-7M'
nrf91\t'Nordic nRF91, for encode and publish: the format of nRF Cloud'"
complete -c agnss -n "__fish_agnss_using_subcommand sky" -l source-list -d 'The list of servers for --online [default: $AGNSS_SOURCE_LIST, or the built-in one]' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand sky" -l position -d 'Where the receiver is, in degrees and metres: 48.1,11.6,520 or 33.9S,70.6W' -r
complete -c agnss -n "__fish_agnss_using_subcommand sky" -l min-elevation -d 'The lowest elevation that counts as in view [default: -5]' -r
complete -c agnss -n "__fish_agnss_using_subcommand sky" -l systems -d 'The systems wanted, by name or RINEX letter: gps,galileo or GE' -r
complete -c agnss -n "__fish_agnss_using_subcommand sky" -l predict-days -d 'Predict for so many days after a satellite\'s last real ephemeris, 1 to 7; implies --predict [default: 3]' -r
complete -c agnss -n "__fish_agnss_using_subcommand sky" -l net-timeout -d 'How long a server may stay silent' -r
complete -c agnss -n "__fish_agnss_using_subcommand sky" -l net-deadline -d 'How long one URL may take in all [default: 300, or 60 for NTRIP]' -r
complete -c agnss -n "__fish_agnss_using_subcommand sky" -l net-retries -d 'How often to try again after a timeout, a cut connection or a busy server' -r
complete -c agnss -n "__fish_agnss_using_subcommand sky" -l settle -d 'Leave an NTRIP stream once it has brought no new satellite for so long [default: 10, but not while it has brought too few]' -r
complete -c agnss -n "__fish_agnss_using_subcommand sky" -l cache-dir -d 'Where the last good download is kept [default: $XDG_CACHE_HOME/agnss, or ~/.cache/agnss]' -r -f -a "(__fish_complete_directories)"
complete -c agnss -n "__fish_agnss_using_subcommand sky" -l source-time -d 'When a source that has no date was made, or `now`; without this, its ephemerides are refused' -r
complete -c agnss -n "__fish_agnss_using_subcommand sky" -l at -d 'The time to take as now, in ISO 8601 (UTC without a zone); the clock runs on from there' -r
complete -c agnss -n "__fish_agnss_using_subcommand sky" -l leap-seconds -d 'GPS time minus UTC, in place of the built-in table' -r
complete -c agnss -n "__fish_agnss_using_subcommand sky" -l online -d 'Download orbits, ionosphere, UTC and almanacs from public servers; `agnss sources` lists them'
complete -c agnss -n "__fish_agnss_using_subcommand sky" -l predict -d 'Predict an ephemeris for each satellite that has no valid real one; some fixes are then kilometres out'
complete -c agnss -n "__fish_agnss_using_subcommand sky" -l derive-almanacs -d 'Make an almanac from the ephemerides of each satellite that has no real one'
complete -c agnss -n "__fish_agnss_using_subcommand sky" -l no-cache -d 'Neither keep a download nor use a kept one'
complete -c agnss -n "__fish_agnss_using_subcommand sky" -l json -d 'Print JSON, one object to a line'
complete -c agnss -n "__fish_agnss_using_subcommand sky" -s q -l quiet -d 'Print only errors on standard error'
complete -c agnss -n "__fish_agnss_using_subcommand sky" -s v -l verbose -d 'Say more on standard error, such as what is sent; twice shows the receiver\'s output too'
complete -c agnss -n "__fish_agnss_using_subcommand sky" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c agnss -n "__fish_agnss_using_subcommand sources" -l source-list -d 'The list of servers for --online [default: $AGNSS_SOURCE_LIST, or the built-in one]' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand sources" -l at -d 'The time to take as now, in ISO 8601 (UTC without a zone); the clock runs on from there' -r
complete -c agnss -n "__fish_agnss_using_subcommand sources" -l leap-seconds -d 'GPS time minus UTC, in place of the built-in table' -r
complete -c agnss -n "__fish_agnss_using_subcommand sources" -l json -d 'Print JSON, one object to a line'
complete -c agnss -n "__fish_agnss_using_subcommand sources" -s q -l quiet -d 'Print only errors on standard error'
complete -c agnss -n "__fish_agnss_using_subcommand sources" -s v -l verbose -d 'Say more on standard error, such as what is sent; twice shows the receiver\'s output too'
complete -c agnss -n "__fish_agnss_using_subcommand sources" -s h -l help -d 'Print help'
complete -c agnss -n "__fish_agnss_using_subcommand decode" -l net-timeout -d 'How long a server may stay silent' -r
complete -c agnss -n "__fish_agnss_using_subcommand decode" -l net-deadline -d 'How long one URL may take in all [default: 300, or 60 for NTRIP]' -r
complete -c agnss -n "__fish_agnss_using_subcommand decode" -l net-retries -d 'How often to try again after a timeout, a cut connection or a busy server' -r
complete -c agnss -n "__fish_agnss_using_subcommand decode" -l settle -d 'Leave an NTRIP stream once it has brought no new satellite for so long [default: 10, but not while it has brought too few]' -r
complete -c agnss -n "__fish_agnss_using_subcommand decode" -l cache-dir -d 'Where the last good download is kept [default: $XDG_CACHE_HOME/agnss, or ~/.cache/agnss]' -r -f -a "(__fish_complete_directories)"
complete -c agnss -n "__fish_agnss_using_subcommand decode" -l source-time -d 'When a source that has no date was made, or `now`; without this, its ephemerides are refused' -r
complete -c agnss -n "__fish_agnss_using_subcommand decode" -l at -d 'The time to take as now, in ISO 8601 (UTC without a zone); the clock runs on from there' -r
complete -c agnss -n "__fish_agnss_using_subcommand decode" -l leap-seconds -d 'GPS time minus UTC, in place of the built-in table' -r
complete -c agnss -n "__fish_agnss_using_subcommand decode" -l no-cache -d 'Neither keep a download nor use a kept one'
complete -c agnss -n "__fish_agnss_using_subcommand decode" -l json -d 'Print JSON, one object to a line'
complete -c agnss -n "__fish_agnss_using_subcommand decode" -s q -l quiet -d 'Print only errors on standard error'
complete -c agnss -n "__fish_agnss_using_subcommand decode" -s v -l verbose -d 'Say more on standard error, such as what is sent; twice shows the receiver\'s output too'
complete -c agnss -n "__fish_agnss_using_subcommand decode" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c agnss -n "__fish_agnss_using_subcommand convert" -l to -d 'The format to write' -r -f -a "rinex-nav\t'Every ephemeris, once'
rinex-obs\t'Raw measurements'
yuma\t'The newest almanac of each GPS and QZSS satellite'"
complete -c agnss -n "__fish_agnss_using_subcommand convert" -s o -l output -d 'Write to this file, which is replaced whole or not at all' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand convert" -l systems -d 'The systems wanted, by name or RINEX letter: gps,galileo or GE' -r
complete -c agnss -n "__fish_agnss_using_subcommand convert" -l net-timeout -d 'How long a server may stay silent' -r
complete -c agnss -n "__fish_agnss_using_subcommand convert" -l net-deadline -d 'How long one URL may take in all [default: 300, or 60 for NTRIP]' -r
complete -c agnss -n "__fish_agnss_using_subcommand convert" -l net-retries -d 'How often to try again after a timeout, a cut connection or a busy server' -r
complete -c agnss -n "__fish_agnss_using_subcommand convert" -l settle -d 'Leave an NTRIP stream once it has brought no new satellite for so long [default: 10, but not while it has brought too few]' -r
complete -c agnss -n "__fish_agnss_using_subcommand convert" -l cache-dir -d 'Where the last good download is kept [default: $XDG_CACHE_HOME/agnss, or ~/.cache/agnss]' -r -f -a "(__fish_complete_directories)"
complete -c agnss -n "__fish_agnss_using_subcommand convert" -l source-time -d 'When a source that has no date was made, or `now`; without this, its ephemerides are refused' -r
complete -c agnss -n "__fish_agnss_using_subcommand convert" -l at -d 'The time to take as now, in ISO 8601 (UTC without a zone); the clock runs on from there' -r
complete -c agnss -n "__fish_agnss_using_subcommand convert" -l leap-seconds -d 'GPS time minus UTC, in place of the built-in table' -r
complete -c agnss -n "__fish_agnss_using_subcommand convert" -l no-cache -d 'Neither keep a download nor use a kept one'
complete -c agnss -n "__fish_agnss_using_subcommand convert" -l json -d 'Print JSON, one object to a line'
complete -c agnss -n "__fish_agnss_using_subcommand convert" -s q -l quiet -d 'Print only errors on standard error'
complete -c agnss -n "__fish_agnss_using_subcommand convert" -s v -l verbose -d 'Say more on standard error, such as what is sent; twice shows the receiver\'s output too'
complete -c agnss -n "__fish_agnss_using_subcommand convert" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c agnss -n "__fish_agnss_using_subcommand compare" -l systems -d 'The systems wanted, by name or RINEX letter: gps,galileo or GE' -r
complete -c agnss -n "__fish_agnss_using_subcommand compare" -l net-timeout -d 'How long a server may stay silent' -r
complete -c agnss -n "__fish_agnss_using_subcommand compare" -l net-deadline -d 'How long one URL may take in all [default: 300, or 60 for NTRIP]' -r
complete -c agnss -n "__fish_agnss_using_subcommand compare" -l net-retries -d 'How often to try again after a timeout, a cut connection or a busy server' -r
complete -c agnss -n "__fish_agnss_using_subcommand compare" -l settle -d 'Leave an NTRIP stream once it has brought no new satellite for so long [default: 10, but not while it has brought too few]' -r
complete -c agnss -n "__fish_agnss_using_subcommand compare" -l cache-dir -d 'Where the last good download is kept [default: $XDG_CACHE_HOME/agnss, or ~/.cache/agnss]' -r -f -a "(__fish_complete_directories)"
complete -c agnss -n "__fish_agnss_using_subcommand compare" -l source-time -d 'When a source that has no date was made, or `now`; without this, its ephemerides are refused' -r
complete -c agnss -n "__fish_agnss_using_subcommand compare" -l at -d 'The time to take as now, in ISO 8601 (UTC without a zone); the clock runs on from there' -r
complete -c agnss -n "__fish_agnss_using_subcommand compare" -l leap-seconds -d 'GPS time minus UTC, in place of the built-in table' -r
complete -c agnss -n "__fish_agnss_using_subcommand compare" -l no-cache -d 'Neither keep a download nor use a kept one'
complete -c agnss -n "__fish_agnss_using_subcommand compare" -l json -d 'Print JSON, one object to a line'
complete -c agnss -n "__fish_agnss_using_subcommand compare" -s q -l quiet -d 'Print only errors on standard error'
complete -c agnss -n "__fish_agnss_using_subcommand compare" -s v -l verbose -d 'Say more on standard error, such as what is sent; twice shows the receiver\'s output too'
complete -c agnss -n "__fish_agnss_using_subcommand compare" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c agnss -n "__fish_agnss_using_subcommand save" -s o -l output -d 'Write to this file; an empty or broken dump leaves it as it was' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand save" -s p -l port -d 'A serial port, /dev/gnssN, gpsd://HOST, tcp://HOST:PORT, i2c:BUS, or `sim` for a simulated receiver' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand save" -s b -l baud -d 'The port\'s baud rate [default: found by trying; over TCP, paced for 9600]' -r
complete -c agnss -n "__fish_agnss_using_subcommand save" -l receiver -d 'The kind of receiver [default: found by asking]' -r -f -a "teseo\t'ST Teseo, as in the Lantronix PNT'
l89\t'Quectel L89 (not R2.0), L26-DR, L26-T or L26-P: a Teseo that does not acknowledge records'
mediatek\t'Quectel L76 or L96'
novatel\t'NovAtel OEM'
unistar\t'UniStar SF-6908A'
ublox\t'u-blox M8, M9, M10 or F9'
casic\t'CASIC: Quectel L76K, ATGM336H or another AT6558 module'
airoha\t'Quectel LC76G, LC29H or L89 R2.0'
ublox6\t'u-blox 6 or 7, such as the NEO-6M or NEO-7M'
nrf91\t'Nordic nRF91, for encode and publish: the format of nRF Cloud'"
complete -c agnss -n "__fish_agnss_using_subcommand save" -l reply-timeout -d 'How long to wait for one reply; the receiver\'s other deadlines follow in proportion [default: 2]' -r
complete -c agnss -n "__fish_agnss_using_subcommand save" -l at -d 'The time to take as now, in ISO 8601 (UTC without a zone); the clock runs on from there' -r
complete -c agnss -n "__fish_agnss_using_subcommand save" -l leap-seconds -d 'GPS time minus UTC, in place of the built-in table' -r
complete -c agnss -n "__fish_agnss_using_subcommand save" -l json -d 'Print JSON, one object to a line'
complete -c agnss -n "__fish_agnss_using_subcommand save" -s q -l quiet -d 'Print only errors on standard error'
complete -c agnss -n "__fish_agnss_using_subcommand save" -s v -l verbose -d 'Say more on standard error, such as what is sent; twice shows the receiver\'s output too'
complete -c agnss -n "__fish_agnss_using_subcommand save" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c agnss -n "__fish_agnss_using_subcommand monitor" -l record -d 'Append the receiver\'s bytes to this file as they come' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand monitor" -l duration -d 'Stop after so long [default: at Ctrl-C]' -r
complete -c agnss -n "__fish_agnss_using_subcommand monitor" -s p -l port -d 'A serial port, /dev/gnssN, gpsd://HOST, tcp://HOST:PORT, i2c:BUS, or `sim` for a simulated receiver' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand monitor" -s b -l baud -d 'The port\'s baud rate [default: found by trying; over TCP, paced for 9600]' -r
complete -c agnss -n "__fish_agnss_using_subcommand monitor" -l receiver -d 'The kind of receiver [default: found by asking]' -r -f -a "teseo\t'ST Teseo, as in the Lantronix PNT'
l89\t'Quectel L89 (not R2.0), L26-DR, L26-T or L26-P: a Teseo that does not acknowledge records'
mediatek\t'Quectel L76 or L96'
novatel\t'NovAtel OEM'
unistar\t'UniStar SF-6908A'
ublox\t'u-blox M8, M9, M10 or F9'
casic\t'CASIC: Quectel L76K, ATGM336H or another AT6558 module'
airoha\t'Quectel LC76G, LC29H or L89 R2.0'
ublox6\t'u-blox 6 or 7, such as the NEO-6M or NEO-7M'
nrf91\t'Nordic nRF91, for encode and publish: the format of nRF Cloud'"
complete -c agnss -n "__fish_agnss_using_subcommand monitor" -l reply-timeout -d 'How long to wait for one reply; the receiver\'s other deadlines follow in proportion [default: 2]' -r
complete -c agnss -n "__fish_agnss_using_subcommand monitor" -l at -d 'The time to take as now, in ISO 8601 (UTC without a zone); the clock runs on from there' -r
complete -c agnss -n "__fish_agnss_using_subcommand monitor" -l leap-seconds -d 'GPS time minus UTC, in place of the built-in table' -r
complete -c agnss -n "__fish_agnss_using_subcommand monitor" -l raw -d 'Have an L76 put out raw measurements meanwhile'
complete -c agnss -n "__fish_agnss_using_subcommand monitor" -l no-nmea -d 'With --raw: switch the standard sentences off meanwhile, which leaves the line to the measurements'
complete -c agnss -n "__fish_agnss_using_subcommand monitor" -l json -d 'Print JSON, one object to a line'
complete -c agnss -n "__fish_agnss_using_subcommand monitor" -s q -l quiet -d 'Print only errors on standard error'
complete -c agnss -n "__fish_agnss_using_subcommand monitor" -s v -l verbose -d 'Say more on standard error, such as what is sent; twice shows the receiver\'s output too'
complete -c agnss -n "__fish_agnss_using_subcommand monitor" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c agnss -n "__fish_agnss_using_subcommand poll" -s p -l port -d 'A serial port, /dev/gnssN, gpsd://HOST, tcp://HOST:PORT, i2c:BUS, or `sim` for a simulated receiver' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand poll" -s b -l baud -d 'The port\'s baud rate [default: found by trying; over TCP, paced for 9600]' -r
complete -c agnss -n "__fish_agnss_using_subcommand poll" -l receiver -d 'The kind of receiver [default: found by asking]' -r -f -a "teseo\t'ST Teseo, as in the Lantronix PNT'
l89\t'Quectel L89 (not R2.0), L26-DR, L26-T or L26-P: a Teseo that does not acknowledge records'
mediatek\t'Quectel L76 or L96'
novatel\t'NovAtel OEM'
unistar\t'UniStar SF-6908A'
ublox\t'u-blox M8, M9, M10 or F9'
casic\t'CASIC: Quectel L76K, ATGM336H or another AT6558 module'
airoha\t'Quectel LC76G, LC29H or L89 R2.0'
ublox6\t'u-blox 6 or 7, such as the NEO-6M or NEO-7M'
nrf91\t'Nordic nRF91, for encode and publish: the format of nRF Cloud'"
complete -c agnss -n "__fish_agnss_using_subcommand poll" -l reply-timeout -d 'How long to wait for one reply; the receiver\'s other deadlines follow in proportion [default: 2]' -r
complete -c agnss -n "__fish_agnss_using_subcommand poll" -l at -d 'The time to take as now, in ISO 8601 (UTC without a zone); the clock runs on from there' -r
complete -c agnss -n "__fish_agnss_using_subcommand poll" -l leap-seconds -d 'GPS time minus UTC, in place of the built-in table' -r
complete -c agnss -n "__fish_agnss_using_subcommand poll" -l almanac -d 'Ask for its almanac, not its ephemeris'
complete -c agnss -n "__fish_agnss_using_subcommand poll" -l parameters -d 'Ask for the ephemeris as decimal parameters: $PMTK668 for GPS, $PMTK669 for BeiDou'
complete -c agnss -n "__fish_agnss_using_subcommand poll" -l json -d 'Print JSON, one object to a line'
complete -c agnss -n "__fish_agnss_using_subcommand poll" -s q -l quiet -d 'Print only errors on standard error'
complete -c agnss -n "__fish_agnss_using_subcommand poll" -s v -l verbose -d 'Say more on standard error, such as what is sent; twice shows the receiver\'s output too'
complete -c agnss -n "__fish_agnss_using_subcommand poll" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c agnss -n "__fish_agnss_using_subcommand raw" -l nmea -d 'Switch the standard sentences [default: as they are]' -r -f -a "on\t''
off\t''"
complete -c agnss -n "__fish_agnss_using_subcommand raw" -s p -l port -d 'A serial port, /dev/gnssN, gpsd://HOST, tcp://HOST:PORT, i2c:BUS, or `sim` for a simulated receiver' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand raw" -s b -l baud -d 'The port\'s baud rate [default: found by trying; over TCP, paced for 9600]' -r
complete -c agnss -n "__fish_agnss_using_subcommand raw" -l receiver -d 'The kind of receiver [default: found by asking]' -r -f -a "teseo\t'ST Teseo, as in the Lantronix PNT'
l89\t'Quectel L89 (not R2.0), L26-DR, L26-T or L26-P: a Teseo that does not acknowledge records'
mediatek\t'Quectel L76 or L96'
novatel\t'NovAtel OEM'
unistar\t'UniStar SF-6908A'
ublox\t'u-blox M8, M9, M10 or F9'
casic\t'CASIC: Quectel L76K, ATGM336H or another AT6558 module'
airoha\t'Quectel LC76G, LC29H or L89 R2.0'
ublox6\t'u-blox 6 or 7, such as the NEO-6M or NEO-7M'
nrf91\t'Nordic nRF91, for encode and publish: the format of nRF Cloud'"
complete -c agnss -n "__fish_agnss_using_subcommand raw" -l reply-timeout -d 'How long to wait for one reply; the receiver\'s other deadlines follow in proportion [default: 2]' -r
complete -c agnss -n "__fish_agnss_using_subcommand raw" -l at -d 'The time to take as now, in ISO 8601 (UTC without a zone); the clock runs on from there' -r
complete -c agnss -n "__fish_agnss_using_subcommand raw" -l leap-seconds -d 'GPS time minus UTC, in place of the built-in table' -r
complete -c agnss -n "__fish_agnss_using_subcommand raw" -l json -d 'Print JSON, one object to a line'
complete -c agnss -n "__fish_agnss_using_subcommand raw" -s q -l quiet -d 'Print only errors on standard error'
complete -c agnss -n "__fish_agnss_using_subcommand raw" -s v -l verbose -d 'Say more on standard error, such as what is sent; twice shows the receiver\'s output too'
complete -c agnss -n "__fish_agnss_using_subcommand raw" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c agnss -n "__fish_agnss_using_subcommand restart" -s p -l port -d 'A serial port, /dev/gnssN, gpsd://HOST, tcp://HOST:PORT, i2c:BUS, or `sim` for a simulated receiver' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand restart" -s b -l baud -d 'The port\'s baud rate [default: found by trying; over TCP, paced for 9600]' -r
complete -c agnss -n "__fish_agnss_using_subcommand restart" -l receiver -d 'The kind of receiver [default: found by asking]' -r -f -a "teseo\t'ST Teseo, as in the Lantronix PNT'
l89\t'Quectel L89 (not R2.0), L26-DR, L26-T or L26-P: a Teseo that does not acknowledge records'
mediatek\t'Quectel L76 or L96'
novatel\t'NovAtel OEM'
unistar\t'UniStar SF-6908A'
ublox\t'u-blox M8, M9, M10 or F9'
casic\t'CASIC: Quectel L76K, ATGM336H or another AT6558 module'
airoha\t'Quectel LC76G, LC29H or L89 R2.0'
ublox6\t'u-blox 6 or 7, such as the NEO-6M or NEO-7M'
nrf91\t'Nordic nRF91, for encode and publish: the format of nRF Cloud'"
complete -c agnss -n "__fish_agnss_using_subcommand restart" -l reply-timeout -d 'How long to wait for one reply; the receiver\'s other deadlines follow in proportion [default: 2]' -r
complete -c agnss -n "__fish_agnss_using_subcommand restart" -l at -d 'The time to take as now, in ISO 8601 (UTC without a zone); the clock runs on from there' -r
complete -c agnss -n "__fish_agnss_using_subcommand restart" -l leap-seconds -d 'GPS time minus UTC, in place of the built-in table' -r
complete -c agnss -n "__fish_agnss_using_subcommand restart" -l json -d 'Print JSON, one object to a line'
complete -c agnss -n "__fish_agnss_using_subcommand restart" -s q -l quiet -d 'Print only errors on standard error'
complete -c agnss -n "__fish_agnss_using_subcommand restart" -s v -l verbose -d 'Say more on standard error, such as what is sent; twice shows the receiver\'s output too'
complete -c agnss -n "__fish_agnss_using_subcommand restart" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c agnss -n "__fish_agnss_using_subcommand stagps" -l timeout -d 'How long to wait for them' -r
complete -c agnss -n "__fish_agnss_using_subcommand stagps" -s p -l port -d 'A serial port, /dev/gnssN, gpsd://HOST, tcp://HOST:PORT, i2c:BUS, or `sim` for a simulated receiver' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand stagps" -s b -l baud -d 'The port\'s baud rate [default: found by trying; over TCP, paced for 9600]' -r
complete -c agnss -n "__fish_agnss_using_subcommand stagps" -l receiver -d 'The kind of receiver [default: found by asking]' -r -f -a "teseo\t'ST Teseo, as in the Lantronix PNT'
l89\t'Quectel L89 (not R2.0), L26-DR, L26-T or L26-P: a Teseo that does not acknowledge records'
mediatek\t'Quectel L76 or L96'
novatel\t'NovAtel OEM'
unistar\t'UniStar SF-6908A'
ublox\t'u-blox M8, M9, M10 or F9'
casic\t'CASIC: Quectel L76K, ATGM336H or another AT6558 module'
airoha\t'Quectel LC76G, LC29H or L89 R2.0'
ublox6\t'u-blox 6 or 7, such as the NEO-6M or NEO-7M'
nrf91\t'Nordic nRF91, for encode and publish: the format of nRF Cloud'"
complete -c agnss -n "__fish_agnss_using_subcommand stagps" -l reply-timeout -d 'How long to wait for one reply; the receiver\'s other deadlines follow in proportion [default: 2]' -r
complete -c agnss -n "__fish_agnss_using_subcommand stagps" -l at -d 'The time to take as now, in ISO 8601 (UTC without a zone); the clock runs on from there' -r
complete -c agnss -n "__fish_agnss_using_subcommand stagps" -l leap-seconds -d 'GPS time minus UTC, in place of the built-in table' -r
complete -c agnss -n "__fish_agnss_using_subcommand stagps" -l wait -d 'With `status`: wait until the predictions are complete'
complete -c agnss -n "__fish_agnss_using_subcommand stagps" -l json -d 'Print JSON, one object to a line'
complete -c agnss -n "__fish_agnss_using_subcommand stagps" -s q -l quiet -d 'Print only errors on standard error'
complete -c agnss -n "__fish_agnss_using_subcommand stagps" -s v -l verbose -d 'Say more on standard error, such as what is sent; twice shows the receiver\'s output too'
complete -c agnss -n "__fish_agnss_using_subcommand stagps" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l start -d 'The restart before each run' -r -f -a "cold\t'Assisted with time, position, ephemerides and almanacs'
warm\t'Assisted with ephemerides'"
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l runs -d 'How many runs of each kind' -r
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l timeout -d 'How long one run may take' -r
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l known-position -d 'Where the antenna truly is, for the error of each first fix [default: --position]' -r
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -s p -l port -d 'A serial port, /dev/gnssN, gpsd://HOST, tcp://HOST:PORT, i2c:BUS, or `sim` for a simulated receiver' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -s b -l baud -d 'The port\'s baud rate [default: found by trying; over TCP, paced for 9600]' -r
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l receiver -d 'The kind of receiver [default: found by asking]' -r -f -a "teseo\t'ST Teseo, as in the Lantronix PNT'
l89\t'Quectel L89 (not R2.0), L26-DR, L26-T or L26-P: a Teseo that does not acknowledge records'
mediatek\t'Quectel L76 or L96'
novatel\t'NovAtel OEM'
unistar\t'UniStar SF-6908A'
ublox\t'u-blox M8, M9, M10 or F9'
casic\t'CASIC: Quectel L76K, ATGM336H or another AT6558 module'
airoha\t'Quectel LC76G, LC29H or L89 R2.0'
ublox6\t'u-blox 6 or 7, such as the NEO-6M or NEO-7M'
nrf91\t'Nordic nRF91, for encode and publish: the format of nRF Cloud'"
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l reply-timeout -d 'How long to wait for one reply; the receiver\'s other deadlines follow in proportion [default: 2]' -r
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l source-list -d 'The list of servers for --online [default: $AGNSS_SOURCE_LIST, or the built-in one]' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l position -d 'Where the receiver is, in degrees and metres: 48.1,11.6,520 or 33.9S,70.6W' -r
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l min-elevation -d 'The lowest elevation that counts as in view [default: -5]' -r
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l systems -d 'The systems wanted, by name or RINEX letter: gps,galileo or GE' -r
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l predict-days -d 'Predict for so many days after a satellite\'s last real ephemeris, 1 to 7; implies --predict [default: 3]' -r
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l glonass-signs -d 'How the signed numbers of GLONASS records are written for a Teseo' -r -f -a "magnitude\t'Sign and magnitude, as in a real module\'s dump'
complement\t'Two\'s complement, as ST\'s host code writes them'"
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l time-accuracy -d 'How far this host\'s clock may be wrong; more is told if a server disagrees [default: 3]' -r
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l position-accuracy -d 'How far the position may be wrong [default: 30000; for one that --state remembers, 100 plus 30 for each second of its age]' -r
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l net-timeout -d 'How long a server may stay silent' -r
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l net-deadline -d 'How long one URL may take in all [default: 300, or 60 for NTRIP]' -r
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l net-retries -d 'How often to try again after a timeout, a cut connection or a busy server' -r
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l settle -d 'Leave an NTRIP stream once it has brought no new satellite for so long [default: 10, but not while it has brought too few]' -r
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l cache-dir -d 'Where the last good download is kept [default: $XDG_CACHE_HOME/agnss, or ~/.cache/agnss]' -r -f -a "(__fish_complete_directories)"
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l source-time -d 'When a source that has no date was made, or `now`; without this, its ephemerides are refused' -r
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l at -d 'The time to take as now, in ISO 8601 (UTC without a zone); the clock runs on from there' -r
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l leap-seconds -d 'GPS time minus UTC, in place of the built-in table' -r
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l online -d 'Download orbits, ionosphere, UTC and almanacs from public servers; `agnss sources` lists them'
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l predict -d 'Predict an ephemeris for each satellite that has no valid real one; some fixes are then kilometres out'
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l derive-almanacs -d 'Make an almanac from the ephemerides of each satellite that has no real one'
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l no-cache -d 'Neither keep a download nor use a kept one'
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -l json -d 'Print JSON, one object to a line'
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -s q -l quiet -d 'Print only errors on standard error'
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -s v -l verbose -d 'Say more on standard error, such as what is sent; twice shows the receiver\'s output too'
complete -c agnss -n "__fish_agnss_using_subcommand ttff" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -s o -l output -d 'Write a report to attach to a bug: the firmware, the table, and the traffic without positions and angles' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l backup -d 'Where the module\'s records are kept until they are restored [default: agnss-selftest-TIME.nmea]' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -s p -l port -d 'A serial port, /dev/gnssN, gpsd://HOST, tcp://HOST:PORT, i2c:BUS, or `sim` for a simulated receiver' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -s b -l baud -d 'The port\'s baud rate [default: found by trying; over TCP, paced for 9600]' -r
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l receiver -d 'The kind of receiver [default: found by asking]' -r -f -a "teseo\t'ST Teseo, as in the Lantronix PNT'
l89\t'Quectel L89 (not R2.0), L26-DR, L26-T or L26-P: a Teseo that does not acknowledge records'
mediatek\t'Quectel L76 or L96'
novatel\t'NovAtel OEM'
unistar\t'UniStar SF-6908A'
ublox\t'u-blox M8, M9, M10 or F9'
casic\t'CASIC: Quectel L76K, ATGM336H or another AT6558 module'
airoha\t'Quectel LC76G, LC29H or L89 R2.0'
ublox6\t'u-blox 6 or 7, such as the NEO-6M or NEO-7M'
nrf91\t'Nordic nRF91, for encode and publish: the format of nRF Cloud'"
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l reply-timeout -d 'How long to wait for one reply; the receiver\'s other deadlines follow in proportion [default: 2]' -r
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l source-list -d 'The list of servers for --online [default: $AGNSS_SOURCE_LIST, or the built-in one]' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l min-elevation -d 'The lowest elevation that counts as in view [default: -5]' -r
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l systems -d 'The systems wanted, by name or RINEX letter: gps,galileo or GE' -r
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l predict-days -d 'Predict for so many days after a satellite\'s last real ephemeris, 1 to 7; implies --predict [default: 3]' -r
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l net-timeout -d 'How long a server may stay silent' -r
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l net-deadline -d 'How long one URL may take in all [default: 300, or 60 for NTRIP]' -r
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l net-retries -d 'How often to try again after a timeout, a cut connection or a busy server' -r
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l settle -d 'Leave an NTRIP stream once it has brought no new satellite for so long [default: 10, but not while it has brought too few]' -r
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l cache-dir -d 'Where the last good download is kept [default: $XDG_CACHE_HOME/agnss, or ~/.cache/agnss]' -r -f -a "(__fish_complete_directories)"
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l source-time -d 'When a source that has no date was made, or `now`; without this, its ephemerides are refused' -r
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l position -d 'Where the receiver is, in degrees and metres: 48.1,11.6,520 or 33.9S,70.6W' -r
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l at -d 'The time to take as now, in ISO 8601 (UTC without a zone); the clock runs on from there' -r
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l leap-seconds -d 'GPS time minus UTC, in place of the built-in table' -r
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -s y -l yes -d 'Do not ask before clearing the module'
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l online -d 'Download orbits, ionosphere, UTC and almanacs from public servers; `agnss sources` lists them'
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l predict -d 'Predict an ephemeris for each satellite that has no valid real one; some fixes are then kilometres out'
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l derive-almanacs -d 'Make an almanac from the ephemerides of each satellite that has no real one'
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l no-cache -d 'Neither keep a download nor use a kept one'
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -l json -d 'Print JSON, one object to a line'
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -s q -l quiet -d 'Print only errors on standard error'
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -s v -l verbose -d 'Say more on standard error, such as what is sent; twice shows the receiver\'s output too'
complete -c agnss -n "__fish_agnss_using_subcommand selftest" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c agnss -n "__fish_agnss_using_subcommand sim" -l receiver -d 'The kind of receiver [default: teseo]' -r -f -a "teseo\t'ST Teseo, as in the Lantronix PNT'
l89\t'Quectel L89 (not R2.0), L26-DR, L26-T or L26-P: a Teseo that does not acknowledge records'
mediatek\t'Quectel L76 or L96'
novatel\t'NovAtel OEM'
unistar\t'UniStar SF-6908A'
ublox\t'u-blox M8, M9, M10 or F9'
casic\t'CASIC: Quectel L76K, ATGM336H or another AT6558 module'
airoha\t'Quectel LC76G, LC29H or L89 R2.0'
ublox6\t'u-blox 6 or 7, such as the NEO-6M or NEO-7M'
nrf91\t'Nordic nRF91, for encode and publish: the format of nRF Cloud'"
complete -c agnss -n "__fish_agnss_using_subcommand sim" -s b -l baud -d 'Its baud rate [default: 9600 for a Teseo, u-blox 6 or CASIC, 115200 for the others]' -r
complete -c agnss -n "__fish_agnss_using_subcommand sim" -l fault -d 'A fault to give it; may be repeated' -r
complete -c agnss -n "__fish_agnss_using_subcommand sim" -l speedup -d 'Divide its invented times to fix and to predict by this' -r
complete -c agnss -n "__fish_agnss_using_subcommand sim" -l position -d 'Where it stands [default: 48.1,11.6,520]' -r
complete -c agnss -n "__fish_agnss_using_subcommand sim" -l orbits -d 'Take its satellites\' orbits from this source; may be repeated [default: generated orbits]' -r -F
complete -c agnss -n "__fish_agnss_using_subcommand sim" -l net-timeout -d 'How long a server may stay silent' -r
complete -c agnss -n "__fish_agnss_using_subcommand sim" -l net-deadline -d 'How long one URL may take in all [default: 300, or 60 for NTRIP]' -r
complete -c agnss -n "__fish_agnss_using_subcommand sim" -l net-retries -d 'How often to try again after a timeout, a cut connection or a busy server' -r
complete -c agnss -n "__fish_agnss_using_subcommand sim" -l settle -d 'Leave an NTRIP stream once it has brought no new satellite for so long [default: 10, but not while it has brought too few]' -r
complete -c agnss -n "__fish_agnss_using_subcommand sim" -l cache-dir -d 'Where the last good download is kept [default: $XDG_CACHE_HOME/agnss, or ~/.cache/agnss]' -r -f -a "(__fish_complete_directories)"
complete -c agnss -n "__fish_agnss_using_subcommand sim" -l source-time -d 'When a source that has no date was made, or `now`; without this, its ephemerides are refused' -r
complete -c agnss -n "__fish_agnss_using_subcommand sim" -l at -d 'The time to take as now, in ISO 8601 (UTC without a zone); the clock runs on from there' -r
complete -c agnss -n "__fish_agnss_using_subcommand sim" -l leap-seconds -d 'GPS time minus UTC, in place of the built-in table' -r
complete -c agnss -n "__fish_agnss_using_subcommand sim" -l tracking -d 'Start a Teseo, u-blox, CASIC or Airoha with a fix and the records of its sky, not cold and empty'
complete -c agnss -n "__fish_agnss_using_subcommand sim" -l no-cache -d 'Neither keep a download nor use a kept one'
complete -c agnss -n "__fish_agnss_using_subcommand sim" -l json -d 'Print JSON, one object to a line'
complete -c agnss -n "__fish_agnss_using_subcommand sim" -s q -l quiet -d 'Print only errors on standard error'
complete -c agnss -n "__fish_agnss_using_subcommand sim" -s v -l verbose -d 'Say more on standard error, such as what is sent; twice shows the receiver\'s output too'
complete -c agnss -n "__fish_agnss_using_subcommand sim" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c agnss -n "__fish_agnss_using_subcommand help; and not __fish_seen_subcommand_from inject encode publish sky sources decode convert compare save monitor poll raw restart stagps ttff selftest sim help" -f -a "inject" -d 'Send time, position, ephemerides and almanacs to a receiver, and read them back'
complete -c agnss -n "__fish_agnss_using_subcommand help; and not __fish_seen_subcommand_from inject encode publish sky sources decode convert compare save monitor poll raw restart stagps ttff selftest sim help" -f -a "encode" -d 'Write the messages that `inject` would send, without time and position'
complete -c agnss -n "__fish_agnss_using_subcommand help; and not __fish_seen_subcommand_from inject encode publish sky sources decode convert compare save monitor poll raw restart stagps ttff selftest sim help" -f -a "publish" -d 'Write bundles for a fleet: a small file for each half hour, which any web server can serve'
complete -c agnss -n "__fish_agnss_using_subcommand help; and not __fish_seen_subcommand_from inject encode publish sky sources decode convert compare save monitor poll raw restart stagps ttff selftest sim help" -f -a "sky" -d 'Show what a Teseo would be sent, and what is left out and why'
complete -c agnss -n "__fish_agnss_using_subcommand help; and not __fish_seen_subcommand_from inject encode publish sky sources decode convert compare save monitor poll raw restart stagps ttff selftest sim help" -f -a "sources" -d 'Print the list of public servers that --online uses, in the form that --source-list reads'
complete -c agnss -n "__fish_agnss_using_subcommand help; and not __fish_seen_subcommand_from inject encode publish sky sources decode convert compare save monitor poll raw restart stagps ttff selftest sim help" -f -a "decode" -d 'Print all that sources hold, as JSON Lines'
complete -c agnss -n "__fish_agnss_using_subcommand help; and not __fish_seen_subcommand_from inject encode publish sky sources decode convert compare save monitor poll raw restart stagps ttff selftest sim help" -f -a "convert" -d 'Write sources as RINEX 3 or YUMA'
complete -c agnss -n "__fish_agnss_using_subcommand help; and not __fish_seen_subcommand_from inject encode publish sky sources decode convert compare save monitor poll raw restart stagps ttff selftest sim help" -f -a "compare" -d 'Compare two sources field by field, for records of the same satellite and epoch'
complete -c agnss -n "__fish_agnss_using_subcommand help; and not __fish_seen_subcommand_from inject encode publish sky sources decode convert compare save monitor poll raw restart stagps ttff selftest sim help" -f -a "save" -d 'Save a receiver\'s records as its own messages, which `inject` takes as a source'
complete -c agnss -n "__fish_agnss_using_subcommand help; and not __fish_seen_subcommand_from inject encode publish sky sources decode convert compare save monitor poll raw restart stagps ttff selftest sim help" -f -a "monitor" -d 'Show a receiver\'s fix, satellites and signal levels as they change'
complete -c agnss -n "__fish_agnss_using_subcommand help; and not __fish_seen_subcommand_from inject encode publish sky sources decode convert compare save monitor poll raw restart stagps ttff selftest sim help" -f -a "poll" -d 'Ask an L76 for one satellite\'s ephemeris or almanac'
complete -c agnss -n "__fish_agnss_using_subcommand help; and not __fish_seen_subcommand_from inject encode publish sky sources decode convert compare save monitor poll raw restart stagps ttff selftest sim help" -f -a "raw" -d 'Show or switch an L76\'s output of raw measurements and of NMEA'
complete -c agnss -n "__fish_agnss_using_subcommand help; and not __fish_seen_subcommand_from inject encode publish sky sources decode convert compare save monitor poll raw restart stagps ttff selftest sim help" -f -a "restart" -d 'Restart a receiver'
complete -c agnss -n "__fish_agnss_using_subcommand help; and not __fish_seen_subcommand_from inject encode publish sky sources decode convert compare save monitor poll raw restart stagps ttff selftest sim help" -f -a "stagps" -d 'Control a Teseo\'s self-trained orbit predictions (STAGPS)'
complete -c agnss -n "__fish_agnss_using_subcommand help; and not __fish_seen_subcommand_from inject encode publish sky sources decode convert compare save monitor poll raw restart stagps ttff selftest sim help" -f -a "ttff" -d 'Measure the time to first fix and its error, with and without assistance'
complete -c agnss -n "__fish_agnss_using_subcommand help; and not __fish_seen_subcommand_from inject encode publish sky sources decode convert compare save monitor poll raw restart stagps ttff selftest sim help" -f -a "selftest" -d 'Find out how a Teseo reads each kind of record; clears the module, and restores it'
complete -c agnss -n "__fish_agnss_using_subcommand help; and not __fish_seen_subcommand_from inject encode publish sky sources decode convert compare save monitor poll raw restart stagps ttff selftest sim help" -f -a "sim" -d 'Serve a simulated receiver on a pseudo-terminal'
complete -c agnss -n "__fish_agnss_using_subcommand help; and not __fish_seen_subcommand_from inject encode publish sky sources decode convert compare save monitor poll raw restart stagps ttff selftest sim help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
