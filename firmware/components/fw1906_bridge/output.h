// One output: the packets for one DDP id, on their way to one wire.
#pragma once

#include <cstdint>

#include "ddp.h"
#include "frame_assembler.h"
#include "sender.h"
#include "wire.h"

namespace esphome::fw1906_bridge {

struct Output {
  /// From 1. It is also the DDP id.
  uint8_t number;
  FrameAssembler assembler;
  Wire wire;
  Sender sender{};
  uint32_t last_packet_ms{0};
};

}  // namespace esphome::fw1906_bridge
