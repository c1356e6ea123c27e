// One data pin: decides how many bytes go out on it, and when.
#pragma once

#include <cstdint>
#include <span>

#include "esphome/components/light/addressable_light.h"

namespace esphome::fw1906_bridge {

class Wire {
 public:
  Wire(light::LightState *light, size_t capacity, uint32_t bit_ns)
      : light_(light),
        strip_(static_cast<light::AddressableLight *>(light->get_output())),
        bit_ns_(bit_ns),
        capacity_(capacity),
        frame_size_(capacity),
        write_size_(capacity) {}

  /// Send only as many bytes as the frames have. The strip allocates once, but each write sends `num_leds`.
  template<typename Strip> void follow_length(Strip * /*strip*/) {
    this->resize_ = [](light::AddressableLight *strip, uint16_t leds) {
      static_cast<Strip *>(strip)->set_num_leds(leds);
    };
  }

  size_t capacity() const { return this->capacity_; }
  bool follows_length() const { return this->resize_ != nullptr; }
  bool is_failed() const { return this->strip_->is_failed(); }
  /// Tell whether a frame is waiting for the one before it to end.
  bool is_waiting() const { return this->waiting_; }
  /// Tell whether the last write and its reset have ended.
  bool is_idle() const;

  /// Take over the light, and show a frame with black after it, over the whole capacity.
  /// `strip_size` is the strip's length in bytes, or 0 if that is not known.
  void setup(std::span<const uint8_t> frame, size_t strip_size);
  /// Show a frame, with black after it, in place of any that is still waiting. An empty one keeps the length.
  void show(std::span<const uint8_t> frame);
  /// Write the frame if it is due. This never waits for the pin, so no wire holds up another.
  void loop();

 protected:
  void load_(std::span<const uint8_t> frame);
  void fit_strip_();
  void write_();

  light::LightState *const light_;
  light::AddressableLight *const strip_;
  void (*resize_)(light::AddressableLight *, uint16_t){nullptr};
  const uint32_t bit_ns_;
  const size_t capacity_;

  size_t frame_size_;
  /// Longer than the frame once after a longer frame, to put out the chips that only that one reached.
  size_t write_size_;
  uint32_t written_at_us_{0};
  /// How long the last write and its reset take.
  uint32_t busy_us_{0};
  bool waiting_{false};
};

}  // namespace esphome::fw1906_bridge
