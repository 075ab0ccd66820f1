// Holds a combinational f32 unit to the processor's own sqrt or division, on one share of all bit patterns. SQRT or
// RECIPROCAL must be defined. All NaNs count as equal. Prints how many inputs passed.
//
//   Vunit PART PARTS
#include <cinttypes>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "Vunit.h"

namespace {

template <typename To, typename From>
To same_bits(From value) {
  To result;
  std::memcpy(&result, &value, sizeof result);
  return result;
}

// A double holds the product of two floats exactly.
bool passes(const Vunit& unit) {
  float x = same_bits<float>(unit.x);
#ifdef SQRT
  float y = std::sqrt(x);
  bool is_exact = !std::isfinite(y) || double{y} * y == x;
  bool has_range_flags = true;
#else
  float y = 1 / x;
  bool is_exact = x == 0 || !std::isfinite(x) || double{y} * x == 1;
  bool has_range_flags = unit.overflow == (std::isinf(y) && !is_exact) &&
                         unit.underflow == (std::fabs(x) > 0x1p126f && !is_exact);
#endif
  bool is_same = std::isnan(y) ? std::isnan(same_bits<float>(unit.y)) : same_bits<uint32_t>(y) == unit.y;
  return is_same && has_range_flags && unit.inexact == !is_exact;
}

}  // namespace

int main(int, char** arguments) {
  uint64_t parts = std::atoi(arguments[2]), passed = 0;
  Vunit unit;
  for (uint64_t x = std::atoi(arguments[1]); x >> 32 == 0; x += parts, passed++) {
    unit.x = x;
    unit.eval();
    if (!passes(unit)) {
      std::printf("x = %08" PRIX64 " gives %08" PRIX32 ", or a wrong flag\n", x, unit.y);
      return 1;
    }
  }
  std::printf("%" PRIu64 "\n", passed);
}
