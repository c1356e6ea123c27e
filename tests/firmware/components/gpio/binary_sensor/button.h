#pragma once

#include "esphome/components/bench/bench.h"
#include "esphome/components/binary_sensor/binary_sensor.h"
#include "esphome/core/component.h"

namespace esphome::gpio {

class Button : public binary_sensor::BinarySensor, public Component {
 public:
  void setup() override { this->publish_initial_state(bench::controls().button_held != 0); }
  void loop() override {
    this->publish_state(bench::controls().button_held != 0);
    if (this->has_state())
      bench::controls().button_state = this->state;
  }
  float get_setup_priority() const override { return setup_priority::HARDWARE; }
};

}  // namespace esphome::gpio
