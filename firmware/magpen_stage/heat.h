// The coil's temperature rise, estimated: it follows duty squared with a time constant of 131 s.
#pragma once

#include "signals.h"

// No constructor: the object lives in memory that a reset leaves alone.
class Heat {
 public:
  static const uint16_t FULL = 32768;  // where full duty would settle

  // After a power cut nothing is known, so the coil is taken to be warm.
  void recover() {
    if (check_ != (value_ ^ SEAL) || level() > FULL) store(uint32_t(FULL / 5) << 16);
  }

  void addMillisecond(uint16_t duty) {
    store(value_ - (level() >> 1) + (uint32_t(duty) * duty >> 6));
  }

  uint16_t level() const { return value_ >> 16; }

 private:
  static const uint32_t SEAL = 0xC011C0DE;

  void store(uint32_t value) {
    value_ = value;
    check_ = value ^ SEAL;
  }

  uint32_t value_, check_;
};
