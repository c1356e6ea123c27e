#include "standby.h"

#include <algorithm>
#include <cstdio>

#include "esphome/core/hal.h"
#include "esphome/core/log.h"

#include "board.h"
#include "ddp.h"

namespace esphome::fw1906_bridge {

static const char *const TAG = "fw1906_bridge";

static constexpr uint32_t SAVE_PAUSE_MS = 10 * 60 * 1000;
static constexpr uint32_t SHORT_SAVE_PAUSE_MS = 10 * 1000;

/// As zlib's, which gives 0 for no bytes.
static uint32_t crc32(std::span<const uint8_t> bytes) {
  uint32_t crc = 0xFFFFFFFF;
  for (const uint8_t byte : bytes) {
    crc ^= byte;
    for (int bit = 0; bit < 8; bit++)
      crc = (crc >> 1) ^ ((crc & 1) != 0 ? 0xEDB88320 : 0);
  }
  return ~crc;
}

Standby::Standby(uint8_t output) { snprintf(this->key_, sizeof(this->key_), "v1.frame.%u", output); }

void Standby::load(size_t capacity) {
  const size_t size = board::stored_size(this->key_);
  if (size == 0 || size > capacity || size % ddp::TRIPLET_SIZE != 0)
    return;
  if (!this->resize_(size) || !board::load(this->key_, {this->bytes_.get(), size}))
    this->resize_(0);
  this->checksum_ = this->saved_checksum_ = crc32(this->frame());
}

void Standby::set(std::span<const uint8_t> frame) {
  if (std::ranges::equal(frame, this->frame()))
    return;
  if (this->resize_(frame.size()))
    std::ranges::copy(frame, this->bytes_.get());
  this->checksum_ = crc32(this->frame());
  this->failed_ = false;
}

void Standby::forget() {
  this->set({});
  this->hurry();
}

bool Standby::is_save_due() const {
  return !this->is_saved() && millis_64() >= (this->hurried_ ? this->short_pause_ends_ms_ : this->pause_ends_ms_);
}

void Standby::save() {
  if (this->is_saved())
    return;
  this->hurried_ = false;
  this->failed_ = !board::store(this->key_, this->frame());
  this->short_pause_ends_ms_ = millis_64() + SHORT_SAVE_PAUSE_MS;
  // After an erasure, the next strip's first frame need not wait long.
  this->pause_ends_ms_ = millis_64() + (this->size_ == 0 && !this->failed_ ? SHORT_SAVE_PAUSE_MS : SAVE_PAUSE_MS);
  if (!this->failed_) {
    this->saved_checksum_ = this->checksum_;
    return;
  }
  ESP_LOGW(TAG, "Cannot save %s in flash", this->key_);
  // The frame before it may draw more current than is allowed now.
  if (board::store(this->key_, {}))
    this->saved_checksum_ = 0;
}

bool Standby::resize_(size_t size) {
  if (size != this->size_) {
    this->bytes_.reset();
    if (size != 0)
      this->bytes_ = RAMAllocator<uint8_t>().make_unique_array_for_overwrite(size);
    this->size_ = this->bytes_ ? size : 0;
  }
  if (size != this->size_)
    ESP_LOGW(TAG, "No memory for %s, of %zu bytes", this->key_, size);
  return size == this->size_;
}

}  // namespace esphome::fw1906_bridge
