//! The GPS records. Real dumps confirm both.

use gnss_proto::record::{GpsAlmanac, GpsEphemeris};

use super::layout;

layout! {
    EPHEMERIS, EPHEMERIS_NAMES for GpsEphemeris {
         0,  0, 16, week: (week);
         0, 16, 16, toe: (toe);
         1,  0, 16, toc: (toc);
         1, 16,  8, iode1: (iode);
         1, 24,  8, iode2: (iode);
         2,  0, 10, iodc: (iodc);
         2, 10, 14, i_dot: (i_dot);
         2, 24,  8, spare1: Spare;
         3,  0, 24, omega_dot: (omega_dot);
         3, 24,  2, reserved1: Zeros;
         3, 26,  6, reserved2: Zeros;
         4,  0, 16, crs: (crs);
         4, 16, 16, crc: (crc);
         5,  0, 16, cus: (cus);
         5, 16, 16, cuc: (cuc);
         6,  0, 16, cis: (cis);
         6, 16, 16, cic: (cic);
         7,  0, 16, motion_difference: (delta_n);
         7, 16, 10, reserved3: Zeros;
         7, 26,  6, spare3: Spare;
         8,  0, 32, inclination: (i0);
         9,  0, 32, eccentricity: (e);
        10,  0, 32, root_a: (sqrt_a);
        11,  0, 32, mean_anomaly: (m0);
        12,  0, 32, omega_zero: (omega0);
        13,  0, 32, perigee: (omega);
        14,  0,  8, time_group_delay: (tgd);
        14,  8,  8, af2: (af2);
        14, 16, 16, af1: (af1);
        15,  0, 22, af0: (af0);
        15, 22,  1, reserved4: Ones;
        15, 23,  1, reserved5: Ones;
        15, 24,  1, reserved6: Ones;
        15, 25,  1, available: Derived;
        15, 26,  1, health: Derived;
        15, 27,  1, reserved7: Zeros;
        15, 28,  4, accuracy: (ura);
    }
}

layout! {
    ALMANAC, ALMANAC_NAMES for GpsAlmanac {
         0,  0,  8, satid: Derived;
         0,  8, 16, week: (week);
         0, 24,  8, toa: (toa);
         1,  0, 16, eccentricity: (e);
         1, 16, 16, delta_i: (delta_i);
         2,  0, 16, omega_dot: (omega_dot);
         3,  0, 24, root_a: (sqrt_a);
         4,  0, 24, omega_zero: (omega0);
         5,  0, 24, perigee: (omega);
         6,  0, 24, mean_anomaly: (m0);
         7,  0, 11, af0: (af0);
         7, 11, 11, af1: (af1);
         7, 22,  1, health: Derived;
         7, 23,  1, available: Derived;
         8,  0, 32, spare0: Spare;
         9,  0, 32, spare1: Spare;
    }
}
