#pragma once

#include <cstdint>

namespace esphome::bench {

/// The file $CAPTURE_FOLDER/controls, which the test maps too.
struct Controls {
  int64_t skipped_seconds;
  int64_t network_held;
  int64_t button_held;
  /// What the firmware makes of that, after its filters.
  int64_t button_state;
};

volatile Controls &controls();

}  // namespace esphome::bench
