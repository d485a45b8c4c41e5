/* Packs 7-bit fields, eight to a word, and reads them back. */
#include <stdio.h>

enum { WIDTH = 7, EACH = 60 / WIDTH, MASK = (1 << WIDTH) - 1, FIELDS = 8000 };
unsigned long words[1500];

static int shift(unsigned long element) { return 60 - WIDTH * (element % EACH + 1); }

int main(void) {
    long sum = 0;
    for (long round = 1; round <= 4000; round++) {
        for (unsigned long i = 1; i <= FIELDS; i++) {
            unsigned long *word = &words[(i - 1) / EACH], value = (3 * i + round) & MASK;
            *word = (*word & ~((unsigned long)MASK << shift(i - 1))) | value << shift(i - 1);
        }
        for (unsigned long i = 1; i <= FIELDS; i++) sum += words[(i - 1) / EACH] >> shift(i - 1) & MASK;
    }
    printf("%ld\n", sum);
}
