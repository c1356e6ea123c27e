#include "bench.h"

#include <fcntl.h>
#include <sys/mman.h>

#include <cstdlib>
#include <ctime>
#include <string>

volatile esphome::bench::Controls &esphome::bench::controls() {
  static void *const shared = mmap(nullptr, sizeof(Controls), PROT_READ | PROT_WRITE, MAP_SHARED,
                                   open((std::string(getenv("CAPTURE_FOLDER")) + "/controls").c_str(), O_RDWR), 0);
  return *static_cast<Controls *>(shared);
}

extern "C" {

int __real_clock_gettime(clockid_t, timespec *);

int __wrap_clock_gettime(clockid_t clock, timespec *time) {
  const int result = __real_clock_gettime(clock, time);
  time->tv_sec += esphome::bench::controls().skipped_seconds;
  return result;
}
}
