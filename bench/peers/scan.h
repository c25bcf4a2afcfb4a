// What the generated re2c and flex scanners provide.

#include <stdint.h>

// Stores the kind, start and end of each kept token, and returns their number. The arrays have room
// for a token at every byte, and two NUL bytes follow the input, so neither needs a bounds check.
#define SCAN                                                               \
  uint32_t scan(uint8_t *input, uint32_t length, uint16_t *restrict kinds, \
                uint32_t *restrict starts, uint32_t *restrict ends)

SCAN;
