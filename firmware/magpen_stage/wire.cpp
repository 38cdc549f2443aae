#include "wire.h"

#include <stddef.h>
#include <string.h>
#include <util/crc16.h>

namespace wire {
namespace {

const uint8_t CRC_SIZE = 2, COMMAND_HEADER_SIZE = offsetof(Command, setPoint);

uint16_t crc(const uint8_t *bytes, uint8_t size) {
  uint16_t value = 0xFFFF;
  while (size--) value = _crc_ccitt_update(value, *bytes++);
  return value;
}

// 0 for a kind that is no command.
uint8_t commandSize(Kind kind) {
  switch (kind) {
    case Kind::SetPoint: return COMMAND_HEADER_SIZE + sizeof(SetPoint);
    case Kind::Arm: return COMMAND_HEADER_SIZE + sizeof(Limits);
    case Kind::Stop: return COMMAND_HEADER_SIZE;
    default: return 0;
  }
}

}  // namespace

uint8_t encode(const Status &status, uint8_t sequence, uint8_t *frame) {
  static_assert(4 + sizeof(Status) + CRC_SIZE + 1 <= LONGEST_FRAME, "a status must fit in a frame");
  uint8_t size = 1;
  frame[size++] = VERSION;
  frame[size++] = uint8_t(Kind::Status);
  frame[size++] = sequence;
  memcpy(frame + size, &status, sizeof status);
  size += sizeof status;
  uint16_t check = crc(frame + 1, size - 1);
  frame[size++] = check;
  frame[size++] = check >> 8;

  // COBS: the first byte, and each zero, becomes the distance to the next zero.
  frame[0] = frame[size] = 0;
  uint8_t nextZero = size;
  for (uint8_t at = size; at--;) {
    if (frame[at]) continue;
    frame[at] = nextZero - at;
    nextZero = at;
  }
  return size + 1;
}

bool Receiver::accept(uint8_t byte, Command &command) {
  if (byte) {
    if (size_ < LONGEST_FRAME) frame_[size_++] = byte;  // a full buffer is longer than any command
    return false;
  }
  uint8_t size = size_;
  size_ = 0;
  if (!size) return false;
  if (decode(size, command)) return true;
  badFrames_++;
  return false;
}

bool Receiver::decode(uint8_t size, Command &command) {
  if (size < 1 + COMMAND_HEADER_SIZE + CRC_SIZE) return false;
  for (uint8_t at = 0; at < size;) {
    uint8_t distance = frame_[at];
    if (distance > size - at) return false;
    frame_[at] = 0;
    at += distance;
  }
  const uint8_t *body = frame_ + 1;
  uint8_t bodySize = size - 1 - CRC_SIZE;
  if (crc(body, bodySize + CRC_SIZE)) return false;  // a message followed by its own CRC gives 0
  if (body[0] != VERSION || commandSize(Kind(body[1])) != bodySize) return false;
  memcpy(&command, body, bodySize);
  return true;
}

}  // namespace wire
