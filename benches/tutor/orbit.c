/* A planet under gravity, in twenty million steps. */
#include <stdio.h>

static long nearest(double value) { return (long)(value < 0 ? value - 0.5 : value + 0.5); }

int main(void) {
    const double dt = .0001;
    double x = 1, y = 0, dx = 0, dy = 1.1;
    long turns = 0;
    for (long step = 1; step <= 20000000; step++) {
        double r = __builtin_sqrt(x * x + y * y), pull = dt / (r * r * r);
        dx -= pull * x;
        dy -= pull * y;
        if (y < 0 && y + dy * dt >= 0) turns++;
        x += dx * dt;
        y += dy * dt;
    }
    printf("%ld %ld %ld\n", turns, nearest(1000 * x), nearest(1000 * y));
}
