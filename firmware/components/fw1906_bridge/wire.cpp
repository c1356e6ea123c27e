#include "wire.h"

#include <algorithm>

#include "esphome/core/hal.h"

#include "ddp.h"

namespace esphome::fw1906_bridge {

// FW1906 chips come up white when their supply returns, until they get data.
static constexpr uint32_t REPEAT_INTERVAL_US = 1000000;
// The GE1603R needs the longest, 350 µs.
static constexpr uint32_t RESET_US = 500;
// 256 FW1906 chips, which take 16 ms.
static constexpr size_t USUAL_STRIP_SIZE = 1536;

bool Wire::is_idle() const { return micros() - this->written_at_us_ > this->busy_us_; }

void Wire::setup(std::span<const uint8_t> frame, size_t strip_size) {
  // Keeps the light from painting its own colour over ours.
  this->strip_->set_effect_active(true);
  this->load_(frame);
  if (this->follows_length()) {
    // Chips change only once a write ends, and the longest takes 251 ms. So a short one goes first.
    this->write_size_ = strip_size != 0 ? strip_size : std::min(USUAL_STRIP_SIZE, this->capacity_);
    this->frame_size_ = strip_size != 0 ? strip_size : this->capacity_;
  }
  const bool short_of_capacity = this->write_size_ < this->capacity_;
  this->write_();
  if (short_of_capacity) {
    this->write_size_ = this->capacity_;
    this->waiting_ = true;
  }
}

void Wire::show(std::span<const uint8_t> frame) {
  if (this->follows_length() && !frame.empty()) {
    this->frame_size_ = frame.size();
    this->write_size_ = std::max(this->write_size_, frame.size());
  }
  this->load_(frame);
  this->waiting_ = true;
}

void Wire::loop() {
  if (this->is_idle() && (this->waiting_ || micros() - this->written_at_us_ >= REPEAT_INTERVAL_US))
    this->write_();
}

void Wire::load_(std::span<const uint8_t> frame) {
  // A default correction has no gamma and full brightness, even while the light is off.
  static const light::ESPColorCorrection UNCORRECTED{};
  this->fit_strip_();
  for (size_t at = 0; at < this->write_size_; at += ddp::TRIPLET_SIZE) {
    auto led = this->strip_->get(at / ddp::TRIPLET_SIZE);
    led.raw_set_color_correction(&UNCORRECTED);
    if (at < frame.size()) {
      led.set_rgb(frame[at], frame[at + 1], frame[at + 2]);
    } else {
      led.set_rgb(0, 0, 0);
    }
  }
}

void Wire::fit_strip_() {
  if (this->follows_length())
    this->resize_(this->strip_, this->write_size_ / ddp::TRIPLET_SIZE);
}

void Wire::write_() {
  this->fit_strip_();
  // Running the light's loop here writes now, and uses up the write that it had planned for its boot.
  this->strip_->schedule_show();
  this->light_->loop();
  // The first bit has left by now, however long the driver was held up. So the last bit leaves
  // before this time plus the frame's length, and the reset counts from there.
  this->written_at_us_ = micros();
  this->busy_us_ = (uint64_t{this->bit_ns_} * 8 * this->write_size_ + 999) / 1000 + RESET_US;
  this->write_size_ = this->frame_size_;
  this->waiting_ = false;
}

}  // namespace esphome::fw1906_bridge
