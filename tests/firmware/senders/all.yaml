fw1906_bridge: {}
