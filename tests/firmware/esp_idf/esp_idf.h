// Just enough of ESP-IDF 5.5 to read ESPHome's headers.
// Our component itself uses the sockets, NVS and the reset reason.
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#include <lwip/sockets.h>

#include "esp_board.h"

#define ESP_IDF_VERSION_VAL(major, minor, patch) (((major) << 16) | ((minor) << 8) | (patch))
#define ESP_IDF_VERSION ESP_IDF_VERSION_VAL(5, 5, 6)
#define CONFIG_ESP_TASK_WDT_TIMEOUT_S 5
#define CONFIG_FREERTOS_TASK_NOTIFICATION_ARRAY_ENTRIES 2
#define configTASK_NOTIFICATION_ARRAY_ENTRIES 2
#define IRAM_ATTR

// FreeRTOS, and the threads built on it
using BaseType_t = int;
using UBaseType_t = unsigned;
using TickType_t = uint32_t;
using StackType_t = uint8_t;
using TaskFunction_t = void (*)(void *);
using TaskHandle_t = struct Task *;
using SemaphoreHandle_t = struct Semaphore *;
using RingbufHandle_t = void *;
struct StaticTask_t {};
struct StaticRingbuffer_t {};
#define portTICK_PERIOD_MS 1
#define portMAX_DELAY 0xFFFFFFFF
#define pdFALSE 0
#define pdTRUE 1
#define pdMS_TO_TICKS(ms) (ms)
BaseType_t xPortInIsrContext();
void vPortYield();
void vTaskDelay(TickType_t);
char *pcTaskGetName(TaskHandle_t);
TaskHandle_t xTaskGetCurrentTaskHandle();
BaseType_t xTaskNotifyGive(TaskHandle_t);
BaseType_t xTaskNotifyGiveIndexed(TaskHandle_t, UBaseType_t);
void vTaskNotifyGiveIndexedFromISR(TaskHandle_t, UBaseType_t, BaseType_t *);
uint32_t ulTaskNotifyTakeIndexed(UBaseType_t, BaseType_t, TickType_t);
SemaphoreHandle_t xSemaphoreCreateMutex();
BaseType_t xSemaphoreTake(SemaphoreHandle_t, TickType_t);
BaseType_t xSemaphoreGive(SemaphoreHandle_t);
int pthread_key_create(pthread_key_t *, void (*)(void *));
int pthread_setspecific(pthread_key_t, const void *);
void *pthread_getspecific(pthread_key_t);

// The system and its drivers
using esp_event_base_t = const char *;
using rmt_symbol_word_t = uint32_t;
using rmt_channel_handle_t = struct RmtChannel *;
using rmt_encoder_handle_t = struct RmtEncoder *;
enum { MALLOC_CAP_8BIT = 1 << 2, MALLOC_CAP_SPIRAM = 1 << 10, MALLOC_CAP_INTERNAL = 1 << 11 };
enum gpio_num_t { GPIO_NUM_6 = 6, GPIO_NUM_MAX = 22 };
enum gpio_drive_cap_t { GPIO_DRIVE_CAP_2 = 2, GPIO_DRIVE_CAP_MAX = 4 };
enum uart_port_t { UART_NUM_0 };
[[noreturn]] void esp_system_abort(const char *);
esp_err_t esp_task_wdt_reset();
uint32_t esp_cpu_get_cycle_count();
void *heap_caps_malloc_prefer(size_t, size_t, ...);
size_t heap_caps_get_free_size(uint32_t);
size_t heap_caps_get_largest_free_block(uint32_t);

// mbedTLS
struct mbedtls_md_context_t {};
struct mbedtls_sha256_context {};

// The network. ESP-IDF gives lwIP's calls their usual names as functions, not as macros.
struct esp_ip4_addr_t {
  uint32_t addr;
};
struct esp_ip6_addr_t {
  uint32_t addr[4];
  uint8_t zone;
};
struct esp_ip_addr_t {
  union {
    esp_ip6_addr_t ip6;
    esp_ip4_addr_t ip4;
  } u_addr;
  uint8_t type;
};
decltype(lwip_accept) accept;
decltype(lwip_bind) bind;
decltype(lwip_connect) connect;
decltype(lwip_getpeername) getpeername;
decltype(lwip_getsockname) getsockname;
decltype(lwip_getsockopt) getsockopt;
decltype(lwip_listen) listen;
decltype(lwip_recvfrom) recvfrom;
decltype(lwip_send) send;
decltype(lwip_sendto) sendto;
decltype(lwip_setsockopt) setsockopt;
decltype(lwip_shutdown) shutdown;
