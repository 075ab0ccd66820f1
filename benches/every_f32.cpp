// Judges a combinational f32 unit on one share of all bit patterns, in exact integers. Prints how many inputs passed.
//
//   Vrsqrt faithful|correct PART PARTS
#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "Vrsqrt.h"

namespace {

using Wide = unsigned __int128;
constexpr uint32_t SIGN = 0x80000000, INFINITE = 0x7F800000, QUIET_NAN = 0x7FC00000, HIDDEN = 1 << 23;

// A positive finite float: integer * 2^power.
struct Value {
  uint64_t integer;
  int power;
};

Value unpack(uint32_t bits) {
  int field = bits >> 23;
  return field ? Value{bits % HIDDEN + HIDDEN, field - 150} : Value{bits, -149};
}

// The value halfway between two neighbouring floats, of which `bits` is the lower.
Value midpoint(uint32_t bits) {
  Value lower = unpack(bits);
  return {2 * lower.integer + 1, lower.power - 1};
}

// The sign of y - 1/sqrt(x), which is that of x * y^2 - 1.
int side(Value y, Value x) {
  int shift = -(x.power + 2 * y.power);
  if (shift < 0 || shift > 127) return shift < 0 ? 1 : -1;
  Wide product = Wide(y.integer * y.integer) * x.integer, one = Wide(1) << shift;
  return (product > one) - (product < one);
}

bool passes(uint32_t x, uint32_t y, bool must_be_nearest) {
  if (x == 0 || x == SIGN) return y == (x | INFINITE);
  if (x == INFINITE) return y == 0;
  if (x > INFINITE) return y == QUIET_NAN;
  if (y < 2 || y >= INFINITE - 1) return false;
  Value below = must_be_nearest ? midpoint(y - 1) : unpack(y - 1);
  Value above = must_be_nearest ? midpoint(y) : unpack(y + 1);
  return side(below, unpack(x)) < 0 && side(above, unpack(x)) > 0;
}

}  // namespace

int main(int, char** arguments) {
  bool must_be_nearest = std::strcmp(arguments[1], "correct") == 0;
  uint64_t parts = std::atoi(arguments[3]), passed = 0;
  Vrsqrt unit;
  for (uint64_t x = std::atoi(arguments[2]); x >> 32 == 0; x += parts, passed++) {
    unit.x = x;
    unit.eval();
    if (!passes(x, unit.y, must_be_nearest)) {
      std::printf("x = %08" PRIX64 " gives %08" PRIX32 "\n", x, unit.y);
      return 1;
    }
  }
  std::printf("%" PRIu64 "\n", passed);
}
