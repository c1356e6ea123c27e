/* Makes an ordinary file answer the spidev ioctls, so that the real ioctl path runs without hardware.
 *
 *   gcc -shared -fPIC -o fakespi.so fakespi.c -ldl
 *   FAKE_SPI=$PWD/spidev0.0 LD_PRELOAD=$PWD/fakespi.so python ...
 *
 * Each transfer appends a line to "$FAKE_SPI.log": the clock in Hz, the mode, the bytes in hex.
 * While "$FAKE_SPI.errno" holds an error number, transfers fail with it.
 * The requests and the message layout come from the kernel's own header.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <linux/ioctl.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#define BUFSIZ_DEFAULT 4096u

static uint32_t speed_hz;
static uint8_t mode = SPI_MODE_3; /* As another program may have left it. */
static uint8_t bits;

static int fail(int error) {
  errno = error;
  return -1;
}

static int is_fake(int fd, const char *path) {
  struct stat a, b;
  return path && !fstat(fd, &a) && !stat(path, &b) && a.st_ino == b.st_ino && a.st_dev == b.st_dev;
}

static FILE *open_beside(const char *path, const char *suffix, const char *how) {
  char name[PATH_MAX];
  snprintf(name, sizeof name, "%s.%s", path, suffix);
  return fopen(name, how);
}

static int injected_error(const char *path) {
  int error = 0;
  FILE *file = open_beside(path, "errno", "r");
  if (file) {
    if (fscanf(file, "%d", &error) != 1) error = 0;
    fclose(file);
  }
  return error;
}

static int transfer(const char *path, const struct spi_ioc_transfer *t) {
  int error = injected_error(path);
  if (error) return fail(error);
  if (t->rx_buf || (t->bits_per_word ? t->bits_per_word : bits) != 8) return fail(EINVAL);
  /* On arm64 the kernel rounds each length up to 128 before it compares. */
  if (((t->len + 127) & ~127u) > BUFSIZ_DEFAULT) return fail(EMSGSIZE);

  FILE *log = open_beside(path, "log", "a");
  if (!log) return -1;
  const uint8_t *bytes = (const uint8_t *)(uintptr_t)t->tx_buf;
  fprintf(log, "%u %u ", t->speed_hz ? t->speed_hz : speed_hz, mode);
  for (uint32_t i = 0; i < t->len; i++) fprintf(log, "%02x", bytes[i]);
  fputc('\n', log);
  fclose(log);
  return t->len;
}

int ioctl(int fd, unsigned long request, ...) {
  va_list rest;
  va_start(rest, request);
  void *arg = va_arg(rest, void *);
  va_end(rest);

  const char *path = getenv("FAKE_SPI");
  if (_IOC_TYPE(request) != SPI_IOC_MAGIC || !is_fake(fd, path))
    return ((int (*)(int, unsigned long, ...))dlsym(RTLD_NEXT, "ioctl"))(fd, request, arg);

  switch ((uint32_t)request) {
  case SPI_IOC_WR_MODE: mode = *(uint8_t *)arg; return 0;
  case SPI_IOC_WR_BITS_PER_WORD: bits = *(uint8_t *)arg; return 0;
  case SPI_IOC_WR_MAX_SPEED_HZ: speed_hz = *(uint32_t *)arg; return 0;
  case SPI_IOC_MESSAGE(1): return transfer(path, arg);
  }
  return fail(ENOTTY);
}
