// What one output knows of its strip, in RAM and in flash.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "message.h"

namespace esphome::fw1906_bridge {

/// A switch that the bridge made by itself, and that the sender has not acknowledged.
struct Switched {
  uint32_t id;
  bool on;
  /// For one that was made before this boot, the time of the boot.
  uint64_t at_ms;
};

class Settings {
 public:
  explicit Settings(uint8_t output);

  PowerOn power_on{PowerOn::PREVIOUS};
  bool lit{false};
  std::optional<Switched> switched;

  void load();
  /// Tell whether a change should go into flash now. Ask in every loop.
  bool is_save_due();
  void save();

 protected:
  /// `power_on`, `lit`, the switch's `on`, and its id from the highest byte down, or 0.
  using Record = std::array<uint8_t, 7>;
  Record record_() const;

  char key_[16];
  Record saved_{};
  uint32_t unchanged_at_ms_{0};
};

}  // namespace esphome::fw1906_bridge
