/* Calls the functions of kernels.ir. */
#include <assert.h>
#include <limits.h>
#include <math.h>

long count_down(long *state, long n);
long classify(long key);
long sum_or_zero(long a, long b);
double abs_unless_less(double a, double b);
long high_product(long a, long b);
extern const char *const greeting_end;

void note(long *state, long n) { state[1] += n; }

int main(void) {
    long state[2] = {0, 0};
    /* Too deep for a stack, unless the calls are tail calls. */
    assert(count_down(state, 3000000) == 77);
    assert(state[0] == 3000000L * 3000001 / 2 && state[1] == 77);
    for (long key = -20; key < 20; key++)
        assert(classify(key) == (key == -9 || key == 2 || key == 4 ? 1 : key == 1 || key == 3 || key == 6 ? 2 : 0));
    assert(classify(LONG_MIN) == 1 && classify(LONG_MAX) == 2 && classify((1L << 32) + 2) == 0);
    assert(sum_or_zero(2, 3) == 5 && sum_or_zero(LONG_MAX, 1) == 0);
    assert(abs_unless_less(-1.5, -2) == 1.5 && abs_unless_less(1.5, 7) == 7 && abs_unless_less(1.5, NAN) == 1.5);
    assert(high_product(1L << 62, -12) == -3);
    assert(*greeting_end == 'o');
    return 0;
}
