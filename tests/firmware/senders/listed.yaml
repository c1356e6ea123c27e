fw1906_bridge:
  allowed_senders: [127.0.0.2, "::1"]
