use gnss_sim::Airoha;

use crate::host::{SECOND, ask, checked, count, noon, sky, ticks, types, wired};

#[test]
fn a_sleeping_airoha_prints_and_hears_only_while_it_is_held_awake() {
    let mut wire = wired(Airoha::new(sky(), noon()), 115_200, &["asleep", "output=880"]);
    for _ in 0..2 {
        assert!(ask(&mut wire, &checked("PAIR021")).is_empty() && ask(&mut wire, &checked("PAIR382,0")).is_empty());
        assert_eq!(wire.read(wire.now_us() + 3 * SECOND), []);
        assert_eq!(ask(&mut wire, &checked("PAIR382,1")), ["$PAIR001,382,0"]);
        assert!(wire.receiver().is_held_awake() && ask(&mut wire, &checked("PAIR021")).len() == 2);
        assert!(types(&ticks(&mut wire, 1)).contains("RMC"));
        assert_eq!(ask(&mut wire, &checked("PAIR382,0")), ["$PAIR001,382,0"]);
        assert!(!wire.receiver().is_held_awake());
    }
}

#[test]
fn any_other_airoha_stays_awake_when_it_is_released() {
    let mut wire = wired(Airoha::new(sky(), noon()), 115_200, &[]);
    assert_eq!(ask(&mut wire, &checked("PAIR382,0")), ["$PAIR001,382,0"]);
    assert_eq!(ask(&mut wire, &checked("PAIR382,2")), ["$PAIR001,382,4"]);
    assert!(types(&ticks(&mut wire, 1)).contains("RMC"));
}

#[test]
fn pair062_sets_the_rate_of_one_sentence() {
    let mut wire = wired(Airoha::new(sky(), noon()).with_fix(), 115_200, &[]);
    for setting in ["3,0", "2,0", "0,2", "6,1"] {
        assert_eq!(ask(&mut wire, &checked(&format!("PAIR062,{setting}"))), ["$PAIR001,062,0"]);
    }
    assert_eq!(ask(&mut wire, &checked("PAIR062,4,21")), ["$PAIR001,062,4"]);
    let output = ticks(&mut wire, 4);
    assert_eq!((types(&output), count(&output, "GGA")), ("GGA GLL RMC VTG ZDA".into(), 2));
    ask(&mut wire, &checked("PAIR062,-1"));
    assert!(types(&ticks(&mut wire, 1)).contains("GSV"));
}
