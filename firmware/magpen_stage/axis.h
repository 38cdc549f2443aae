// One axis. Every change of velocity goes through `steer`, which keeps to the acceleration limit.
// Positions are in 1/16 step from home and velocities in steps/s; each method stands for one millisecond.
#pragma once

#include "wire.h"

class Axis {
 public:
  static const uint8_t FINE = 16;  // position units in a step

  void limit(uint16_t travelSteps, int16_t speed, int16_t acceleration);
  void sense(uint32_t odometer, bool endStop);

  // Goes to a target that is itself moving, and never past either end of the travel.
  void follow(int32_t target, int16_t targetVelocity);
  void brake() { steer(0); }
  void forgetMotion() { velocity_ = 0; }

  void startHoming(bool interrupted);
  wire::Fault home();
  bool atHome() const { return homing_ == Homing::Done; }

  int32_t position() const { return int32_t(odometer_ - origin_) >> 12; }
  int16_t steps() const { return (position() + FINE / 2) >> 4; }
  int16_t velocity() const { return velocity_; }
  bool pressed() const { return pressed_; }
  int32_t withinTravel(int32_t position) const;

 private:
  enum class Homing : uint8_t { Seek, Release, Park, Done };

  void steer(int16_t wanted);
  bool canStop(int16_t speed, int32_t room) const;
  void callThisStep(int16_t steps);

  uint32_t odometer_ = 0, origin_ = 0;
  int32_t travel_ = 0;
  int16_t speed_ = 0, acceleration_ = 1, velocity_ = 0;
  Homing homing_ = Homing::Seek;
  bool pressed_ = false;
  uint8_t bounceMs_ = 0;
};
