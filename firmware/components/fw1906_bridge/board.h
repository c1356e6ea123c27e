// What differs between an ESP32 and the host platform: the flash, and the reason for a boot.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace esphome::fw1906_bridge::board {

/// Return the size of the value that a key has in flash, or 0.
size_t stored_size(const char *key);
/// Fill `value`, and tell whether flash had one of just that size.
bool load(const char *key, std::span<uint8_t> value);
/// Replace a value, whole or not at all. An empty one erases the key.
bool store(const char *key, std::span<const uint8_t> value);

/// Tell whether this boot began with the power coming on. Ask once.
bool got_power();
/// Say that the next boot follows a restart.
void expect_restart();

}  // namespace esphome::fw1906_bridge::board
