/* The work of recursion.alice, whose programs share one memory. */
#include <inttypes.h>
#include <stdio.h>

static uint64_t n, sum;

static void fibonacci(void) {
    if (n < 2) {
        sum += n;
        return;
    }
    n--;
    fibonacci();
    n--;
    fibonacci();
    n += 2;
}

int main(void) {
    if (scanf("%" SCNu64, &n) != 1) return 1;
    fibonacci();
    printf("%" PRIu64 "\n", sum);
    return 0;
}
