/* Counts the ways to place thirteen queens, by recursion with local variables. */
#include <stdio.h>

enum { SIZE = 13 };
long taken[300];

static long place(long row) {
    if (row > SIZE) return 1;
    long ways = 0;
    for (long at = 1; at <= SIZE; at++) {
        if (taken[at] != 0 || taken[100 + row + at] != 0 || taken[200 + row - at] != 0) continue;
        taken[at] = taken[100 + row + at] = taken[200 + row - at] = 1;
        ways += place(row + 1);
        taken[at] = taken[100 + row + at] = taken[200 + row - at] = 0;
    }
    return ways;
}

int main(void) { printf("%ld\n", place(1)); }
