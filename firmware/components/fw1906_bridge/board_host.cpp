#ifdef USE_HOST

#include "board.h"

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "esphome/core/application.h"

namespace esphome::fw1906_bridge::board {

namespace fs = std::filesystem;

// A process that was killed leaves no such file, and so stands for a power cut.
static const char *const RESTART_KEY = "restart";

/// Each value is a file beside ESPHome's own preferences.
static fs::path path_of(const char *key) {
  const char *chosen = getenv("ESPHOME_PREFDIR");
  const char *home = getenv("HOME");
  const fs::path folder = chosen != nullptr ? chosen : fs::path(home != nullptr ? home : ".") / ".esphome/prefs";
  return folder / (std::string(App.get_name().c_str()) + ".flash") / key;
}

size_t stored_size(const char *key) {
  std::error_code error;
  const size_t size = fs::file_size(path_of(key), error);
  return error ? 0 : size;
}

bool load(const char *key, std::span<uint8_t> value) {
  std::ifstream file(path_of(key), std::ios::binary);
  return stored_size(key) == value.size() && file.read(reinterpret_cast<char *>(value.data()), value.size());
}

bool store(const char *key, std::span<const uint8_t> value) {
  std::error_code error;
  if (value.empty()) {
    fs::remove(path_of(key), error);
    return !error;
  }
  const fs::path draft = path_of("draft");
  fs::create_directories(draft.parent_path(), error);
  if (!std::ofstream(draft, std::ios::binary).write(reinterpret_cast<const char *>(value.data()), value.size()).flush())
    return false;
  fs::rename(draft, path_of(key), error);
  return !error;
}

bool got_power() {
  const bool restarted = stored_size(RESTART_KEY) != 0;
  store(RESTART_KEY, {});
  return !restarted;
}

void expect_restart() {
  const uint8_t mark[] = {1};
  store(RESTART_KEY, mark);
}

}  // namespace esphome::fw1906_bridge::board

#endif
