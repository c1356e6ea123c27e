#include "frame_assembler.h"

#include <algorithm>

namespace esphome::fw1906_bridge {

bool FrameAssembler::fits(const ddp::Packet &packet) const {
  return packet.offset <= this->buffer_.size() && packet.data.size() <= this->buffer_.size() - packet.offset;
}

bool FrameAssembler::add(const ddp::Packet &packet) {
  const bool repeated = packet.offset == this->last_offset_ && packet.sequence == this->last_sequence_;
  const bool follows = this->state_ == State::COLLECTING && packet.offset == this->filled_ &&
                       packet.sequence == ddp::next_sequence(this->last_sequence_);
  this->last_offset_ = packet.offset;
  this->last_sequence_ = packet.sequence;

  if (packet.offset == 0) {
    // A repeated first packet is still taken: it may come from a sender that has restarted.
    if (!repeated)
      this->abandon();
  } else if (repeated) {
    return false;
  } else if (!follows) {
    if (this->state_ != State::SKIPPING)
      this->incomplete_frames_++;
    this->state_ = packet.push ? State::IDLE : State::SKIPPING;
    return false;
  }

  std::copy(packet.data.begin(), packet.data.end(), this->buffer_.begin() + packet.offset);
  this->filled_ = packet.offset + packet.data.size();
  if (!packet.push) {
    this->state_ = State::COLLECTING;
    return false;
  }
  this->state_ = State::IDLE;
  this->complete_frames_++;
  return true;
}

void FrameAssembler::abandon() {
  if (this->state_ == State::COLLECTING)
    this->incomplete_frames_++;
  this->state_ = State::IDLE;
}

}  // namespace esphome::fw1906_bridge
