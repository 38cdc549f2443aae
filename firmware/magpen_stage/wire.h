// Frames and messages, as docs/protocol.md describes them. Little-endian, like the chip.
#pragma once

#include "signals.h"

namespace wire {

const uint8_t VERSION = 1;
const uint8_t LONGEST_FRAME = 32;

enum class Kind : uint8_t { SetPoint = 1, Arm = 2, Stop = 3, Status = 0x81 };
enum class State : uint8_t { Idle, Homing, Armed, Fault };
enum class Fault : uint8_t {
  None, Reset, Silence, Heat, EndStopMissing, EndStopStuck, EndStopHit, Stall, BadLimits
};

struct __attribute__((packed)) SetPoint {
  int32_t position[AXES];  // 1/16 step from home
  int16_t velocity[AXES];  // steps/s
  uint16_t duty;           // of FULL_DUTY
};

struct __attribute__((packed)) Limits {
  uint16_t travel[AXES];  // steps
  uint16_t speed;         // steps/s
  uint16_t acceleration;  // steps/s per ms
  uint16_t heat;          // of Heat::FULL
};

struct __attribute__((packed)) Command {
  uint8_t version;
  Kind kind;
  uint8_t sequence;
  uint16_t stampMs;  // the clock of the newest status that the host has read
  union {
    SetPoint setPoint;
    Limits limits;
  };
};

struct __attribute__((packed)) Status {
  uint16_t clockMs;
  uint8_t lastSequence;
  State state;
  Fault fault;
  uint8_t flags;
  int16_t position[AXES];  // steps from home
  int16_t velocity[AXES];  // steps/s
  uint16_t duty;
  uint16_t heat;
  uint8_t badFrames;
};

// Status::flags. Each X flag is followed by its Y flag.
const uint8_t HOMED = 0x01, X_PRESSED = 0x02, X_AT_FAULT = 0x08;

// Fills `frame`, which holds LONGEST_FRAME bytes, and gives the size.
uint8_t encode(const Status &status, uint8_t sequence, uint8_t *frame);

class Receiver {
 public:
  // True when this byte completes a sound command.
  bool accept(uint8_t byte, Command &command);
  uint8_t badFrames() const { return badFrames_; }

 private:
  bool decode(uint8_t size, Command &command);

  uint8_t frame_[LONGEST_FRAME];
  uint8_t size_ = 0, badFrames_ = 0;
};

}  // namespace wire
