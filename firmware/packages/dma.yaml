# An ESP32-S3 has DMA for one output.

light:
  - id: !extend strip
    use_dma: true
    rmt_symbols: 1024
