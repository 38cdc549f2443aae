// MagPen stage: moves the magnet under the pad and powers its coil, on an Arduino Uno.
//
// board.*    pins, timers and interrupts: the only code that touches a register
// wire.*     frames and messages (docs/protocol.md)
// machine.*  arming, faults and the link's lease
// axis.*     following a set-point, soft limits and homing
// heat.h     the coil's heat budget
//
// Three guards switch the coil off, and each works when the one before it has failed: the machine's
// lease (the host went quiet), the step interrupt (this loop stopped) and the watchdog (that stopped too).

#include "board.h"
#include "machine.h"
#include "wire.h"

static const uint8_t STATUS_EVERY_MS = 2;
static const uint8_t BYTES_PER_PASS = 32;  // so that a flood of input cannot hold up the machine

// Opening the serial port resets the board, but does not cool the coil.
static Heat heat __attribute__((section(".noinit")));
static Machine machine(heat);
static wire::Receiver receiver;

static void receive() {
  uint8_t byte;
  wire::Command command;
  for (uint8_t count = 0; count < BYTES_PER_PASS && board::read(byte); count++) {
    if (receiver.accept(byte, command)) machine.obey(command);
  }
}

static void report() {
  static uint8_t sequence = 0;
  wire::Status status = machine.status();
  status.badFrames = receiver.badFrames();
  uint8_t frame[wire::LONGEST_FRAME];
  board::write(frame, wire::encode(status, sequence++, frame));
}

void setup() {
  board::begin();
  heat.recover();
}

void loop() {
  static uint8_t sinceReportMs = 0;
  receive();
  Inputs inputs;
  if (board::nextMillisecond(inputs)) {
    board::apply(machine.tick(inputs));
    if (++sinceReportMs == STATUS_EVERY_MS) {
      sinceReportMs = 0;
      report();
    }
  }
  board::sleepUntilNeeded();
}
