// The component that needs no network: it runs the wires, the button and the flash.
#pragma once

#include <vector>

#include "esphome/components/light/addressable_light.h"
#include "esphome/core/component.h"
#include "esphome/core/helpers.h"

#include "output.h"

namespace esphome::fw1906_bridge {

class Outputs : public Component {
 public:
  /// Add an output that holds this many bytes. The wire returned is valid until the next call.
  Wire *add_output(uint8_t number, light::LightState *light, size_t capacity, uint32_t bit_ns) {
    this->outputs_.push_back({number, FrameAssembler(capacity), Lamp(number, Wire(light, capacity, bit_ns))});
    return &this->outputs_.back().lamp.wire;
  }
  template<typename BinarySensor> void set_button(BinarySensor *button) {
    button->add_on_state_callback([this](bool pressed) {
      if (pressed)
        this->press();
    });
  }

  /// Turn all outputs off if any is lit, and otherwise on.
  void press();

  /// Tell whether the owner has opened the bridge in the last ten minutes, with five power-ups in a row.
  bool was_just_opened() const;
  /// Call this before a write to flash, which could otherwise stall a frame.
  void await_idle_wires() const;

  /// The outputs whose lights have started.
  auto begin() { return this->outputs_.begin(); }
  auto end() { return this->outputs_.end(); }

  void setup() override;
  void loop() override;
  void dump_config() override;
  void on_shutdown() override;
  /// Right after the lights, since FW1906 chips are white until they get data.
  float get_setup_priority() const override { return setup_priority::HARDWARE - 2; }

 protected:
  Boot count_boot_();
  bool are_wires_idle_() const;
  bool is_boot_good_() const;
  bool is_save_due_();
  void save_();

  std::vector<Output> outputs_;
  HighFrequencyLoopRequester fast_loop_;
  uint32_t started_ms_{0};
  uint64_t open_until_ms_{0};
  /// Whether flash still counts this boot as a short one.
  bool counted_{false};
};

}  // namespace esphome::fw1906_bridge
