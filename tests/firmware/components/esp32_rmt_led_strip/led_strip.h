// Keeps time as the real driver does: a write waits for the one before it, then for 50 µs, and
// returns while the bits are still leaving.
#pragma once

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <thread>
#include <vector>

#include "esphome/components/light/addressable_light.h"
#include "esphome/core/hal.h"

namespace esphome::esp32_rmt_led_strip {

class CaptureStrip : public light::AddressableLight {
 public:
  CaptureStrip(const char *pin, uint16_t leds, uint32_t bit_ns, uint32_t max_refresh_rate)
      : pin_(pin), leds_(leds), bit_(bit_ns), max_refresh_rate_(max_refresh_rate) {}

  void setup() override {
    if (this->pin_ == setting("BROKEN_PIN", "")) {
      this->mark_failed();
      return;
    }
    // It starts white, so that a black frame proves that something cleared it.
    this->bytes_.assign(this->leds_ * 3, 0xFF);
    this->effect_data_.resize(this->leds_);
    this->file_ = fopen((setting("CAPTURE_FOLDER", ".") + "/" + this->pin_).c_str(), "ab");
  }
  float get_setup_priority() const override { return setup_priority::HARDWARE; }
  int32_t size() const override { return this->leds_; }
  void set_num_leds(uint16_t leds) { this->leds_ = leds; }
  void clear_effect_data() override {}

  light::LightTraits get_traits() override {
    light::LightTraits traits;
    traits.set_supported_color_modes({light::ColorMode::RGB});
    return traits;
  }

  void write_state(light::LightState *) override {
    if (this->is_failed())
      return;
    if (micros() - this->last_refresh_ < this->max_refresh_rate_) {
      this->schedule_show();
      return;
    }
    this->last_refresh_ = micros();
    // Every other write is held up, as by an interrupt.
    if (this->writes_++ % 2 == 0)
      std::this_thread::sleep_for(std::chrono::microseconds(std::stoi(setting("HOLD_UP_US", "0"))));
    const bool blocked = Clock::now() < this->end_;
    std::this_thread::sleep_until(this->end_);
    const auto start = Clock::now() + std::chrono::microseconds(50);
    std::this_thread::sleep_until(start);

    const size_t size = this->leds_ * 3;
    // By the clock that also stamps files.
    const auto date = std::chrono::system_clock::now() - (Clock::now() - start);
    const int64_t header[] = {date.time_since_epoch().count(), (start - this->end_).count(), blocked,
                              static_cast<int64_t>(size)};
    this->end_ = start + this->bit_ * 8 * size;
    fwrite(header, sizeof(header), 1, this->file_);
    fwrite(this->bytes_.data(), 1, size, this->file_);
    fflush(this->file_);
  }

 protected:
  using Clock = std::chrono::steady_clock;

  static std::string setting(const char *name, const char *otherwise) {
    const char *value = getenv(name);
    return value != nullptr ? value : otherwise;
  }

  light::ESPColorView get_view_internal(int32_t index) const override {
    static uint8_t nowhere[4];
    if (this->is_failed())
      return {nowhere, nowhere + 1, nowhere + 2, nullptr, nowhere + 3, &this->correction_};
    uint8_t *led = &this->bytes_[index * 3];
    return {led, led + 1, led + 2, nullptr, &this->effect_data_[index], &this->correction_};
  }

  const std::string pin_;
  uint16_t leds_;
  const std::chrono::nanoseconds bit_;
  const uint32_t max_refresh_rate_;
  uint32_t last_refresh_{0};
  uint32_t writes_{0};
  Clock::time_point end_{};
  FILE *file_{nullptr};
  mutable std::vector<uint8_t> bytes_;
  mutable std::vector<uint8_t> effect_data_;
};

}  // namespace esphome::esp32_rmt_led_strip
