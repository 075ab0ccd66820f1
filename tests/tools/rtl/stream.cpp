// Runs packed little-endian values through the top module, one a clock, and writes its results.
#include <cstdio>

#include "Vrsqrt.h"

int main() {
  Vrsqrt unit;
  auto tick = [&] {
    unit.clk = 1;
    unit.eval();
    unit.clk = 0;
  };
  unit.clk = 0;
  unit.rst = 1;
  unit.eval();
  tick();
  unit.rst = 0;
  // Goes on past the end of the input for longer than any pipeline.
  for (int idle = 0; idle < 100; idle += !unit.in_valid) {
    unit.in_valid = fread_unlocked(&unit.x, sizeof unit.x, 1, stdin);
    unit.eval();
    if (unit.out_valid) fwrite_unlocked(&unit.y, sizeof unit.y, 1, stdout);
    tick();
  }
}
