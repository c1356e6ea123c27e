#pragma once

#include <cstdio>
#include <cstdlib>
#include <vector>

#include "esphome/components/light/addressable_light.h"

namespace esphome::capture_strip {

class CaptureStrip : public light::AddressableLight {
 public:
  // It starts white, as FW1906 chips do, so that a black frame proves that something cleared it.
  explicit CaptureStrip(int leds) : bytes_(leds * 3, 0xFF), effect_data_(leds) {}

  void setup() override { this->file_ = fopen(getenv("CAPTURE_FILE"), "wb"); }
  float get_setup_priority() const override { return setup_priority::HARDWARE; }
  int32_t size() const override { return this->effect_data_.size(); }
  void clear_effect_data() override {}

  light::LightTraits get_traits() override {
    light::LightTraits traits;
    traits.set_supported_color_modes({light::ColorMode::RGB});
    return traits;
  }

  void write_state(light::LightState *) override {
    fwrite(this->bytes_.data(), 1, this->bytes_.size(), this->file_);
    fflush(this->file_);
  }

 protected:
  light::ESPColorView get_view_internal(int32_t index) const override {
    uint8_t *led = &this->bytes_[index * 3];
    return {led, led + 1, led + 2, nullptr, &this->effect_data_[index], &this->correction_};
  }

  FILE *file_{nullptr};
  mutable std::vector<uint8_t> bytes_;
  mutable std::vector<uint8_t> effect_data_;
};

}  // namespace esphome::capture_strip
