#include "ddp.h"

#include <algorithm>

#include "esphome/core/helpers.h"

namespace esphome::fw1906_bridge::ddp {

static constexpr uint8_t FLAG_PUSH = 0x01;
static constexpr uint8_t FLAG_QUERY = 0x02;
static constexpr uint8_t FLAG_REPLY = 0x04;
static constexpr uint8_t FLAG_TIMECODE = 0x10;
static constexpr uint8_t VERSION_1 = 0x40;
static constexpr uint8_t SEQUENCE_MASK = 0x0F;
static constexpr uint8_t TYPE_UNDEFINED = 0x00;
static constexpr uint8_t TYPE_RGB8 = 0x0B;
static constexpr uint8_t ID_MESSAGE = 250;
static constexpr uint8_t ID_STATUS = 251;

static Signature read_signature(std::span<const uint8_t> datagram) {
  const auto signed_bytes = datagram.first(datagram.size() - TAG_SIZE);
  uint64_t counter = 0;
  for (const uint8_t byte : signed_bytes.last(COUNTER_SIZE))
    counter = counter << 8 | byte;
  return {counter, signed_bytes, datagram.last(TAG_SIZE)};
}

std::optional<Packet> parse(std::span<const uint8_t> datagram) {
  if (datagram.size() < HEADER_SIZE)
    return {};
  const uint8_t flags = datagram[0];
  const uint8_t sequence = datagram[1] & SEQUENCE_MASK;
  const uint8_t type = datagram[2];
  const uint8_t id = datagram[3];
  const uint32_t offset = encode_uint32(datagram[4], datagram[5], datagram[6], datagram[7]);
  const size_t length = encode_uint16(datagram[8], datagram[9]);

  const size_t header_size = HEADER_SIZE + ((flags & FLAG_TIMECODE) != 0 ? TIMECODE_SIZE : 0);
  const bool is_signed = datagram.size() == header_size + length + SIGNATURE_SIZE;
  if ((!is_signed && datagram.size() != header_size + length) || datagram.size() > header_size + MAX_DATA_SIZE)
    return {};
  const auto data = datagram.subspan(header_size, length);
  const auto signature = is_signed ? std::optional(read_signature(datagram)) : std::nullopt;

  const uint8_t purpose = flags & ~(FLAG_PUSH | FLAG_TIMECODE);
  if (purpose == (VERSION_1 | FLAG_QUERY) && id == ID_STATUS && !is_signed)
    return Packet{Kind::STATUS_QUERY, false, sequence, id, 0, data, {}};
  if (purpose == VERSION_1 && id == ID_MESSAGE && offset == 0)
    return Packet{Kind::MESSAGE, false, sequence, id, 0, data, signature};
  if (purpose != VERSION_1 || (type != TYPE_RGB8 && type != TYPE_UNDEFINED))
    return {};
  if (length == 0 || length % TRIPLET_SIZE != 0 || offset % TRIPLET_SIZE != 0)
    return {};
  return Packet{Kind::PIXELS, (flags & FLAG_PUSH) != 0, sequence, id, offset, data, signature};
}

void write_status_header(std::span<uint8_t, HEADER_SIZE> header, uint8_t sequence, uint16_t length) {
  std::ranges::fill(header, 0);
  header[0] = VERSION_1 | FLAG_REPLY | FLAG_PUSH;
  header[1] = sequence;
  header[3] = ID_STATUS;
  header[8] = length >> 8;
  header[9] = length & 0xFF;
}

}  // namespace esphome::fw1906_bridge::ddp
