// The stage's states and its safety rules. No registers here: see board.h.
#pragma once

#include "axis.h"
#include "heat.h"
#include "wire.h"

class Machine {
 public:
  explicit Machine(Heat &heat) : heat_(heat) {}

  void obey(const wire::Command &command);
  Outputs tick(const Inputs &inputs);  // every millisecond
  wire::Status status() const;

 private:
  bool active() const { return state_ == wire::State::Homing || state_ == wire::State::Armed; }
  bool moving() const { return axes_[0].velocity() || axes_[1].velocity(); }
  // The one place that decides whether the coil is powered.
  uint16_t duty() const { return state_ == wire::State::Armed ? setPoint_.duty : 0; }

  void arm(const wire::Limits &limits);
  void aim(const wire::SetPoint &setPoint);
  void holdStill();
  void stop(wire::Fault fault);
  void loseHome(wire::Fault fault, uint8_t axis);
  void watch(const Inputs &inputs);
  void home();
  void follow();
  void rest();

  Heat &heat_;
  Axis axes_[AXES];
  wire::State state_ = wire::State::Fault;
  wire::Fault fault_ = wire::Fault::Reset;
  wire::SetPoint setPoint_ = {};
  uint16_t clockMs_ = 0, stampMs_ = 0, stoppedMs_ = 0, heatLimit_ = 0;
  uint8_t setPointAgeMs_ = 0, lastSequence_ = 0, axesAtFault_ = 0;
  bool homed_ = false, motorsOn_ = false;
};
