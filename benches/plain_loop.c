/* The yardstick for the accuracy proof: what an engineer would write in ten minutes.
 *
 * One scalar pass over all 2^24 f32 significands, against double-precision 1/sqrt. The design is
 * fixed at compile time (-DN, -DK, -DW, -DAUXILIARY, -DITERATIONS), and its untrimmed words and end
 * word come in hex on standard input. Prints seconds, max and mean ULP, and the two miss counts.
 */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

enum { P = 23, GUARD = 4, WORKING = P + 1 + GUARD, WORDS = (1 << (N - K)) + (K > 0) };

static uint64_t table[WORDS + 1];

static uint64_t result(uint64_t fraction, unsigned odd, uint64_t root_half) {
    uint64_t x = ((1u << P) + fraction) << odd;
    uint64_t address = fraction >> (P - N), index = address >> K, offset = address & ((1u << K) - 1);
    uint64_t v = table[index] - (((table[index] - table[index + 1]) * offset) >> K);
    if (AUXILIARY) {
        uint64_t low = fraction & ((1u << (P - N)) - 1);
        v = (v * (2 * ((1u << P) + fraction - low) + (3u << (P - N - 1)) - low)) >> (P + 1);
    }
    if (odd) v = (v * root_half) >> W;
    uint64_t y = (v << WORKING) >> W;
    for (int i = 0; i < ITERATIONS; i++) {
        uint64_t t = (x * ((y * y) >> WORKING)) >> P, three = UINT64_C(3) << WORKING;
        y = (y * (t < three ? three - t : 0)) >> (WORKING + 1);
    }
    uint64_t r = (y + (1u << GUARD >> 1)) >> GUARD;
    return r < (1u << P) ? 1u << P : r > (2u << P) ? 2u << P : r;
}

int main(void) {
    for (int i = 0; i < WORDS; i++) {
        if (scanf("%" SCNx64, &table[i]) != 1) return 1;
    }
    uint64_t root_half = (uint64_t)llround(ldexp(sqrt(0.5), W));
    double worst = 0, sum = 0;
    long not_faithful = 0, not_correct = 0;
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    for (unsigned odd = 0; odd < 2; odd++) {
        for (uint64_t fraction = 0; fraction < 1u << P; fraction++) {
            double x = (double)(((1u << P) + fraction) << odd) / (1u << P);
            double error = fabs((double)result(fraction, odd, root_half) - (2u << P) / sqrt(x));
            if (error > worst) worst = error;
            sum += error;
            not_faithful += error >= 1;
            not_correct += error > 0.5;
        }
    }
    clock_gettime(CLOCK_MONOTONIC, &end);
    double seconds = (double)(end.tv_sec - start.tv_sec) + (double)(end.tv_nsec - start.tv_nsec) / 1e9;
    printf("%f %.9f %.9f %ld %ld\n", seconds, worst, sum / (2u << P), not_faithful, not_correct);
    return 0;
}
