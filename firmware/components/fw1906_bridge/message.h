// A message about one output or the pairing: a flat JSON object, such as {"output": 1, "lit": true}.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace esphome::fw1906_bridge {

/// Flash holds these numbers.
enum class PowerOn : uint8_t { PREVIOUS = 0, OFF = 1, ON = 2 };
constexpr std::array<const char *, 3> POWER_ON_NAMES{"previous", "off", "on"};

using Key = std::array<uint8_t, 32>;

struct Message {
  std::optional<uint32_t> output;
  std::optional<PowerOn> power_on;
  std::optional<bool> lit;
  std::optional<uint32_t> seen;
  std::optional<bool> save;
  std::optional<bool> forget;
  std::optional<Key> key;
  std::optional<bool> unpair;

  bool is_about_pairing() const { return this->key || this->unpair == true; }
};

/// Read a message, or return nothing if any part of it is wrong. Unknown keys are passed over.
std::optional<Message> parse_message(std::string_view json);

}  // namespace esphome::fw1906_bridge
