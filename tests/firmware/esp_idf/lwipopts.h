// Debian's lwIP, set up as ESP-IDF sets up its own. The test defines LWIP_IPV6.
#pragma once

#define LWIP_DNS 1
#define LWIP_COMPAT_SOCKETS 0
#define LWIP_POSIX_SOCKETS_IO_NAMES 0
