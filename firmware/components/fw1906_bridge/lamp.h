// Decides what one wire shows: the sender's frames, the stand-by frame, or black.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "message.h"
#include "settings.h"
#include "standby.h"
#include "wire.h"

namespace esphome::fw1906_bridge {

enum class Boot : uint8_t {
  POWER_ON,
  RESTART,
  /// After several short ones, which the light may have ended by tripping its supply.
  TROUBLED,
};

class Lamp {
 public:
  Lamp(uint8_t output, const Wire &wire) : wire(wire), standby(output), settings(output) {}

  Wire wire;
  Standby standby;
  Settings settings;

  /// Read the flash, and put the first frame on the wire.
  void setup(Boot boot);
  bool is_lit() const;
  /// Follow the button, unless no sender has ever made this output a lamp.
  void press(bool on);
  /// Show a sender's frame, unless that could undo a switch.
  void offer(std::span<const uint8_t> frame);
  void apply(const Message &message);

 protected:
  enum class Showing : uint8_t { FRAMES, STANDBY, BLACK };

  void note_switch_(bool on);
  void show_own_(bool on);

  Showing showing_{Showing::BLACK};
  std::optional<uint64_t> first_ignored_ms_;
};

}  // namespace esphome::fw1906_bridge
