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

void Outputs::press() {
  const bool on = std::ranges::none_of(this->outputs_, [](const Output &output) { return output.lamp.is_lit(); });
  for (auto &output : this->outputs_)
    output.lamp.press(on);
}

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
  this->await_idle_wires_();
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
  this->await_idle_wires_();
  for (auto &output : this->outputs_) {
    output.lamp.settings.save();
    output.lamp.standby.save();
  }
  board::expect_restart();
}

Boot Outputs::count_boot_() {
  uint8_t before[1] = {0};
  board::load(SHORT_BOOTS_KEY, before);
  const bool troubled = before[0] >= MAX_SHORT_BOOTS;
  // Before anything lights, as that may cut the power at once.
  if (!troubled) {
    const uint8_t now[] = {static_cast<uint8_t>(before[0] + 1)};
    board::store(SHORT_BOOTS_KEY, now);
  }
  this->counted_ = true;
  this->started_ms_ = millis();
  const bool got_power = board::got_power();
  if (troubled) {
    ESP_LOGW(TAG, "Starting black after %u short boots: is the power supply strong enough?", MAX_SHORT_BOOTS);
    return Boot::TROUBLED;
  }
  return got_power ? Boot::POWER_ON : Boot::RESTART;
}

bool Outputs::are_wires_idle_() const {
  return std::ranges::all_of(this->outputs_, [](const Output &output) { return output.lamp.wire.is_idle(); });
}

void Outputs::await_idle_wires_() const {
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
    this->counted_ = false;
  }
  for (auto &output : this->outputs_) {
    output.lamp.settings.save();
    if (output.lamp.standby.is_save_due())
      output.lamp.standby.save();
  }
}

}  // namespace esphome::fw1906_bridge
