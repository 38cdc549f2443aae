#include "board.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <avr/wdt.h>
#include <util/atomic.h>

#if !defined(__AVR_ATmega328P__) || F_CPU != 16000000L
#error "This sketch is for the Arduino Uno (ATmega328P at 16 MHz): choose it under Tools > Board."
#endif

namespace {

const uint8_t X_STEP = _BV(PD2), Y_STEP = _BV(PD3), X_DIR = _BV(PD4), Y_DIR = _BV(PD5);
const uint8_t MOTORS_OFF = _BV(PD6);
const uint8_t BRIDGE_ENABLE = _BV(PB0), BRIDGE_PWM = _BV(PB1);
const uint8_t X_STOP = _BV(PC0), Y_STOP = _BV(PC1);

const uint32_t BAUD = 500000;      // exact at 16 MHz
const uint16_t PWM_PERIOD = 512;   // cycles: 31.25 kHz, above a child's hearing
const uint8_t TICKS_PER_MS = 20;   // of the step interrupt
const uint8_t STALL_MS = 10;

// One side only writes `head` and the other only `tail`, so neither needs a lock.
struct Ring {
  static const uint8_t SIZE = 128;
  volatile uint8_t bytes[SIZE], head, tail;

  uint8_t used() const { return head - tail; }
  void push(uint8_t byte) { bytes[head % SIZE] = byte; head++; }
  uint8_t pop() { uint8_t byte = bytes[tail % SIZE]; tail++; return byte; }
};

struct Stepper {
  uint32_t odometer;
  int16_t rate;  // 1/65536 step per tick, so at most one step in two ticks

  __attribute__((always_inline)) bool advance() {
    uint8_t before = odometer >> 16;
    odometer += rate;
    return uint8_t(odometer >> 16) != before;
  }
};

Ring received, toSend;
Stepper steppers[AXES];  // the main loop touches these only with interrupts off
volatile uint8_t owedMs;
volatile bool stalled;

__attribute__((always_inline)) inline void coilOff() {
  PORTB &= ~BRIDGE_ENABLE;
  TCCR1A = _BV(WGM11);  // takes the pin from the timer, which would give a spike even at a duty of 0
  PORTB &= ~BRIDGE_PWM;
}

void coilOn(uint16_t highCycles) {
  OCR1A = highCycles - 1;
  TCCR1A = _BV(WGM11) | _BV(COM1A1);
  PORTB |= BRIDGE_ENABLE;
}

}  // namespace

// Every 800 cycles. It must end within 640, or the serial port's two-byte buffer overflows.
// A step is decided, and DIR set, one tick before its pulse.
ISR(TIMER2_COMPA_vect) {
  static uint8_t pulses = 0, ticks = 0;
  PORTD |= pulses;

  uint8_t next = 0, port = PORTD & ~(X_STEP | Y_STEP);
  if (steppers[0].advance()) {
    next |= X_STEP;
    port = steppers[0].rate > 0 ? port | X_DIR : port & ~X_DIR;
  }
  if (steppers[1].advance()) {
    next |= Y_STEP;
    port = steppers[1].rate > 0 ? port | Y_DIR : port & ~Y_DIR;
  }
  pulses = next;
  PORTD = port;  // the work above has kept STEP high for more than 2 us

  if (++ticks < TICKS_PER_MS) return;
  ticks = 0;
  if (owedMs < STALL_MS) {
    owedMs++;
  } else {
    coilOff();
    steppers[0].rate = steppers[1].rate = 0;
    stalled = true;
  }
}

ISR(USART_RX_vect) {
  uint8_t byte = UDR0;
  if (received.used() < Ring::SIZE) received.push(byte);  // a lost byte fails its frame's CRC
}

ISR(USART_UDRE_vect) {
  if (toSend.used()) UDR0 = toSend.pop();
  if (!toSend.used()) UCSR0B &= ~_BV(UDRIE0);
}

namespace board {

void begin() {
  cli();
  coilOff();
  DDRB |= BRIDGE_ENABLE | BRIDGE_PWM;
  MCUSR = 0;
  wdt_enable(WDTO_30MS);

  PORTD |= MOTORS_OFF;
  DDRD |= X_STEP | Y_STEP | X_DIR | Y_DIR | MOTORS_OFF;
  PORTC |= X_STOP | Y_STOP;  // pull-ups: the switches are normally closed, to ground

  TIMSK0 = 0;  // nothing uses millis(), and its interrupt would delay steps
  TCCR0B = 0;

  TCCR1B = 0;
  TCNT1 = 0;
  TCCR1B = _BV(WGM12) | _BV(CS10);  // with WGM11: 9-bit fast PWM

  TCCR2B = 0;
  TCCR2A = _BV(WGM21);  // clear on match
  TCCR2B = _BV(CS21);   // clock / 8
  OCR2A = F_CPU / 8 / 1000 / TICKS_PER_MS - 1;
  TCNT2 = 0;
  TIMSK2 = _BV(OCIE2A);

  UCSR0A = _BV(U2X0);
  UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
  UBRR0 = F_CPU / 8 / BAUD - 1;
  UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);

  set_sleep_mode(SLEEP_MODE_IDLE);
  sleep_enable();
  sei();
}

bool nextMillisecond(Inputs &inputs) {
  if (!owedMs) return false;
  ATOMIC_BLOCK(ATOMIC_FORCEON) {
    owedMs--;
    for (uint8_t axis = 0; axis < AXES; axis++) inputs.odometer[axis] = steppers[axis].odometer;
    inputs.stalled = stalled;
    stalled = false;
  }
  inputs.endStop[0] = PINC & X_STOP;
  inputs.endStop[1] = PINC & Y_STOP;
  return true;
}

void apply(const Outputs &outputs) {
  int16_t rate[AXES];
  for (uint8_t axis = 0; axis < AXES; axis++) {
    const int32_t RATE_PER_VELOCITY = 65536LL * 65536 / (1000L * TICKS_PER_MS);
    rate[axis] = (outputs.velocity[axis] * RATE_PER_VELOCITY + 0x8000) >> 16;
  }
  uint16_t highCycles = outputs.duty / (FULL_DUTY / PWM_PERIOD);
  if (highCycles >= PWM_PERIOD) highCycles = PWM_PERIOD - 1;  // some bridges must keep switching

  ATOMIC_BLOCK(ATOMIC_FORCEON) {
    if (stalled) return;  // these outputs were worked out before the stall
    for (uint8_t axis = 0; axis < AXES; axis++) steppers[axis].rate = rate[axis];
    if (outputs.motorsOn) PORTD &= ~MOTORS_OFF; else PORTD |= MOTORS_OFF;
    if (highCycles) coilOn(highCycles); else coilOff();
  }
  wdt_reset();  // only here, where both the timer and the main loop have shown that they run
}

bool read(uint8_t &byte) {
  if (!received.used()) return false;
  byte = received.pop();
  return true;
}

void write(const uint8_t *frame, uint8_t size) {
  if (Ring::SIZE - toSend.used() < size) return;
  while (size--) toSend.push(*frame++);
  ATOMIC_BLOCK(ATOMIC_FORCEON) { UCSR0B |= _BV(UDRIE0); }
}

void sleepUntilNeeded() {
  // Work that arrives between the test and the sleep waits for the next tick, 50 us at most.
  while (!owedMs && !received.used()) sleep_cpu();
}

}  // namespace board
