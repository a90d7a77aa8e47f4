//! A NovAtel's approximate time and position.

use gnss_proto::Position;
use gnss_sim::{Novatel, Wire};

use crate::host::{exchange, noon, sky, wired};

fn answer(wire: &mut Wire<Novatel>, command: &str) -> String {
    String::from_utf8(exchange(wire, format!("{command}\r\n").as_bytes())).unwrap()
}

#[test]
fn it_takes_the_time_and_the_position_in_any_case() {
    let mut wire = wired(Novatel::new(sky(), noon()), 115_200, &[]);
    // Noon in UTC is second 43218 of the GPS week, and the command takes 2.5 ms.
    assert_eq!(answer(&mut wire, "SETAPPROXTIME 2450 43220.5"), "\r\n<OK\r\n[COM1]");
    assert_eq!(wire.receiver().clock_error_us().unwrap() / 1000, 2497);
    assert_eq!(answer(&mut wire, "SetApproxPos -33.9 151.2 40"), "\r\n<OK\r\n[COM1]");
    assert_eq!(wire.receiver().position(), Position::new(-33.9, 151.2, 40.0).ok());
}

#[test]
fn a_refused_command_changes_nothing() {
    let bad = ["time 2450", "time 2450 604801", "time -1 0", "pos 48 11", "pos 91 0 0", "pos 0 nan 0", "pos 0 0 -1001"];
    for (faults, commands) in [(&[][..], &bad[..]), (&["errors"], &["time 2450 0", "pos 48 11 0"])] {
        let mut wire = wired(Novatel::new(sky(), noon()), 115_200, faults);
        for command in commands {
            assert!(answer(&mut wire, &format!("setapprox{command}")).starts_with("\r\n<ERROR:"), "{command}");
        }
        assert_eq!((wire.receiver().clock_error_us(), wire.receiver().position()), (None, None));
    }
}
