/* The work of adder.alice. */
#include <stdio.h>

static int is_zero(unsigned z) {
    if (z & 1) return 0;
    if (z & 2) return 0;
    if (z & 4) return 0;
    if (z & 8) return 0;
    if (z & 16) return 0;
    if (z & 32) return 0;
    return 1;
}

int main(void) {
    unsigned rounds, x = 0, y = 0, s = 0, total = 0;
    if (scanf("%u", &rounds) != 1) return 1;
    do {
        do {
            do {
                do {
                    unsigned a = x ^ s, b = y;
                    for (;;) {
                        unsigned carries = a & b;
                        a ^= b;
                        if (is_zero(carries)) break;
                        b = carries << 1 & 63;
                    }
                    total = ((total >> 1 | total << 5) + a) & 63;
                } while (!is_zero(x = (x + 1) & 63));
            } while (!is_zero(y = (y + 1) & 63));
        } while (!is_zero(s = (s + 1) & 63));
        printf("%u\n", total);
    } while (!is_zero(rounds = (rounds - 1) & 63));
    return 0;
}
