#include "gate.h"

#include "esphome/core/defines.h"
#include "esphome/core/log.h"
#ifdef USE_FW1906_GATED_HOTSPOT
#include "esphome/components/wifi/wifi_component.h"
#endif

namespace esphome::fw1906_bridge {

static const char *const TAG = "fw1906_bridge";

void Gate::set_open(bool open) {
  if (this->open_ == open)
    return;
  this->open_ = open;
  ESP_LOGI(TAG, "%s", open ? "Open: any Home Assistant may pair" : "Closed: five short power-ups open it");

  if (this->updates_ != nullptr && !open) {
    // ESPHome has no switch for its updates, and would start a loop that is only disabled again.
    this->updates_->mark_failed();
    this->updates_->status_clear_error();
  } else if (this->updates_ != nullptr && this->updates_->is_failed()) {
    // Its socket is still there, so it goes back into the loop without another `setup`.
    this->updates_->reset_to_construction_state();
    this->updates_->disable_loop();
    this->updates_->enable_loop();
  }

#ifdef USE_FW1906_GATED_HOTSPOT
  auto *wifi = wifi::global_wifi_component;
  // A timeout of 0 means never.
  wifi->set_ap_timeout(open ? this->hotspot_timeout_ms_ : 0);
  if (!open && wifi->is_ap_active()) {
    // A restart of the radio is the only public way to end a hotspot that is up.
    wifi->disable();
    wifi->enable();
  }
#endif
}

}  // namespace esphome::fw1906_bridge
