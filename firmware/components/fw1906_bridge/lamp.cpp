#include "lamp.h"

#include "esphome/core/hal.h"
#include "esphome/core/helpers.h"

namespace esphome::fw1906_bridge {

// A sender that knows nothing of switches never acknowledges one.
static constexpr uint32_t IGNORE_FRAMES_MS = 10000;
static constexpr uint32_t LAST_SWITCH_ID = 0x7FFFFFFF;

void Lamp::setup(Boot boot) {
  Settings &settings = this->settings;
  settings.load();
  this->standby.load(this->wire.capacity());
  if (boot == Boot::POWER_ON && settings.power_on == PowerOn::ON)
    this->note_switch_(true);
  // The sender would take it for a press, and light the strip after all.
  if (boot == Boot::TROUBLED && settings.switched && settings.switched->on)
    settings.switched.reset();
  const bool was_lit = settings.switched ? settings.switched->on : settings.lit;
  const bool on = was_lit && boot != Boot::TROUBLED && settings.power_on != PowerOn::OFF;
  const auto frame = this->standby.frame();
  this->showing_ = on ? Showing::STANDBY : Showing::BLACK;
  this->wire.setup(frame.first(on ? frame.size() : 0), frame.size());
}

bool Lamp::is_lit() const {
  return this->showing_ == Showing::FRAMES ? this->settings.lit : this->showing_ == Showing::STANDBY;
}

void Lamp::press(bool on) {
  if (this->standby.frame().empty() && !this->settings.lit && !this->settings.switched)
    return;
  this->note_switch_(on);
  this->show_own_(on);
}

void Lamp::offer(std::span<const uint8_t> frame) {
  if (this->settings.switched) {
    if (!this->first_ignored_ms_)
      this->first_ignored_ms_ = millis_64();
    if (millis_64() - *this->first_ignored_ms_ < IGNORE_FRAMES_MS)
      return;
    // The frames undo the switch, so nobody must apply it later.
    this->settings.switched.reset();
  }
  this->showing_ = Showing::FRAMES;
  this->wire.show(frame);
}

void Lamp::apply(const Message &message) {
  Settings &settings = this->settings;
  settings.power_on = message.power_on.value_or(settings.power_on);
  settings.lit = message.lit.value_or(settings.lit);
  if (settings.switched && message.seen == settings.switched->id)
    settings.switched.reset();
  if (message.save == true)
    this->standby.hurry();
  if (message.forget == true) {
    settings.power_on = PowerOn::PREVIOUS;
    settings.lit = false;
    settings.switched.reset();
    this->standby.forget();
    if (this->showing_ == Showing::STANDBY)
      this->show_own_(false);
  }
}

void Lamp::note_switch_(bool on) {
  this->settings.lit = on;
  this->settings.switched = Switched{random_uint32() % LAST_SWITCH_ID + 1, on, millis_64()};
  this->first_ignored_ms_.reset();
}

void Lamp::show_own_(bool on) {
  this->showing_ = on ? Showing::STANDBY : Showing::BLACK;
  this->wire.show(on ? this->standby.frame() : std::span<const uint8_t>());
}

}  // namespace esphome::fw1906_bridge
