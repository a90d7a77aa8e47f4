#ifndef ORBITS_H
#define ORBITS_H

#include <agnss.h>

enum { ORBIT_COUNT = 5 };
extern const agnss_record orbits[ORBIT_COUNT];

#endif
