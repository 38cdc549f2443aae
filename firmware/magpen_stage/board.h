// The Uno's pins, timers and serial port.
//
//   D2 X STEP   D4 X DIR   A0 X end stop   D6 both ENABLEs (low: on)   D8 H-bridge enable
//   D3 Y STEP   D5 Y DIR   A1 Y end stop                               D9 H-bridge PWM
#pragma once

#include "signals.h"

namespace board {

void begin();

// True once for each millisecond that has passed.
bool nextMillisecond(Inputs &inputs);

// Outputs lapse, and the watchdog bites, unless this is called every millisecond.
void apply(const Outputs &outputs);

bool read(uint8_t &byte);

// Never waits: a frame that does not fit is dropped whole.
void write(const uint8_t *frame, uint8_t size);

void sleepUntilNeeded();

}  // namespace board
