// The packets of the Distributed Display Protocol that a bridge understands.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace esphome::fw1906_bridge::ddp {

constexpr size_t HEADER_SIZE = 10;
constexpr size_t TIMECODE_SIZE = 4;
constexpr size_t MAX_DATA_SIZE = 1440;
constexpr size_t COUNTER_SIZE = 8;
constexpr size_t TAG_SIZE = 16;
constexpr size_t SIGNATURE_SIZE = COUNTER_SIZE + TAG_SIZE;
/// The random bytes with which a query asks for a signed status.
constexpr size_t CHALLENGE_SIZE = 16;
/// A signature takes its room from the data.
constexpr size_t MAX_PACKET_SIZE = HEADER_SIZE + TIMECODE_SIZE + MAX_DATA_SIZE;
constexpr size_t TRIPLET_SIZE = 3;
/// A stand-by frame's id is this plus its output's number.
constexpr uint8_t STANDBY_IDS = 100;

enum class Kind : uint8_t { PIXELS, MESSAGE, STATUS_QUERY };

/// What follows the data of a signed packet.
struct Signature {
  uint64_t counter;
  /// All of the packet before the tag.
  std::span<const uint8_t> signed_bytes;
  std::span<const uint8_t> tag;
};

struct Packet {
  Kind kind;
  /// Whether this is the last packet of its frame.
  bool push;
  /// From 1 to 15, or 0 if the sender does not number its packets.
  uint8_t sequence;
  /// The id that pixels are for.
  uint8_t destination;
  uint32_t offset;
  std::span<const uint8_t> data;
  std::optional<Signature> signature;
};

/// Read a datagram, or return nothing if it is of none of these kinds.
std::optional<Packet> parse(std::span<const uint8_t> datagram);

/// Return the number of the packet that follows one with this number.
constexpr uint8_t next_sequence(uint8_t sequence) { return sequence == 0 ? 0 : sequence % 15 + 1; }

/// Write the header for a status reply whose JSON has this length.
void write_status_header(std::span<uint8_t, HEADER_SIZE> header, uint8_t sequence, uint16_t length);

}  // namespace esphome::fw1906_bridge::ddp
