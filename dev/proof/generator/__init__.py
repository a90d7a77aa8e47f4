"""A generator of the GPS L1 C/A signal, from IS-GPS-200. It has no ionosphere, troposphere or multipath."""
