#include "settings.h"

#include <algorithm>
#include <cstdio>

#include "esphome/core/hal.h"
#include "esphome/core/helpers.h"
#include "esphome/core/log.h"

#include "board.h"

namespace esphome::fw1906_bridge {

static const char *const TAG = "fw1906_bridge";

// The wires pause for a save, and `lit` changes just as a fade starts.
static constexpr uint32_t SAVE_DELAY_MS = 1500;
static constexpr size_t SWITCH_AT = 2;

Settings::Settings(uint8_t output) { snprintf(this->key_, sizeof(this->key_), "v1.settings.%u", output); }

void Settings::load() {
  Record record{};
  if (board::load(this->key_, record) && record[0] < POWER_ON_NAMES.size()) {
    this->power_on = static_cast<PowerOn>(record[0]);
    this->lit = record[1] != 0;
    if (const uint32_t id = encode_uint32(record[3], record[4], record[5], record[6]))
      this->switched = Switched{id, record[2] != 0, millis_64()};
  }
  this->saved_ = this->record_();
  this->unchanged_at_ms_ = millis();
}

bool Settings::is_save_due() {
  const Record record = this->record_();
  if (record == this->saved_) {
    this->unchanged_at_ms_ = millis();
    return false;
  }
  // A switch may cut the bridge's own supply, and must be neither lost nor reported twice.
  return !std::equal(record.begin() + SWITCH_AT, record.end(), this->saved_.begin() + SWITCH_AT) ||
         millis() - this->unchanged_at_ms_ >= SAVE_DELAY_MS;
}

void Settings::save() {
  const Record record = this->record_();
  if (record == this->saved_)
    return;
  if (!board::store(this->key_, record == Record{} ? std::span<const uint8_t>() : record))
    ESP_LOGW(TAG, "Cannot save %s in flash", this->key_);
  this->saved_ = record;
  this->unchanged_at_ms_ = millis();
}

Settings::Record Settings::record_() const {
  const Switched made = this->switched.value_or(Switched{});
  const auto id = decode_value(made.id);
  return {static_cast<uint8_t>(this->power_on), this->lit, made.on, id[0], id[1], id[2], id[3]};
}

}  // namespace esphome::fw1906_bridge
