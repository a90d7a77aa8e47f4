/* The eight structs as a user of the application note has them. They are declared here from the
 * note's names and widths, apart from the library's tables, so that the compiler is the judge. */
#ifndef VENDOR_STRUCTS_H
#define VENDOR_STRUCTS_H

typedef struct {
    unsigned week : 16, toe : 16, toc : 16, iode1 : 8, iode2 : 8, iodc : 10, i_dot : 14, spare1 : 8;
    unsigned omega_dot : 24, reserved1 : 2, reserved2 : 6;
    unsigned crs : 16, crc : 16, cus : 16, cuc : 16, cis : 16, cic : 16;
    unsigned motion_difference : 16, reserved3 : 10, spare3 : 6;
    unsigned inclination : 32, eccentricity : 32, root_a : 32, mean_anomaly : 32, omega_zero : 32, perigee : 32;
    unsigned time_group_delay : 8, af2 : 8, af1 : 16, af0 : 22;
    unsigned reserved4 : 1, reserved5 : 1, reserved6 : 1, available : 1, health : 1, reserved7 : 1, accuracy : 4;
} gps_ephemeris_t;

typedef struct {
    unsigned week : 16, toe : 16, toe_lsb : 4, NA : 11, tb : 7, M : 2, P1 : 2, P3 : 1, P2 : 1, P4 : 1, KP : 2;
    unsigned spare0 : 1;
    unsigned xn : 27, xn_dot_dot : 5, xn_dot : 24, n : 5, Bn : 3;
    unsigned yn : 27, yn_dot_dot : 5, yn_dot : 24, spare4 : 8;
    unsigned zn : 27, zn_dot_dot : 5, zn_dot : 24, reserved1 : 2, reserved2 : 6;
    unsigned gamma_n : 11, E_n : 5, freq_id : 4, spare3 : 12, tau_n : 22, reserved3 : 10;
    unsigned tau_c : 32, tau_GPS : 22, spare5 : 10, NT : 11, N4 : 5, tk : 12, FT : 4, spare7 : 32;
    unsigned m_available : 5, nvm_reliable : 1, spare8 : 26;
    unsigned spare9 : 25, available : 1, health : 1, reserved4 : 1, spare10 : 4;
} glonass_ephemeris_t;

typedef struct {
    unsigned week : 16, toe : 14, reserved1 : 2, toc : 14, iod_nav : 10, SISA : 8;
    unsigned reserved2 : 10, BGD_E1_E5a : 10, BGD_E1_E5b : 10, E1BHS : 2;
    unsigned inclination : 32, eccentricity : 32, root_a : 32, mean_anomaly : 32, omega_zero : 32, perigee : 32;
    unsigned i_dot : 14, available : 1, health : 1, motion_difference : 16;
    unsigned crs : 16, crc : 16, cus : 16, cuc : 16, cis : 16, cic : 16;
    unsigned omega_dot : 24, SVID : 6, E1BDVS : 1, reserved3 : 1;
    unsigned af2 : 6, af1 : 21, word_available : 5, af0 : 31, spare0 : 1, reserved4 : 6, spare1 : 26;
} galileo_ephemeris_t;

typedef struct {
    unsigned inclination : 32, eccentricity : 32, root_a : 32, mean_anomaly : 32, omega_zero : 32, perigee : 32;
    unsigned toe : 17, time_group_delay : 10, aode : 5, omega_dot : 24, A0 : 8, af0 : 24, A1 : 8;
    unsigned sow : 20, af2 : 11, is_geo : 1, af1 : 22, subframe_avail : 10, motion_difference : 16, A2 : 8, A3 : 8;
    unsigned crs : 18, B2 : 8, urai : 4, reserved1 : 2, crc : 18, B3 : 8, aodc : 5, spare0 : 1;
    unsigned cus : 18, i_dot : 14, cuc : 18, B0 : 8, spare1 : 6, cis : 18, B1 : 8, reserved2 : 6;
    unsigned cic : 18, nvm_reliable : 1, reserved3 : 1, reserved4 : 10, spare4 : 2;
    unsigned toc : 17, week : 13, available : 1, health : 1;
} beidou_ephemeris_t;

typedef struct {
    unsigned satid : 8, week : 16, toa : 8, eccentricity : 16, delta_i : 16, omega_dot : 16;
    unsigned root_a : 24, omega_zero : 24, perigee : 24, mean_anomaly : 24;
    unsigned af0 : 11, af1 : 11, health : 1, available : 1, spare0 : 32, spare1 : 32;
} gps_almanac_t;

typedef struct {
    unsigned satid : 8, week : 16, toa : 20, n_A : 5, H_n_A : 5, M_n_A : 2, tau_n_A : 10, epsilon_n_A : 15;
    unsigned t_lambda_n_A : 21, lambda_n_A : 21, delta_i_n_A : 18, delta_T_n_dot_A : 7, delta_T_n_A : 22;
    unsigned omega_n_A : 16, health : 1, available : 1, tau_c : 32, NA : 11, N4 : 5, spare0 : 16;
} glonass_almanac_t;

typedef struct {
    unsigned satid : 16, svid : 6, week : 16, toa : 20, delta_a : 13, eccentricity : 11, perigee : 16, delta_i : 11;
    unsigned omega_zero : 16, omega_dot : 11, mean_anomaly : 16, af0 : 16, af1 : 13, E5b_HS : 2, E1B_HS : 2;
    unsigned ioda_1 : 4, ioda_2 : 4, word_available : 2, health : 1, available : 1, spare0 : 2;
    unsigned spare1 : 32, spare2 : 32;
} galileo_almanac_t;

typedef struct {
    unsigned satid : 8, week : 16, toa : 8, eccentricity : 17, af0 : 11, is_geo : 1, spare0 : 3;
    unsigned omega_dot : 17, af1 : 11, spare1 : 4, root_a : 24, omega_zero : 24, perigee : 24, mean_anomaly : 24;
    unsigned delta_i : 16, health : 1, available : 1, spare2 : 14;
} compass_almanac_t;

#endif
