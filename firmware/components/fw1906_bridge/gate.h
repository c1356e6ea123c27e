// Shuts the ways in that have no secret of their own, while the bridge is not open.
#pragma once

#include <cstdint>
#include <optional>

#include "esphome/core/component.h"

namespace esphome::fw1906_bridge {

class Gate {
 public:
  /// Name ESPHome's component for updates, if that has no lock.
  void set_updates(Component *updates) { this->updates_ = updates; }
  /// Say how long an open bridge goes without Wi-Fi before it starts its hotspot.
  void set_hotspot_timeout(uint32_t milliseconds) { this->hotspot_timeout_ms_ = milliseconds; }

  void set_open(bool open);

 protected:
  Component *updates_{nullptr};
  uint32_t hotspot_timeout_ms_{0};
  std::optional<bool> open_;
};

}  // namespace esphome::fw1906_bridge
