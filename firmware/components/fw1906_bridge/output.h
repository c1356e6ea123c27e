// One output: the packets for one data pin, on their way to its lamp.
#pragma once

#include <cstdint>
#include <optional>

#include "frame_assembler.h"
#include "lamp.h"
#include "sender.h"

namespace esphome::fw1906_bridge {

struct Output {
  /// From 1. It is also the DDP id of its frames.
  uint8_t number;
  /// Collects the stand-by frames too, as a second buffer would cost as much RAM again.
  FrameAssembler assembler;
  Lamp lamp;
  /// Who hears of a switch: the sender of the frames, or of the messages while there are no frames.
  std::optional<Sender> sender{};
  /// The DDP id of the frame under way.
  uint8_t destination{0};
  uint32_t last_packet_ms{0};
  uint32_t reported_id{0};
  uint32_t reported_ms{0};
  /// The highest that a signed packet has had since the boot.
  uint64_t counter{0};
  /// When a refused packet for this output may next be answered.
  uint64_t next_refusal_ms{0};
};

}  // namespace esphome::fw1906_bridge
