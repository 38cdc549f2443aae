// What passes between the logic and the board, once a millisecond.
#pragma once

#include <stdint.h>

const uint8_t AXES = 2;
const uint16_t FULL_DUTY = 1024;

struct Inputs {
  uint32_t odometer[AXES];  // 1/65536 step since reset; a pulse goes out whenever the whole part changes
  bool endStop[AXES];       // pressed, or its wire is broken
  bool stalled;             // the main loop fell behind, and the step interrupt has stopped everything
};

struct Outputs {
  int16_t velocity[AXES];  // steps/s
  uint16_t duty;           // of FULL_DUTY
  bool motorsOn;
};
