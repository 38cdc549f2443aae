// An Uno in simavr, wired to two motors with end stops and to a coil. It knows nothing of the firmware:
// all it reports is measured at the pins. trainer/rig/emulator/board.py loads it as a shared library.

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <avr_extint.h>
#include <avr_timer.h>
#include <avr_uart.h>
#include <sim_avr.h>
#include <sim_hex.h>

enum { AXES = 2, QUEUE_SIZE = 1 << 16 };
enum { DDRB = 0x24, PORTB = 0x25, PINC = 0x26, DDRD = 0x2A, PORTD = 0x2B, TIMSK2 = 0x70, TCCR1A = 0x80 };
enum { COM1A1 = 1 << 7 };
enum { X_STEP = 1 << 2, X_DIR = 1 << 4, MOTORS_OFF = 1 << 6, BRIDGE_ENABLE = 1 << 0, BRIDGE_PWM = 1 << 1 };
enum { SWITCH_WORKS, SWITCH_NEVER_OPENS, SWITCH_ALWAYS_OPEN };
enum { SWITCH_OVERTRAVEL_STEPS = 60 };  // from where the switch opens to the frame
enum { SPARE_FLASH = 0x7000 };

// Python mirrors this layout. Times are in cycles.
typedef struct {
  int64_t cycle, resets;
  int64_t coil_cycles, coil_last_on;
  int64_t shortest_pulse, shortest_dir_setup;
  int64_t motors_on;
  int64_t position[AXES];  // steps; the switch is open below 0
  int64_t far_end[AXES];
  int64_t end_stop[AXES];
  int64_t edges[AXES], lost_steps[AXES], last_step[AXES];
  int64_t lowest[AXES], highest[AXES];
} Probe;

typedef struct {
  uint8_t bytes[QUEUE_SIZE];
  uint16_t head, tail;
} Queue;

typedef struct {
  Probe probe;  // first, so that a board can be read as its probe
  avr_t *avr;
  void (*reset_core)(avr_t *);
  avr_irq_t *uart;
  int was_reset, uart_full, timer_output, coil_on;
  uint8_t port_d;
  avr_flashaddr_t hung_at;
  int64_t last_dir_change[AXES];
  Queue to_board, from_board;
} Board;

static void push(Queue *queue, uint8_t byte) {
  if ((uint16_t)(queue->head + 1) != queue->tail) queue->bytes[queue->head++] = byte;
}

static void keep_least(int64_t *least, int64_t value) {
  if (value < *least) *least = value;
}

static void step(Probe *probe, int axis, int direction) {
  int64_t next = probe->position[axis] + direction;
  probe->edges[axis]++;
  probe->last_step[axis] = probe->cycle;
  if (!probe->motors_on || next < -SWITCH_OVERTRAVEL_STEPS || next > probe->far_end[axis]) {
    probe->lost_steps[axis]++;
    return;
  }
  probe->position[axis] = next;
  keep_least(&probe->lowest[axis], next);
  if (next > probe->highest[axis]) probe->highest[axis] = next;
}

static void watch_motors(Board *board, uint8_t port) {
  Probe *probe = &board->probe;
  uint8_t changed = port ^ board->port_d;
  board->port_d = port;
  probe->motors_on = !(port & MOTORS_OFF);
  for (int axis = 0; axis < AXES; axis++) {
    if (changed & X_DIR << axis) board->last_dir_change[axis] = probe->cycle;
    if (changed & port & X_STEP << axis) {
      keep_least(&probe->shortest_dir_setup, probe->cycle - board->last_dir_change[axis]);
      step(probe, axis, port & X_DIR << axis ? 1 : -1);
    } else if (changed & X_STEP << axis) {
      keep_least(&probe->shortest_pulse, probe->cycle - probe->last_step[axis]);
    }
  }
}

// After every instruction. A pin that is not driven reads low, as its pull-down makes it.
static inline void watch_pins(Board *board) {
  Probe *probe = &board->probe;
  uint8_t *data = board->avr->data;
  int64_t now = board->avr->cycle;
  if (board->coil_on) {
    probe->coil_cycles += now - probe->cycle;
    probe->coil_last_on = now;
  }
  probe->cycle = now;
  uint8_t port_b = data[PORTB];
  if (data[TCCR1A] & COM1A1) port_b = (port_b & ~BRIDGE_PWM) | (board->timer_output ? BRIDGE_PWM : 0);
  port_b &= data[DDRB];
  board->coil_on = port_b & BRIDGE_ENABLE && port_b & BRIDGE_PWM;
  uint8_t port_d = data[PORTD] & data[DDRD];
  if (port_d != board->port_d) watch_motors(board, port_d);

  uint8_t open = 0;
  for (int axis = 0; axis < AXES; axis++) {
    int works = probe->end_stop[axis] == SWITCH_WORKS;
    open |= (works ? probe->position[axis] < 0 : probe->end_stop[axis] == SWITCH_ALWAYS_OPEN) << axis;
  }
  data[PINC] = open;
}

// simavr is about to skip ahead to its next event. Its own handler would sleep for real.
static void on_sleep(avr_t *avr, avr_cycle_count_t cycles) {
  (void)cycles;
  watch_pins(avr->custom.data);
}

// Otherwise simavr polls D2 and D3 on every cycle for which they are low, at a fifth of the speed.
static void ignore_external_interrupts(avr_t *avr) {
  for (int pin = 0; pin < 2; pin++) avr_extint_set_strict_lvl_trig(avr, pin, 0);
}

static void on_reset(avr_t *avr) {
  Board *board = avr->custom.data;
  board->probe.resets++;
  board->was_reset = 1;
  board->uart_full = 0;
  if (board->reset_core) board->reset_core(avr);
}

static void on_uart(avr_irq_t *irq, uint32_t value, void *param) {
  Board *board = param;
  if (irq->irq == UART_IRQ_OUTPUT) push(&board->from_board, value);
  else board->uart_full = irq->irq == UART_IRQ_OUT_XOFF && value;
}

static void on_timer_output(avr_irq_t *irq, uint32_t value, void *param) {
  (void)irq;
  ((Board *)param)->timer_output = value & 1;
}

static void be_quiet(avr_t *avr, const int level, const char *format, va_list arguments) {
  (void)avr, (void)level, (void)format, (void)arguments;
}

// Starts at the file's first address, as the fuses make a chip start at its bootloader.
Board *board_open(const char *hex_path) {
  avr_global_logger_set(be_quiet);
  ihex_chunk_p chunks = NULL;
  int count = read_ihex_chunks(hex_path, &chunks);
  if (count <= 0) return NULL;

  Board *board = calloc(1, sizeof *board);
  avr_t *avr = board->avr = avr_make_mcu_by_name("atmega328p");
  avr_init(avr);
  avr->frequency = 16000000;
  for (int at = 0; at < count; at++) {
    avr_loadcode(avr, chunks[at].data, chunks[at].size, chunks[at].baseaddr);
  }
  avr->pc = avr->reset_pc = chunks[0].baseaddr;
  avr->codeend = avr->flashend;
  for (int at = 0; at < count; at++) free(chunks[at].data);
  free(chunks);

  board->was_reset = 1;
  avr->custom.data = board;
  avr->sleep = on_sleep;
  board->reset_core = avr->reset;
  avr->reset = on_reset;
  uint32_t no_console_no_sleep = 0;
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_console_no_sleep);
  board->uart = avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), 0);
  for (int irq = UART_IRQ_OUTPUT; irq <= UART_IRQ_OUT_XOFF; irq++) {
    avr_irq_register_notify(board->uart + irq, on_uart, board);
  }
  avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_TIMER_GETIRQ('1'), TIMER_IRQ_OUT_COMP), on_timer_output, board);
  board->probe.shortest_pulse = board->probe.shortest_dir_setup = INT64_MAX;
  return board;
}

void board_close(Board *board) {
  avr_terminate(board->avr);
  free(board->avr);
  free(board);
}

// 0 if the chip has crashed.
int board_run(Board *board, int64_t until_cycle) {
  Queue *input = &board->to_board;
  while (board->probe.cycle < until_cycle) {
    if (input->tail != input->head && !board->uart_full) {
      avr_raise_irq(board->uart + UART_IRQ_INPUT, input->bytes[input->tail++]);
    }
    if (board->was_reset) ignore_external_interrupts(board->avr);
    board->was_reset = 0;
    int state = avr_run(board->avr);
    if (state == cpu_Done || state == cpu_Crashed) return 0;
    watch_pins(board);
  }
  return 1;
}

void board_send(Board *board, const uint8_t *bytes, int size) {
  while (size--) push(&board->to_board, *bytes++);
}

int board_receive(Board *board, uint8_t *bytes, int room) {
  Queue *output = &board->from_board;
  int size = 0;
  while (size < room && output->tail != output->head) bytes[size++] = output->bytes[output->tail++];
  return size;
}

void board_reset(Board *board) {
  avr_reset(board->avr);
  board->avr->data[0x54] |= 1 << 1;  // MCUSR: by the reset pin
}

// Sends the main program into an endless loop, as a bug would.
void board_hang(Board *board, int with_interrupts) {
  avr_t *avr = board->avr;
  while (avr->state != cpu_Sleeping && board_run(board, board->probe.cycle + 1)) {}
  uint8_t code[] = {with_interrupts ? 0x78 : 0xF8, 0x94, 0xFF, 0xCF};  // sei or cli; rjmp .-2
  avr_loadcode(avr, code, sizeof code, SPARE_FLASH);
  board->hung_at = avr->pc;
  avr->pc = SPARE_FLASH;
  avr->state = cpu_Running;
}

// Lets it out again.
void board_resume(Board *board) {
  while (board->avr->pc < SPARE_FLASH && board_run(board, board->probe.cycle + 1)) {}
  board->avr->pc = board->hung_at;
}

void board_stop_step_timer(Board *board) { board->avr->data[TIMSK2] = 0; }
