/* The primes below 1500, sieved again and again in whole words. */
#include <stdio.h>

long flags[1501];

int main(void) {
    long count = 0;
    for (long round = 1; round <= 40000; round++) {
        for (long i = 1; i <= 1500; i++) flags[i] = 0;
        count = 0;
        for (long i = 2; i <= 1500; i++) {
            if (flags[i] != 0) continue;
            count++;
            for (long j = 2 * i; j <= 1500; j += i) flags[j] = 1;
        }
    }
    printf("%ld\n", count);
}
