A t
#define N 4
static const uint16_t t[6] = { 0xf15cu, -2, [4] = 0b11, /* x */ 017 }; // y
