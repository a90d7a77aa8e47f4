//! The BeiDou records. They follow the vendor's structs; no real dump is known.

use gnss_proto::record::{BeidouAlmanac, BeidouEphemeris};

use super::layout;

layout! {
    EPHEMERIS, EPHEMERIS_NAMES for BeidouEphemeris {
         0,  0, 32, inclination: (i0);
         1,  0, 32, eccentricity: (e);
         2,  0, 32, root_a: (sqrt_a);
         3,  0, 32, mean_anomaly: (m0);
         4,  0, 32, omega_zero: (omega0);
         5,  0, 32, perigee: (omega);
         6,  0, 17, toe: (toe);
         6, 17, 10, time_group_delay: (tgd1);
         6, 27,  5, aode: (aode);
         7,  0, 24, omega_dot: (omega_dot);
         7, 24,  8, A0: Spare;
         8,  0, 24, af0: (af0);
         8, 24,  8, A1: Spare;
         9,  0, 20, sow: Spare;
         9, 20, 11, af2: (af2);
         9, 31,  1, is_geo: Derived;
        10,  0, 22, af1: (af1);
        10, 22, 10, subframe_avail: Ones;
        11,  0, 16, motion_difference: (delta_n);
        11, 16,  8, A2: Spare;
        11, 24,  8, A3: Spare;
        12,  0, 18, crs: (crs);
        12, 18,  8, B2: Spare;
        12, 26,  4, urai: (ura);
        12, 30,  2, reserved1: Zeros;
        13,  0, 18, crc: (crc);
        13, 18,  8, B3: Spare;
        13, 26,  5, aodc: (aodc);
        13, 31,  1, spare0: Spare;
        14,  0, 18, cus: (cus);
        14, 18, 14, i_dot: (i_dot);
        15,  0, 18, cuc: (cuc);
        15, 18,  8, B0: Spare;
        15, 26,  6, spare1: Spare;
        16,  0, 18, cis: (cis);
        16, 18,  8, B1: Spare;
        16, 26,  6, reserved2: Zeros;
        17,  0, 18, cic: (cic);
        17, 18,  1, nvm_reliable: SentAsOne;
        17, 19,  1, reserved3: Zeros;
        17, 20, 10, reserved4: Zeros;
        17, 30,  2, spare4: Spare;
        18,  0, 17, toc: (toc);
        18, 17, 13, week: (week);
        18, 30,  1, available: Derived;
        18, 31,  1, health: (health);
    }
}

layout! {
    ALMANAC, ALMANAC_NAMES for BeidouAlmanac {
         0,  0,  8, satid: (prn);
         0,  8, 16, week: (week);
         0, 24,  8, toa: (toa);
         1,  0, 17, eccentricity: (e);
         1, 17, 11, af0: (af0);
         1, 28,  1, is_geo: Derived;
         1, 29,  3, spare0: Spare;
         2,  0, 17, omega_dot: (omega_dot);
         2, 17, 11, af1: (af1);
         2, 28,  4, spare1: Spare;
         3,  0, 24, root_a: (sqrt_a);
         4,  0, 24, omega_zero: (omega0);
         5,  0, 24, perigee: (omega);
         6,  0, 24, mean_anomaly: (m0);
         7,  0, 16, delta_i: (delta_i);
         7, 16,  1, health: Derived;
         7, 17,  1, available: Derived;
         7, 18, 14, spare2: Spare;
    }
}
