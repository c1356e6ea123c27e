#include "bench.h"

#include <fcntl.h>
#include <netinet/in.h>
#include <sys/mman.h>

#include <cstdlib>
#include <cstring>
#include <ctime>
#include <string>

volatile esphome::bench::Controls &esphome::bench::controls() {
  static void *const shared = mmap(nullptr, sizeof(Controls), PROT_READ | PROT_WRITE, MAP_SHARED,
                                   open((std::string(getenv("CAPTURE_FOLDER")) + "/controls").c_str(), O_RDWR), 0);
  return *static_cast<Controls *>(shared);
}

extern "C" {

int __real_bind(int, const sockaddr *, socklen_t);
int __real_clock_gettime(clockid_t, timespec *);

// Tests that run side by side share one build, but not its ports.
int __wrap_bind(int socket, const sockaddr *address, socklen_t length) {
  sockaddr_in6 shifted{};
  std::memcpy(&shifted, address, length);
  // The port is at the same place in sockaddr_in.
  if (shifted.sin6_port != 0)
    shifted.sin6_port = htons(ntohs(shifted.sin6_port) + atoi(getenv("PORT_SHIFT")));
  return __real_bind(socket, reinterpret_cast<sockaddr *>(&shifted), length);
}

int __wrap_clock_gettime(clockid_t clock, timespec *time) {
  const int result = __real_clock_gettime(clock, time);
  time->tv_sec += esphome::bench::controls().skipped_seconds;
  return result;
}
}
