#include "axis.h"

namespace {

const uint8_t DEBOUNCE_MS = 4;
const int16_t SEEK_SPEED = 800;      // about 40 mm/s
const int16_t RELEASE_SPEED = 100;   // slow enough to tell the very step at which the switch closes
const int16_t RELEASE_STEPS = 160;   // a switch still open after about 8 mm is stuck or unplugged
const int16_t CLEARANCE_STEPS = 40;  // from the switch to home
const int16_t CATCH_UP = 2;          // steps/s for each 1/16 step of error: a time constant of 31 ms

int32_t clamp(int32_t value, int32_t low, int32_t high) {
  return value < low ? low : value > high ? high : value;
}

}  // namespace

void Axis::limit(uint16_t travelSteps, int16_t speed, int16_t acceleration) {
  travel_ = int32_t(travelSteps) * FINE;
  speed_ = speed;
  acceleration_ = acceleration;
}

void Axis::sense(uint32_t odometer, bool endStop) {
  odometer_ = odometer;
  if (endStop == pressed_) {
    bounceMs_ = 0;
  } else if (++bounceMs_ == DEBOUNCE_MS) {
    bounceMs_ = 0;
    pressed_ = endStop;
  }
}

int32_t Axis::withinTravel(int32_t position) const { return clamp(position, 0, travel_); }

void Axis::steer(int16_t wanted) {
  velocity_ = clamp(clamp(wanted, -speed_, speed_), velocity_ - acceleration_, velocity_ + acceleration_);
}

// v^2 <= 2 a d, with 2 ms more at this speed for the wait until the next decision.
bool Axis::canStop(int16_t speed, int32_t room) const {
  const int16_t UNITS = 2 * 1000 / FINE;
  return speed <= 0 || int32_t(speed) * (speed + 4 * acceleration_) <= room * (UNITS * acceleration_);
}

void Axis::follow(int32_t target, int16_t targetVelocity) {
  int32_t here = position(), error = withinTravel(target) - here;
  int16_t before = velocity_;
  targetVelocity = clamp(targetVelocity, -speed_, speed_);
  steer(clamp(targetVelocity + CATCH_UP * error, -speed_, speed_));

  int16_t gaining = velocity_ - targetVelocity;
  if (!(error > 0 ? canStop(gaining, error) : canStop(-gaining, -error))) {
    velocity_ = before;
    steer(targetVelocity);
  }
  if (!(velocity_ > 0 ? canStop(velocity_, travel_ - here) : canStop(-velocity_, here))) {
    velocity_ = before;
    brake();
  }
}

// Whole positions lie midway between pulses, so that an axis at rest cannot dither across one.
void Axis::callThisStep(int16_t steps) {
  origin_ = ((odometer_ & 0xFFFF0000) | 0x8000) - (uint32_t(steps) << 16);
}

void Axis::startHoming(bool interrupted) {
  // The search goes on counting, or a host that keeps pausing would grind for ever at a missing switch.
  if (interrupted && homing_ == Homing::Seek) return;
  homing_ = Homing::Seek;
  callThisStep(0);
}

wire::Fault Axis::home() {
  switch (homing_) {
    case Homing::Seek:
      steer(-SEEK_SPEED);
      if (pressed_) {
        callThisStep(0);
        homing_ = Homing::Release;
      } else if (-position() > travel_ + travel_ / 2) {  // the travel is understated until calibration
        return wire::Fault::EndStopMissing;
      }
      break;
    case Homing::Release:
      steer(RELEASE_SPEED);
      if (!pressed_ && velocity_ > 0) {
        callThisStep(-CLEARANCE_STEPS);
        homing_ = Homing::Park;
      } else if (steps() > RELEASE_STEPS) {
        return wire::Fault::EndStopStuck;
      }
      break;
    case Homing::Park:
    case Homing::Done:
      follow(0, 0);
      if (steps() == 0 && velocity_ == 0) homing_ = Homing::Done;
      break;
  }
  return wire::Fault::None;
}
