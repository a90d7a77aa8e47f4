//! The Galileo records. They follow the vendor's structs; no real dump is known.

use gnss_proto::record::{GalileoAlmanac, GalileoEphemeris};

use super::layout;

layout! {
    EPHEMERIS, EPHEMERIS_NAMES for GalileoEphemeris {
         0,  0, 16, week: Derived;
         0, 16, 14, toe: (toe);
         0, 30,  2, reserved1: Zeros;
         1,  0, 14, toc: (toc);
         1, 14, 10, iod_nav: (iod_nav);
         1, 24,  8, SISA: (sisa);
         2,  0, 10, reserved2: Zeros;
         2, 10, 10, BGD_E1_E5a: (bgd_e5a);
         2, 20, 10, BGD_E1_E5b: (bgd_e5b);
         2, 30,  2, E1BHS: (e1b_health);
         3,  0, 32, inclination: (i0);
         4,  0, 32, eccentricity: (e);
         5,  0, 32, root_a: (sqrt_a);
         6,  0, 32, mean_anomaly: (m0);
         7,  0, 32, omega_zero: (omega0);
         8,  0, 32, perigee: (omega);
         9,  0, 14, i_dot: (i_dot);
         9, 14,  1, available: Derived;
         9, 15,  1, health: Derived;
         9, 16, 16, motion_difference: (delta_n);
        10,  0, 16, crs: (crs);
        10, 16, 16, crc: (crc);
        11,  0, 16, cus: (cus);
        11, 16, 16, cuc: (cuc);
        12,  0, 16, cis: (cis);
        12, 16, 16, cic: (cic);
        13,  0, 24, omega_dot: (omega_dot);
        13, 24,  6, SVID: (prn);
        13, 30,  1, E1BDVS: (e1b_dvs);
        13, 31,  1, reserved3: Zeros;
        14,  0,  6, af2: (af2);
        14,  6, 21, af1: (af1);
        14, 27,  5, word_available: Ones;
        15,  0, 31, af0: (af0);
        15, 31,  1, spare0: Spare;
        16,  0,  6, reserved4: Zeros;
        16,  6, 26, spare1: Spare;
    }
}

layout! {
    ALMANAC, ALMANAC_NAMES for GalileoAlmanac {
         0,  0, 16, satid: Derived;
         0, 16,  6, svid: (prn);
         1,  0, 16, week: Derived;
         2,  0, 20, toa: Derived;
         3,  0, 13, delta_a: (delta_sqrt_a);
         3, 13, 11, eccentricity: (e);
         4,  0, 16, perigee: (omega);
         4, 16, 11, delta_i: (delta_i);
         5,  0, 16, omega_zero: (omega0);
         5, 16, 11, omega_dot: (omega_dot);
         6,  0, 16, mean_anomaly: (m0);
         6, 16, 16, af0: (af0);
         7,  0, 13, af1: (af1);
         7, 13,  2, E5b_HS: (e5b_health);
         7, 15,  2, E1B_HS: (e1b_health);
         7, 17,  4, ioda_1: (iod);
         7, 21,  4, ioda_2: (iod);
         7, 25,  2, word_available: Derived;
         7, 27,  1, health: Derived;
         7, 28,  1, available: Derived;
         7, 29,  2, spare0: Spare;
         8,  0, 32, spare1: Spare;
         9,  0, 32, spare2: Spare;
    }
}
