// What board_esp32.cpp uses of ESP-IDF 5.5: the reason for a boot, and NVS.
#pragma once

#include <stddef.h>
#include <stdint.h>

using esp_err_t = int;

enum soc_reset_reason_t : int { RESET_REASON_SYS_RTC_WDT = 0x10 };
soc_reset_reason_t esp_rom_get_reset_reason(int cpu);
enum esp_reset_reason_t : int { ESP_RST_POWERON = 1, ESP_RST_BROWNOUT = 9 };
esp_reset_reason_t esp_reset_reason();

// NVS
#define ESP_OK 0
#define ESP_ERR_NVS_NOT_FOUND 0x1102
using nvs_handle_t = uint32_t;
enum nvs_open_mode_t { NVS_READONLY, NVS_READWRITE };
esp_err_t nvs_open(const char *, nvs_open_mode_t, nvs_handle_t *);
esp_err_t nvs_get_blob(nvs_handle_t, const char *, void *, size_t *);
esp_err_t nvs_set_blob(nvs_handle_t, const char *, const void *, size_t);
esp_err_t nvs_erase_key(nvs_handle_t, const char *);
esp_err_t nvs_commit(nvs_handle_t);
