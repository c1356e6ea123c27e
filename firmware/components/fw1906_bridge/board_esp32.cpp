#ifdef USE_ESP32

#include "board.h"

#include <esp_rom_sys.h>
#include <esp_system.h>
#include <nvs.h>

namespace esphome::fw1906_bridge::board {

// ESPHome's preferences make two more copies of a value, and reach the flash only once a minute.
// It has started NVS by now. If that failed, every call refuses the handle 0.
static nvs_handle_t handle() {
  static nvs_handle_t opened = 0;
  if (opened == 0 && nvs_open("fw1906_bridge", NVS_READWRITE, &opened) != ESP_OK)
    opened = 0;
  return opened;
}

size_t stored_size(const char *key) {
  size_t size = 0;
  return nvs_get_blob(handle(), key, nullptr, &size) == ESP_OK ? size : 0;
}

bool load(const char *key, std::span<uint8_t> value) {
  size_t size = value.size();
  return nvs_get_blob(handle(), key, value.data(), &size) == ESP_OK && size == value.size();
}

bool store(const char *key, std::span<const uint8_t> value) {
  const esp_err_t result =
      value.empty() ? nvs_erase_key(handle(), key) : nvs_set_blob(handle(), key, value.data(), value.size());
  return (result == ESP_OK || result == ESP_ERR_NVS_NOT_FOUND) && nvs_commit(handle()) == ESP_OK;
}

bool got_power() {
#ifdef USE_ESP32_VARIANT_ESP32
  // Early revisions get a spurious reset from the RTC watchdog as the power comes on (errata 3.1 and 3.8).
  // ESP-IDF reports it as it does any other watchdog, so ask the ROM.
  if (esp_rom_get_reset_reason(0) == RESET_REASON_SYS_RTC_WDT)
    return true;
#endif
  // A quick flick of a wall switch may read as a brownout.
  const esp_reset_reason_t reason = esp_reset_reason();
  return reason == ESP_RST_POWERON || reason == ESP_RST_BROWNOUT;
}

void expect_restart() {}

}  // namespace esphome::fw1906_bridge::board

#endif
