/* The work of collatz.alice. */
#include <inttypes.h>
#include <stdio.h>

int main(void) {
    uint64_t start, steps = 0;
    if (scanf("%" SCNu64, &start) != 1) return 1;
    for (; start > 0; start--)
        for (uint64_t x = start; x > 1; steps++) x = x & 1 ? x * 3 + 1 : x / 2;
    printf("%" PRIu64 "\n", steps);
    return 0;
}
