// One output's stand-by frame, in RAM and in flash.
#pragma once

#include <cstdint>
#include <span>

#include "esphome/core/helpers.h"

namespace esphome::fw1906_bridge {

class Standby {
 public:
  explicit Standby(uint8_t output);

  std::span<const uint8_t> frame() const { return {this->bytes_.get(), this->size_}; }
  /// The frame's CRC-32, or 0 if there is none.
  uint32_t checksum() const { return this->checksum_; }
  /// Tell whether flash holds what RAM does.
  bool is_saved() const { return this->checksum_ == this->saved_checksum_; }

  /// Take the frame from flash, if it fits the output.
  void load(size_t capacity);
  void set(std::span<const uint8_t> frame);
  /// Drop the frame, from flash too.
  void forget();

  /// Have the frame saved after the short pause that spares the flash, and not the long one.
  void hurry() { this->hurried_ = !this->is_saved() && !this->failed_; }
  bool is_save_due() const;
  void save();

 protected:
  bool resize_(size_t size);

  char key_[16];
  /// As long as the frame and not the output's capacity, since most strips are far shorter.
  RAMUniquePtr<uint8_t[]> bytes_;
  size_t size_{0};
  uint32_t checksum_{0};
  uint32_t saved_checksum_{0};
  uint64_t pause_ends_ms_{0};
  uint64_t short_pause_ends_ms_{0};
  bool hurried_{false};
  /// Whether flash has refused this frame. A sender that keeps asking must not wear it out.
  bool failed_{false};
};

}  // namespace esphome::fw1906_bridge
