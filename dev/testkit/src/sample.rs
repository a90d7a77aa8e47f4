//! A small file of each text format. All values are made up.

/// Zeros, blank fields, a transmission time in the week before, and a GLONASS record of five lines.
pub const RINEX3: &str = "     3.05           N: GNSS NAV DATA    M: MIXED            RINEX VERSION / TYPE
made up                                                     COMMENT
    18                                                      LEAP SECONDS
                                                            END OF HEADER
G09 2026 12 20 00 00 00 2.500000000000E-04-3.000000000000E-12 0.000000000000E+00
     1.700000000000E+01-3.100000000000E+01 4.500000000000E-09 2.000000000000E+00
    -2.000000000000E-06 7.000000000000E-03 6.000000000000E-06 5.153700000000E+03
     0.000000000000E+00 0.000000000000E+00 1.000000000000E+00 0.000000000000E+00
     9.500000000000E-01 2.500000000000E+02-7.000000000000E-01-8.100000000000E-09
    -2.000000000000E-10                    2.450000000000E+03
     2.800000000000E+00 0.000000000000E+00 5.000000000000E-09 1.700000000000E+01
    -3.600000000000E+03
S23 2026 12 20 00 01 04 0.000000000000E+00 0.000000000000E+00 8.200000000000E+01
     3.600000000000E+04 0.000000000000E+00 0.000000000000E+00 0.000000000000E+00
     2.200000000000E+04 0.000000000000E+00 0.000000000000E+00 4.000000000000E+00
     0.000000000000E+00 0.000000000000E+00 0.000000000000E+00 2.500000000000E+01
R12 2026 12 20 00 15 00-2.000000000000E-05 9.094947017729E-13 3.000000000000E+01
    -1.200000000000E+04 6.900000000000E-01 0.000000000000E+00 0.000000000000E+00
     1.400000000000E+04-2.314000000000E+00 1.862645149231E-09-1.000000000000E+00
     1.760000000000E+04 2.312000000000E+00 0.000000000000E+00 0.000000000000E+00
     2.470000000000E+02-2.793967723846E-09 3.000000000000E+00 3.000000000000E+00
E24 2026 12 20 00 00 00-6.000000000000E-04 1.000000000000E-11 0.000000000000E+00
     6.600000000000E+01 9.000000000000E+01 3.000000000000E-09-2.500000000000E+00
     4.000000000000E-06 3.000000000000E-04 8.000000000000E-06 5.440610000000E+03
     0.000000000000E+00 2.000000000000E-08-1.500000000000E+00-3.000000000000E-08
     9.700000000000E-01 1.800000000000E+02 3.000000000000E-01-5.500000000000E-09
     7.000000000000E-11 5.170000000000E+02 2.450000000000E+03
     3.120000000000E+00 0.000000000000E+00 2.000000000000E-09 3.000000000000E-09
     6.640000000000E+02
C21 2026 12 20 00 00 00 7.000000000000E-04-1.500000000000E-11 0.000000000000E+00
     1.000000000000E+00 6.000000000000E+01 3.800000000000E-09 5.000000000000E-01
     3.000000000000E-06 6.000000000000E-04 9.000000000000E-06 5.282620000000E+03
     0.000000000000E+00-4.000000000000E-08 2.400000000000E+00 1.000000000000E-08
     9.650000000000E-01 1.700000000000E+02-1.100000000000E+00-6.800000000000E-09
    -3.000000000000E-10 0.000000000000E+00 1.094000000000E+03 0.000000000000E+00
     2.000000000000E+00 0.000000000000E+00 1.200000000000E-08 1.200000000000E-08
     1.800000000000E+01 1.000000000000E+00
";

/// The GPS record of [`RINEX3`] in version 2.
pub const RINEX2: &str = "     2.11           N: GPS NAV DATA                         RINEX VERSION / TYPE
                                                            END OF HEADER
 9 26 12 20  0  0  0.0 0.250000000000D-03-0.300000000000D-11 0.000000000000D+00
    0.170000000000D+02-0.310000000000D+02 0.450000000000D-08 0.200000000000D+01
   -0.200000000000D-05 0.700000000000D-02 0.600000000000D-05 0.515370000000D+04
    0.000000000000D+00 0.000000000000D+00 0.100000000000D+01 0.000000000000D+00
    0.950000000000D+00 0.250000000000D+03-0.700000000000D+00-0.810000000000D-08
   -0.200000000000D-09 0.000000000000D+00 0.245000000000D+04 0.000000000000D+00
    0.280000000000D+01 0.000000000000D+00 0.500000000000D-08 0.170000000000D+02
   -0.360000000000D+04
";

/// The records of [`RINEX3`] under version 4's labels, among kinds that are skipped.
pub fn rinex4() -> String {
    let ion = "> ION G09 LNAV\n    2026 12 20 00 00 00 1.000000000000E-08 0.000000000000E+00 0.000000000000E+00\n     \
               0.000000000000E+00\n";
    let mut text = RINEX3.replacen("3.05", "4.01", 1);
    for label in ["G09 LNAV", "S23 SBAS", "R12 FDMA", "E24 INAV", "C21 D1"] {
        text = text.replace(&format!("{} 2026", &label[..3]), &format!("> EPH {label}\n{} 2026", &label[..3]));
    }
    let modern = text[text.find("> EPH G09").unwrap()..text.find("> EPH S23").unwrap()].replace("LNAV", "CNAV");
    text.replace("> EPH R12", &format!("{ion}{modern}> EPH R12"))
}

/// Three satellites.
pub fn yuma() -> String {
    let block = |prn: u32| {
        format!(
            "******** Week 402 almanac for PRN-{prn:02} ********
ID:                         {prn:02}
Health:                     000
Eccentricity:               0.7000000000E-002
Time of Applicability(s):  61440.0000
Orbital Inclination(rad):   0.9500000000
Rate of Right Ascen(r/s):  -0.8000000000E-008
SQRT(A)  (m 1/2):           5153.700000
Right Ascen at Week(rad):   0.1000000000E+001
Argument of Perigee(rad):  -0.700000000
Mean Anom(rad):             0.{prn:02}00000000E+001
Af0(s):                     0.2500000000E-003
Af1(s/s):                  -0.3600000000E-011
week:                        402
"
        )
    };
    [block(9), block(10), block(11)].join("\n")
}

/// Three satellites.
pub fn sem() -> String {
    let block = |prn: u32| {
        format!(
            "
{prn}
6{prn}
0
 7.00000000000000E-03  2.40000000000000E-03 -2.50000000000000E-09
 5.15370000000000E+03  3.20000000000000E-01 -2.20000000000000E-01
 {prn}.40000000000000E-01  2.50000000000000E-04 -3.60000000000000E-12
0
11
"
        )
    };
    format!("3  CURRENT.ALM\n 402 61440\n{}{}{}", block(1), block(2), block(3))
}

/// Two satellites, one of them unhealthy.
pub const AGL: &str = "20 12 2026   30000
12  -1  1  20 12 2026  0.120000000E+05  0.000000000E+00  0.000000000E+00  0.190734863E-04
 0.6000000E-01  0.7400000E-02  0.1200000E+00  0.2400000E-03 -0.2655500E+04  0.1281738E-02
20 12 2026   30030
13  -2  0  20 12 2026  0.170000000E+05  0.000000000E+00  0.000000000E+00 -0.381469727E-05
-0.6000000E-01  0.9900000E-02 -0.7500000E+00  0.1900000E-02 -0.2655900E+04  0.1342773E-02
";

/// Like the service centre's, it has no last line end.
pub fn galileo_xml() -> String {
    let record = |svid: u32| {
        format!(
            "<svAlmanac>
  <SVID>{svid}</SVID>
  <almanac>
    <aSqRoot>0.01953125</aSqRoot><ecc>0.0003</ecc><deltai>-0.0006</deltai><omega0>0.9</omega0>
    <omegaDot>-1.6e-09</omegaDot><w>-0.03</w><m0>0.{svid}</m0><af0>-0.0005</af0><af1>-7.2e-12</af1>
    <iod>4</iod><t0a>588000</t0a><wna>1</wna>
  </almanac>
  <svFNavSignalStatus><statusE5a>0</statusE5a></svFNavSignalStatus>
  <svINavSignalStatus><statusE5b>0</statusE5b><statusE1B>0</statusE1B></svINavSignalStatus>
</svAlmanac>
"
        )
    };
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>
<!-- made up; <SVID>9</SVID> here is no element -->
<signalData>
<header><GAL-header><issueDate>2026-12-20T09:00:00.0Z</issueDate></GAL-header></header>
<body><Almanacs>
{}{}</Almanacs></body>
</signalData>",
        record(24),
        record(25)
    )
}

/// `data/sample.rnx` with the ionosphere and UTC in its header.
pub fn rinex_with_parameters() -> String {
    const PARAMETERS: &str = "\
GPSA   8.3819E-09 -7.4506E-09 -5.9605E-08  5.9605E-08       IONOSPHERIC CORR
GPSB   8.8064E+04 -3.2768E+04 -1.9661E+05  1.9661E+05       IONOSPHERIC CORR
GPUT  2.7939677238E-09 1.687538997E-14 233472 2450          TIME SYSTEM CORR
";
    let sample = std::fs::read_to_string(crate::repository("data/sample.rnx")).unwrap();
    sample.replacen('\n', &format!("\n{PARAMETERS}"), 1)
}
