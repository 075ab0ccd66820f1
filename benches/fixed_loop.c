// Tries all 2^32 inputs of a u16.16 unit one by one, from docs/arithmetic.md. Its table has 2^N words of W
// bits, which it reads from standard input, and its other parameters are at their defaults.
// Prints the largest error, the mean, and the exact counts of unfaithful and wrongly rounded results.
#include <math.h>
#include <stdint.h>
#include <stdio.h>

typedef unsigned __int128 wide;
enum { P = 26, WORKING = P + 1 + 4 };

static uint64_t words[1 << N];

static uint64_t result(uint64_t x, uint64_t root_half) {
  int top = 63 - __builtin_clzll(x), e = top - 16, odd = e & 1;
  uint64_t m = x << 32 >> (32 + top - P), v = words[(m >> (P - N)) - (1 << N)];
  uint64_t y = (odd ? v * root_half >> W : v) << (WORKING - W);
  for (int i = 0; i < ITERATIONS; i++) {
    uint64_t t = (wide)(m << odd) * (uint64_t)((wide)y * y >> WORKING) >> P;
    y = (wide)y * ((3ull << WORKING) - t) >> (WORKING + 1);
  }
  int dropped = WORKING + (e >> 1) - 16;
  return (y + (1ull << (dropped - 1))) >> dropped;
}

// The sign of halves/2 less the true value in ULP, which is 2^24/sqrt(x).
static int side(uint64_t halves, uint64_t x) {
  wide square = (wide)halves * halves * x, one = (wide)1 << 50;
  return (square > one) - (square < one);
}

int main(void) {
  for (int i = 0; i < 1 << N; i++)
    if (scanf("%lx", &words[i]) != 1) return 1;
  uint64_t root_half = llround(ldexp(sqrt(0.5), W)), unfaithful = 0, misrounded = 0;
  double worst = 0;
  long double sum = 0;
  for (uint64_t x = 1; x >> 32 == 0; x++) {
    uint64_t r = result(x, root_half);
    double error = fabs(r - 0x1p24 / sqrt(x));
    worst = error > worst ? error : worst;
    sum += error;
    unfaithful += side(2 * r - 2, x) >= 0 || side(2 * r + 2, x) <= 0;
    misrounded += side(2 * r - 1, x) > 0 || side(2 * r + 1, x) < 0;
  }
  printf("%.12f %.12Lf %lu %lu\n", worst, sum / 4294967295, unfaithful, misrounded);
}
