#include "machine.h"

using wire::Fault;
using wire::Kind;
using wire::State;

namespace {

// Counted from the status that the host last answered, not from the arrival of its answer, so a host
// that has gone deaf, or a queue of old commands, cannot keep the coil on.
const uint16_t LEASE_MS = 90;
const uint8_t COAST_MS = 20;     // how long a set-point moves on by itself
const uint16_t HOLD_MS = 5000;   // then stopped motors are released, to cool and to free a finger

// What no host may exceed. They also keep the axis's arithmetic within 32 bits.
const uint16_t MOST_TRAVEL = 8000, MOST_SPEED = 7500, MOST_ACCELERATION = 60;
const uint16_t LEAST_TRAVEL = 200, LEAST_SPEED = 100, LEAST_ACCELERATION = 5;
const uint16_t MOST_HEAT = Heat::FULL * 9UL / 10;

bool within(uint16_t value, uint16_t least, uint16_t most) { return least <= value && value <= most; }

bool sound(const wire::Limits &limits) {
  return within(limits.travel[0], LEAST_TRAVEL, MOST_TRAVEL) &&
         within(limits.travel[1], LEAST_TRAVEL, MOST_TRAVEL) &&
         within(limits.speed, LEAST_SPEED, MOST_SPEED) &&
         within(limits.acceleration, LEAST_ACCELERATION, MOST_ACCELERATION) &&
         within(limits.heat, 1, MOST_HEAT);
}

}  // namespace

void Machine::obey(const wire::Command &command) {
  if (command.kind == Kind::Stop) {  // however old it is
    stop(Fault::None);
    return;
  }
  uint16_t ageMs = clockMs_ - command.stampMs;
  if (ageMs >= LEASE_MS) return;

  if (command.kind == Kind::Arm) {
    // Only a host that has seen the stop may undo it.
    if (active() || moving() || ageMs >= stoppedMs_) return;
    arm(command.limits);
  } else {
    if (!active() || int8_t(command.sequence - lastSequence_) <= 0) return;
    if (state_ == State::Armed) aim(command.setPoint);
  }
  lastSequence_ = command.sequence;
  stampMs_ = command.stampMs;
}

void Machine::arm(const wire::Limits &limits) {
  if (!sound(limits)) return stop(Fault::BadLimits);
  if (fault_ == Fault::Heat && heat_.level() > limits.heat - limits.heat / 4) return;

  heatLimit_ = limits.heat;
  for (uint8_t axis = 0; axis < AXES; axis++) {
    axes_[axis].limit(limits.travel[axis], limits.speed, limits.acceleration);
    if (!homed_) axes_[axis].startHoming(fault_ == Fault::Silence);
  }
  holdStill();
  fault_ = Fault::None;
  axesAtFault_ = 0;
  motorsOn_ = true;
  state_ = homed_ ? State::Armed : State::Homing;
}

void Machine::aim(const wire::SetPoint &setPoint) {
  setPoint_ = setPoint;
  setPointAgeMs_ = 0;
  if (setPoint_.duty > FULL_DUTY) setPoint_.duty = 0;  // a host that asks for this is in trouble
  for (uint8_t axis = 0; axis < AXES; axis++) {
    setPoint_.position[axis] = axes_[axis].withinTravel(setPoint.position[axis]);
  }
}

void Machine::holdStill() {
  setPoint_ = {};
  for (uint8_t axis = 0; axis < AXES; axis++) setPoint_.position[axis] = axes_[axis].position();
}

// Every way of stopping ends here. The first cause is kept until the stage is armed again.
void Machine::stop(Fault fault) {
  if (active()) stoppedMs_ = 0;
  if (fault_ == Fault::None) fault_ = fault;
  state_ = fault_ == Fault::None ? State::Idle : State::Fault;
}

void Machine::loseHome(Fault fault, uint8_t axis) {
  if (fault_ == Fault::None) axesAtFault_ = 1 << axis;
  homed_ = false;
  stop(fault);
}

Outputs Machine::tick(const Inputs &inputs) {
  clockMs_++;
  heat_.addMillisecond(duty());
  watch(inputs);
  if (state_ == State::Homing) {
    home();
  } else if (state_ == State::Armed) {
    follow();
  } else {
    rest();
  }
  return {{axes_[0].velocity(), axes_[1].velocity()}, duty(), motorsOn_};
}

void Machine::watch(const Inputs &inputs) {
  if (inputs.stalled) {  // the motors were stopped dead, and may have slipped
    for (Axis &axis : axes_) axis.forgetMotion();
    homed_ = false;
    stop(Fault::Stall);
  }
  for (uint8_t axis = 0; axis < AXES; axis++) {
    axes_[axis].sense(inputs.odometer[axis], inputs.endStop[axis]);
    if (homed_ && axes_[axis].pressed()) loseHome(Fault::EndStopHit, axis);
  }
  if (active() && uint16_t(clockMs_ - stampMs_) >= LEASE_MS) stop(Fault::Silence);
  if (duty() && heat_.level() >= heatLimit_) stop(Fault::Heat);
}

void Machine::home() {
  for (uint8_t axis = 0; axis < AXES; axis++) {
    Fault fault = axes_[axis].home();
    if (fault != Fault::None) loseHome(fault, axis);
  }
  if (state_ == State::Homing && axes_[0].atHome() && axes_[1].atHome()) {
    homed_ = true;
    holdStill();
    state_ = State::Armed;
  }
}

void Machine::follow() {
  bool coasting = setPointAgeMs_ < COAST_MS;
  for (uint8_t axis = 0; axis < AXES; axis++) {
    const int32_t FINE_PER_MS = 65536L * Axis::FINE / 1000;
    int16_t velocity = setPoint_.velocity[axis];
    int32_t movedOn = int32_t(velocity) * setPointAgeMs_ * FINE_PER_MS >> 16;
    axes_[axis].follow(setPoint_.position[axis] + movedOn, coasting ? velocity : 0);
  }
  if (coasting) setPointAgeMs_++;
}

void Machine::rest() {
  for (Axis &axis : axes_) axis.brake();
  if (stoppedMs_ < HOLD_MS) stoppedMs_++;
  if (!moving() && (stoppedMs_ == HOLD_MS || !homed_)) motorsOn_ = homed_ = false;
}

wire::Status Machine::status() const {
  wire::Status status = {};
  status.clockMs = clockMs_;
  status.lastSequence = lastSequence_;
  status.state = state_;
  status.fault = fault_;
  status.flags = (homed_ ? wire::HOMED : 0) | axesAtFault_ * wire::X_AT_FAULT;
  for (uint8_t axis = 0; axis < AXES; axis++) {
    if (axes_[axis].pressed()) status.flags |= wire::X_PRESSED << axis;
    status.position[axis] = axes_[axis].steps();
    status.velocity[axis] = axes_[axis].velocity();
  }
  status.duty = duty();
  status.heat = heat_.level();
  return status;
}
