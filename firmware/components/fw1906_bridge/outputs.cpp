#include "outputs.h"

#include <algorithm>

#include "esphome/core/hal.h"
#include "esphome/core/log.h"

#include "board.h"

namespace esphome::fw1906_bridge {

static const char *const TAG = "fw1906_bridge";

static const char *const SHORT_BOOTS_KEY = "v1.short_boots";
static constexpr uint32_t SHORT_BOOT_MS = 10000;
static constexpr uint8_t MAX_SHORT_BOOTS = 3;
// A count of its own, since a crash or a restart can be caused from afar.
static const char *const POWER_UPS_KEY = "v1.power_ups";
static constexpr uint8_t SHORT_POWER_UPS_TO_OPEN = 4;
static constexpr uint32_t OPEN_MS = 10 * 60 * 1000;

/// Tell whether a count in flash has reached its limit, and otherwise add one.
static bool count_up_to(const char *key, uint8_t limit) {
  uint8_t count[1] = {0};
  board::load(key, count);
  if (count[0] >= limit)
    return true;
  count[0]++;
  board::store(key, count);
  return false;
}

void Outputs::press() {
  const bool on = std::ranges::none_of(this->outputs_, [](const Output &output) { return output.lamp.is_lit(); });
  for (auto &output : this->outputs_)
    output.lamp.press(on);
}

bool Outputs::was_just_opened() const { return millis_64() < this->open_until_ms_; }

void Outputs::setup() {
  std::vector<Output> started;
  for (auto &output : this->outputs_) {
    if (output.lamp.wire.is_failed()) {
      ESP_LOGE(TAG, "The light of output %u failed to start", output.number);
      this->status_set_error();
    } else {
      started.push_back(std::move(output));
    }
  }
  this->outputs_.swap(started);

  const Boot boot = this->count_boot_();
  for (auto &output : this->outputs_)
    output.lamp.setup(boot);
  // The chips beyond the short first write must not wait for the network to start.
  this->await_idle_wires();
  for (auto &output : this->outputs_)
    output.lamp.wire.loop();
}

void Outputs::loop() {
  // Unless the driver runs from RAM, a flash write stalls it in the middle of a frame.
  bool saving = this->is_save_due_();
  if (saving && this->are_wires_idle_()) {
    this->save_();
    saving = false;
  }
  bool busy = saving;
  for (auto &output : this->outputs_) {
    if (!saving)
      output.lamp.wire.loop();
    busy |= output.lamp.wire.is_waiting();
  }
  // The ordinary loop runs every 16 ms, too coarse for 50 frames a second.
  if (busy) {
    this->fast_loop_.start();
  } else {
    this->fast_loop_.stop();
  }
}

void Outputs::dump_config() {
  ESP_LOGCONFIG(TAG, "FW1906 outputs:");
  for (const auto &output : this->outputs_) {
    const Wire &wire = output.lamp.wire;
    ESP_LOGCONFIG(TAG, "  Output %u: %s%zu bytes", output.number, wire.follows_length() ? "up to " : "",
                  wire.capacity());
  }
}

void Outputs::on_shutdown() {
  this->await_idle_wires();
  for (auto &output : this->outputs_) {
    output.lamp.settings.save();
    output.lamp.standby.save();
  }
  board::expect_restart();
}

Boot Outputs::count_boot_() {
  // Before anything lights, as that may cut the power at once.
  const bool troubled = count_up_to(SHORT_BOOTS_KEY, MAX_SHORT_BOOTS);
  const bool got_power = board::got_power();
  if (!got_power) {
    board::store(POWER_UPS_KEY, {});
  } else if (count_up_to(POWER_UPS_KEY, SHORT_POWER_UPS_TO_OPEN)) {
    this->open_until_ms_ = millis_64() + OPEN_MS;
  }
  this->counted_ = true;
  this->started_ms_ = millis();
  if (troubled) {
    ESP_LOGW(TAG, "Starting black after %u short boots: is the power supply strong enough?", MAX_SHORT_BOOTS);
    return Boot::TROUBLED;
  }
  return got_power ? Boot::POWER_ON : Boot::RESTART;
}

bool Outputs::are_wires_idle_() const {
  return std::ranges::all_of(this->outputs_, [](const Output &output) { return output.lamp.wire.is_idle(); });
}

void Outputs::await_idle_wires() const {
  while (!this->are_wires_idle_())
    delay(1);
}

bool Outputs::is_boot_good_() const { return this->counted_ && millis() - this->started_ms_ >= SHORT_BOOT_MS; }

bool Outputs::is_save_due_() {
  bool due = this->is_boot_good_();
  for (auto &output : this->outputs_)
    due |= output.lamp.settings.is_save_due() | output.lamp.standby.is_save_due();
  return due;
}

void Outputs::save_() {
  if (this->is_boot_good_()) {
    board::store(SHORT_BOOTS_KEY, {});
    board::store(POWER_UPS_KEY, {});
    this->counted_ = false;
  }
  for (auto &output : this->outputs_) {
    output.lamp.settings.save();
    if (output.lamp.standby.is_save_due())
      output.lamp.standby.save();
  }
}

}  // namespace esphome::fw1906_bridge
