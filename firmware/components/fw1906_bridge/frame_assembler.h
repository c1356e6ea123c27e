// The back buffer: collects packets until they make a whole frame.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ddp.h"

namespace esphome::fw1906_bridge {

/// A frame is whole if it runs from offset 0 to a push, with no gap in its offsets or sequence numbers.
/// Nothing carries over from one frame to the next, so a sender may restart at any moment.
class FrameAssembler {
 public:
  explicit FrameAssembler(size_t capacity) : buffer_(capacity) {}

  /// Tell whether a packet lies within the capacity.
  bool fits(const ddp::Packet &packet) const;
  /// Take a packet that fits, and tell whether it completed a frame.
  bool add(const ddp::Packet &packet);
  /// Give up on the frame under way, if there is one.
  void abandon();

  /// The frame just completed.
  std::span<const uint8_t> frame() const { return {this->buffer_.data(), this->filled_}; }
  uint32_t complete_frames() const { return this->complete_frames_; }
  uint32_t incomplete_frames() const { return this->incomplete_frames_; }

 protected:
  enum class State : uint8_t { IDLE, COLLECTING, SKIPPING };

  std::vector<uint8_t> buffer_;
  size_t filled_{0};
  uint32_t last_offset_{0};
  uint32_t complete_frames_{0};
  uint32_t incomplete_frames_{0};
  uint8_t last_sequence_{0};
  State state_{State::IDLE};
};

}  // namespace esphome::fw1906_bridge
