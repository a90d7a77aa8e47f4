/* Programs that differ only in what they call, so that their sizes tell what each part costs. */
#include <agnss_compat.h>
#include <stdio.h>

gps_ephemeris_t ephemeris;
char sentence[512];

#ifdef SPRINTF
void *_sbrk(ptrdiff_t increment);

/* newlib's sprintf links malloc, although it does not call it here. */
void *_sbrk(ptrdiff_t increment)
{
    (void)increment;
    return (void *)-1;
}
#endif

int main(void)
{
#if defined DROP_IN
    convert_gps_eph(5, &ephemeris, sentence);
#elif defined SPRINTF
    int at = sprintf(sentence, "$PSTMEPHEM,%d,%d,", *(volatile char *)sentence, (int)sizeof ephemeris);
    for (size_t i = 0; i < sizeof ephemeris; i++)
        at += sprintf(sentence + at, "%02x", ((volatile unsigned char *)&ephemeris)[i]);
#elif defined STATE
    static volatile agnss_injector injector;
    sentence[0] = *(volatile char *)&injector;
#elif defined SENDER
    static volatile agnss_sender sender;
    sentence[0] = *(volatile char *)&sender;
#ifdef SAVER
    static volatile agnss_saver saver;
    sentence[1] = *(volatile char *)&saver;
#endif
#elif defined PARSER
    static volatile agnss_parser parser;
    static volatile char buffer[1024];
    sentence[0] = *(volatile char *)&parser + buffer[0];
#endif
    return *(volatile char *)sentence + *(volatile char *)&ephemeris;
}
