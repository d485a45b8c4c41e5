/* The work of automaton.alice. */
#include <inttypes.h>
#include <stdio.h>

static uint64_t right(uint64_t ring) { return ring >> 1 | ring << 63; }
static uint64_t left(uint64_t ring) { return ring << 1 | ring >> 63; }

int main(void) {
    uint64_t steps, a;
    if (scanf("%" SCNu64 " %" SCNu64, &steps, &a) != 2) return 1;
    uint64_t b = a;
    for (; steps > 0; steps--) {
        a = right(a) ^ (a | left(a));
        b = ((b | left(b)) & ~(right(b) & b & left(b))) ^ (a & 1);
    }
    printf("%" PRIu64 " %" PRIu64 "\n", a, b);
    return 0;
}
