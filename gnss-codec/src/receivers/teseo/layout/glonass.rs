//! The GLONASS records. One real dump confirms both.

use gnss_proto::record::{GlonassAlmanac, GlonassEphemeris};

use super::layout;

layout! {
    EPHEMERIS, EPHEMERIS_NAMES for GlonassEphemeris {
         0,  0, 16, week: Derived;
         0, 16, 16, toe: Derived;
         1,  0,  4, toe_lsb: Derived;
         1,  4, 11, NA: (na);
         1, 15,  7, tb: (tb);
         1, 22,  2, M: (m);
         1, 24,  2, P1: (p1);
         1, 26,  1, P3: (p3);
         1, 27,  1, P2: (p2);
         1, 28,  1, P4: (p4);
         1, 29,  2, KP: (kp);
         1, 31,  1, spare0: Spare;
         2,  0, 27, xn: (x);
         2, 27,  5, xn_dot_dot: (ax);
         3,  0, 24, xn_dot: (vx);
         3, 24,  5, n: (slot);
         3, 29,  3, Bn: (bn);
         4,  0, 27, yn: (y);
         4, 27,  5, yn_dot_dot: (ay);
         5,  0, 24, yn_dot: (vy);
         5, 24,  8, spare4: Spare;
         6,  0, 27, zn: (z);
         6, 27,  5, zn_dot_dot: (az);
         7,  0, 24, zn_dot: (vz);
         7, 24,  2, reserved1: Zeros;
         7, 26,  6, reserved2: Zeros;
         8,  0, 11, gamma_n: (gamma);
         8, 11,  5, E_n: (en);
         8, 16,  4, freq_id: Spare;
         8, 20, 12, spare3: Spare;
         9,  0, 22, tau_n: (tau);
         9, 22, 10, reserved3: Zeros;
        10,  0, 32, tau_c: (tau_c);
        11,  0, 22, tau_GPS: (tau_gps);
        11, 22, 10, spare5: Spare;
        12,  0, 11, NT: (nt);
        12, 11,  5, N4: (n4);
        12, 16, 12, tk: Derived;
        12, 28,  4, FT: (ft);
        13,  0, 32, spare7: Spare;
        14,  0,  5, m_available: Ones;
        14,  5,  1, nvm_reliable: SentAsOne;
        14,  6, 26, spare8: Spare;
        15,  0, 25, spare9: Spare;
        15, 25,  1, available: Derived;
        15, 26,  1, health: Derived;
        15, 27,  1, reserved4: Zeros;
        15, 28,  4, spare10: Spare;
    }
}

layout! {
    ALMANAC, ALMANAC_NAMES for GlonassAlmanac {
         0,  0,  8, satid: Derived;
         0,  8, 16, week: Derived;
         1,  0, 20, toa: Derived;
         1, 20,  5, n_A: (slot);
         1, 25,  5, H_n_A: (channel);
         1, 30,  2, M_n_A: (m);
         2,  0, 10, tau_n_A: (tau);
         2, 10, 15, epsilon_n_A: (e);
         3,  0, 21, t_lambda_n_A: (t_lambda);
         4,  0, 21, lambda_n_A: (lambda);
         5,  0, 18, delta_i_n_A: (delta_i);
         5, 18,  7, delta_T_n_dot_A: (delta_t_dot);
         6,  0, 22, delta_T_n_A: (delta_t);
         7,  0, 16, omega_n_A: (omega);
         7, 16,  1, health: (health);
         7, 17,  1, available: Derived;
         8,  0, 32, tau_c: (tau_c);
         9,  0, 11, NA: (na);
         9, 11,  5, N4: (n4);
         9, 16, 16, spare0: Spare;
    }
}
