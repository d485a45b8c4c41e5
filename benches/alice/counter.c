/* The work of counter.alice. */
#include <stdio.h>

/* Gives the carry. */
static inline int increment(unsigned *word) {
    if ((*word ^= 1) & 1) return 0;
    if ((*word ^= 2) & 2) return 0;
    if ((*word ^= 4) & 4) return 0;
    if ((*word ^= 8) & 8) return 0;
    if ((*word ^= 16) & 16) return 0;
    if ((*word ^= 32) & 32) return 0;
    return 1;
}

int main(void) {
    unsigned limit, a = 0, b = 0, c = 0, d = 0, e = 0, total = 0;
    if (scanf("%u", &limit) != 1) return 1;
    for (;;) {
        int carry = increment(&a);
        total = ((total + a) ^ b) & 63;
        if (!carry || !increment(&b)) continue;
        carry = increment(&c);
        total = ((total >> 1 | total << 5) + c) & 63;
        if (!carry || !increment(&d)) continue;
        printf("%u\n", total);
        if (++e / limit & 1) return 0;
    }
}
