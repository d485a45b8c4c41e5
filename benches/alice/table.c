/* The work of table.alice. */
#include <inttypes.h>
#include <stdio.h>

static uint32_t links[26], sums[26];

int main(void) {
    uint32_t steps, random, last = 0;
    if (scanf("%" SCNu32 " %" SCNu32, &steps, &random) != 2) return 1;
    for (uint32_t i = 0; i < 26; i++) links[i] = i;
    for (; steps > 0; steps--) {
        random = random * 1664525 + 1013904223;
        uint32_t i = random / 65536 * 26 / 65536, j = links[i];
        links[i] = links[j];
        links[j] = j;
        links[last] = i;
        last = j;
        sums[j] += i;
    }
    printf("%" PRIu32 " %" PRIu32 " %" PRIu32 " %" PRIu32 "\n", sums[0], sums[7], sums[25], last);
    return 0;
}
